using Google.OrTools.Sat;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>The theatres, or the surgeons: a case takes one, and each has one case at a time.</summary>
/// <param name="skipsTurnover">Whether one is held for the surgery alone.</param>
internal sealed class Holders<TId>(CpModel model, Func<TId, bool> skipsTurnover)
    where TId : notnull
{
    private readonly List<(TId Id, IntervalVar Held, IntVar? Inside)> _uses = [];

    /// <returns>Whether the case takes each of those on offer.</returns>
    public Dictionary<TId, BoolVar> Offer(IntervalCase @case, IReadOnlyDictionary<TId, Starts> offers, Func<TId, bool> isHinted)
    {
        var options = @case.Options;
        var first = _uses.Count;
        var takes = offers.ToDictionary(offer => offer.Key, _ => model.NewBoolVar(""));
        model.AddExactlyOne([.. takes.Values, @case.Included.Not()]);
        foreach (var (id, taken) in takes)
        {
            @case.Restrict(model, offers[id], taken);
            model.AddHint(taken, isHinted(id));
            var inside = @case.Inside is null ? null : model.NewIntVar(0, options.Held, "");
            if (inside is not null)
            {
                model.Add(inside <= options.Held * taken);
                model.AddHint(inside, isHinted(id) ? @case.HintedInside : 0);
            }

            _uses.Add((id, Held(@case, id, taken), inside));
        }

        if (@case.Inside is not null)
        {
            model.Add(@case.Inside == LinearExpr.Sum(_uses.Skip(first).Select(use => use.Inside)));
        }

        return takes;
    }

    /// <summary>Has a case hold one wherever it goes, as it does a member of its team.</summary>
    public void Require(IntervalCase @case, TId id) => _uses.Add((id, Held(@case, id, @case.Included), null));

    /// <summary>
    /// That nothing is used for longer than the day is open follows from the rest, but it is what makes the bound tight.
    /// </summary>
    public void Limit(Func<TId, int> openMinutes)
    {
        foreach (var uses in _uses.GroupBy(use => use.Id))
        {
            model.AddNoOverlap(uses.Select(use => use.Held));
            if (!skipsTurnover(uses.Key))
            {
                model.Add(LinearExpr.Sum(uses.Select(use => use.Inside).OfType<IntVar>()) <= openMinutes(uses.Key));
            }
        }
    }

    private IntervalVar Held(IntervalCase @case, TId id, BoolVar taken)
    {
        var (before, after) = @case.Options.Reach(skipsTurnover(id));
        return model.NewOptionalFixedSizeIntervalVar(@case.Start - before, before + after, taken, "");
    }
}
