using Google.OrTools.Sat;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>The theatres, or the surgeons: a case takes one, and each has one case at a time.</summary>
internal sealed class Holders<TId>(CpModel model)
    where TId : notnull
{
    private readonly List<(TId Id, IntervalVar Held, IntVar? Inside)> _uses = [];

    /// <returns>Whether the case takes each of those on offer.</returns>
    public Dictionary<TId, BoolVar> Offer(IntervalCase @case, IReadOnlyDictionary<TId, Starts> offers, Func<TId, bool> isHinted)
    {
        var (job, first) = (@case.Job, _uses.Count);
        var takes = offers.ToDictionary(offer => offer.Key, _ => model.NewBoolVar(""));
        model.AddExactlyOne([.. takes.Values, @case.Included.Not()]);
        foreach (var (id, taken) in takes)
        {
            @case.Restrict(model, offers[id], taken);
            model.AddHint(taken, isHinted(id));
            var inside = @case.Inside is null ? null : model.NewIntVar(0, job.Held, "");
            if (inside is not null)
            {
                model.Add(inside <= job.Held * taken);
                model.AddHint(inside, isHinted(id) ? @case.HintedInside : 0);
            }

            _uses.Add((id, model.NewOptionalFixedSizeIntervalVar(@case.Start - job.Case.Setup, job.Held, taken, ""), inside));
        }

        if (@case.Inside is not null)
        {
            model.Add(@case.Inside == LinearExpr.Sum(_uses.Skip(first).Select(use => use.Inside)));
        }

        return takes;
    }

    /// <summary>
    /// That nothing is used for longer than the day is open follows from the rest, but it is what makes the bound tight.
    /// </summary>
    public void Limit(int openMinutes)
    {
        foreach (var uses in _uses.GroupBy(use => use.Id))
        {
            model.AddNoOverlap(uses.Select(use => use.Held));
            model.Add(LinearExpr.Sum(uses.Select(use => use.Inside).OfType<IntVar>()) <= openMinutes);
        }
    }
}
