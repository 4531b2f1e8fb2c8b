namespace Scsp.Admissions.Searching;

/// <summary>Turns any draft into a plan that keeps every rule, and in which no gap is left that is worth filling.</summary>
internal sealed class Completion(PlanningModel model, int[] settled, Choices[] choices)
{
    private readonly int[] _mostPressingFirst =
    [
        .. Enumerable.Range(0, choices.Length).OrderByDescending(patient => Pressure(choices[patient])),
    ];

    /// <param name="draft">By patient, the posts that are kept where they fit. Empty to start from nothing.</param>
    public Allocation Of(ReadOnlySpan<int> draft)
    {
        var plan = new Allocation(model, settled, choices);
        foreach (var patient in draft.IsEmpty ? [] : _mostPressingFirst)
        {
            if (draft[patient] != Post.None && plan.Usage.Fits(choices[patient].Case, draft[patient]))
            {
                plan.Give(patient, draft[patient]);
            }
        }

        // One patient may open a session that is then worth another's while.
        bool hasGrown;
        do
        {
            hasGrown = false;
            foreach (var patient in _mostPressingFirst)
            {
                hasGrown |= plan.Posts[patient] == Post.None && Admit(plan, patient);
            }
        } while (hasGrown);

        return plan;
    }

    private static double Pressure(Choices each) =>
        (each.Case.WaitingCost - each.Case.DayCosts[each.Days[0]]) / each.Case.Length.Expected;

    private bool Admit(Allocation plan, int patient)
    {
        var @case = choices[patient].Case;
        var best = Post.None;
        var least = @case.WaitingCost;
        foreach (var post in choices[patient].Posts)
        {
            var own = plan.OwnCost(patient, post);
            if (own >= least || !plan.Usage.Fits(@case, post))
            {
                continue;
            }

            var cost = own + plan.Usage.Quote(@case, post);
            if (cost < least)
            {
                best = post;
                least = cost;
            }
        }

        plan.Give(patient, best);
        return best != Post.None;
    }
}
