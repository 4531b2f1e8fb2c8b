using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Steadiness;

/// <summary>
/// Advice that has been shown stands, unless it cannot, is no longer of use, or other advice is clearly better. It is brought
/// up to date by deciding as if it had been followed.
/// </summary>
internal sealed class AdviceReview(Engine engine, Snapshot snapshot, EngineMemory memory)
{
    /// <summary>By how much other advice must be cheaper, in the cost's units: by default, minutes of overtime.</summary>
    private const double ClearlyBetter = 30;

    /// <summary>A time that passes unheeded is put off to the next multiple of this, and not minute by minute.</summary>
    private const int StepMinutes = 5;

    private readonly StandingAdvice _standing = memory.Standing!;

    /// <param name="afresh">What the engine would decide had it advised nothing.</param>
    public Decision Prefer(Decision afresh)
    {
        var kept = UpToDate(afresh);
        var isSound = engine.Check(snapshot, kept.Plan).Count == 0;
        return isSound && CostOf(kept.Plan) <= CostOf(afresh.Plan) + ClearlyBetter ? kept : afresh;
    }

    private Decision UpToDate(Decision afresh)
    {
        var advice = StillOfUse([.. _standing.Changes.Where(IsOpen).Select(InTime).OfType<Change>()]);
        var offered = advice.Select(change => change.After.Case).Where(id => !snapshot.MustTreat(id)).ToList();
        var followed = snapshot with
        {
            Cases = [.. snapshot.Cases, .. offered.Select(Called)],
            Waiting = offered.Aggregate(snapshot.Waiting, (waiting, id) => waiting.Without(id)),
            Published = snapshot.Published.With(advice.Select(change => change.After)),
        };
        var answered = memory with { Standing = null, LastUpdate = snapshot.Now, Handled = _standing.Handled };
        var next = engine.Decide(followed, answered, force: true);
        var reasons = next.Changes.UnionBy(advice, change => change.After.Case).ToDictionary(change => change.After.Case);
        var changed = next.Plan.Bookings.Where(booking => !snapshot.Published.Contains(booking));
        return next with
        {
            Changes = [.. changed.Select(booking => Restated(reasons[booking.Case], advice))],
            Responses = afresh.Responses,
            Cost = afresh.Cost is { } cost ? cost with { After = engine.CostOf(snapshot, next.Plan, memory) } : null,
            Memory = next.Memory with
            {
                Handled = next.Memory.Handled.Union(afresh.Memory.Handled).ToHashSet(),
                Moves = MoveHistory.After(memory.Moves, snapshot.Published, next.Plan),
            },
        };
    }

    // Whatever people have since done to a booking, the advice about it is over.
    private bool IsOpen(Change advised) =>
        snapshot.Find(advised.After.Case) is not null && snapshot.Published.Of(advised.After.Case) == advised.Before;

    private Case Called(CaseId id)
    {
        var addOn = snapshot.Find(id)!;
        return addOn with { Allowed = addOn.Allowed with { Start = Soonest(addOn) } };
    }

    private Moment Soonest(Case @case)
    {
        var lead = snapshot.MustTreat(@case.Id) ? @case.Setup : Math.Max(@case.Setup, @case.Notice);
        return Moment.Max(snapshot.Now + lead, @case.FirstStart());
    }

    // Null if it was advice to bring a case forward, and the chance has gone.
    private Change? InTime(Change advised)
    {
        var @case = snapshot.Find(advised.After.Case)!;
        var soonest = Soonest(@case);
        if (soonest <= advised.After.Start || advised.After.IsAt(advised.Before))
        {
            return advised;
        }

        var rounded = new Moment((soonest.Minutes + StepMinutes - 1) / StepMinutes * StepMinutes);
        var wouldMissDeadline = @case.Kind == CaseKind.NonElective && soonest <= @case.Due && @case.Due < rounded;
        var later = advised.After with { Start = wouldMissDeadline ? @case.Due : rounded };
        var isPointless = BringsForward(advised) && advised.Before!.Start - later.Start < EngineSettings.MostSlipMinutes;
        return isPointless ? null : advised with { After = later };
    }

    private static bool BringsForward(Change change) =>
        change.Before is { } old && change.After.Start < old.Start && old.IsAt(change.After with { Start = old.Start });

    // The overrun may have ended, or the theatre reopened. Moves that then neither are needed nor pay are dropped.
    private List<Change> StillOfUse(List<Change> advice)
    {
        foreach (var group in ChangeGroups.Of(advice.Select(change => change.After), snapshot.Published, snapshot))
        {
            var others = advice.FindAll(change => !group.Contains(change.After));
            var with = snapshot.Published.With(advice.Select(change => change.After));
            var without = snapshot.Published.With(others.Select(change => change.After));
            var broken = engine.Check(snapshot, without).Select(violation => violation.Case).ToHashSet();
            var isNeeded = group.Exists(booking => broken.Contains(booking.Case));
            advice = isNeeded || CostOf(with) < CostOf(without) ? advice : others;
        }

        return advice;
    }

    // The reason is the first one given, and what it leads to is told from where the booking really is.
    private Change Restated(Change latest, List<Change> advice)
    {
        var before = snapshot.Published.Of(latest.After.Case);
        var first = advice.Find(change => change.After.Case == latest.After.Case) ?? latest;
        var keepsDirection = before is null || (first.After.Start < before.Start) == (latest.After.Start < before.Start);
        var cause = Explanations.CauseIn((keepsDirection ? first : latest).Reason);
        return latest with { Before = before, Reason = $"{cause}; {Explanations.Outcome(before, latest.After, snapshot)}" };
    }

    private double CostOf(Plan plan) => engine.CostOf(snapshot, plan, memory).Total;
}
