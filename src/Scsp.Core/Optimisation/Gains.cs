using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;

namespace Scsp.Core.Optimisation;

/// <summary>Explains a move that nothing forced: what gave the chance, and what is gained over the simple repair.</summary>
internal sealed class Gains(Update update, Timetable before, Timetable after)
{
    /// <param name="whyMoved">The event that moved another case, if that is known yet.</param>
    public string Of(Job job, Func<CaseId, string?> whyMoved)
    {
        var place = after[job].Place;
        var old = job.Published.GetValueOrDefault();
        var near = Near(old, place);
        var term = LargestSaving(near);

        // The cost goes by sampled lengths, and the board's figure for overtime by expected ones.
        var isOnlyLikelier = term == CostTerm.Overtime && PlannedOvertime(after, near) >= PlannedOvertime(before, near);
        var benefit = isOnlyLikelier ? "lowers the risk of overtime" : Benefit(term);
        return $"{Occasion(job, old, place, whyMoved)}, and the move {benefit}";
    }

    private static string Benefit(CostTerm term) =>
        term switch
        {
            CostTerm.MissedDeadline or CostTerm.Lateness or CostTerm.DeadlineMargin => "protects a non-elective's deadline",
            CostTerm.Unplaced => "makes room for a case that had none",
            CostTerm.Overtime => "cuts expected overtime",
            CostTerm.Headroom => "leaves time for emergencies before closing",
            CostTerm.BreakIn => "keeps a theatre and a surgeon free for the next emergency",
            CostTerm.EmergencyWait or CostTerm.DaytimeWait => "shortens a non-elective's wait",
            CostTerm.ElectiveWait or CostTerm.ElectiveDelay => "shortens patients' wait",
            CostTerm.Reassignment => "lets other cases keep their theatre and surgeon",
            CostTerm.Edit or CostTerm.RepeatedEdit or CostTerm.Reversal => "spares patients further changes",
            CostTerm.Retiming or CostTerm.Shift or CostTerm.EarlyCall => "keeps cases nearer the times that patients were given",
            CostTerm.ListOrder => "puts the list in the hospital's order",
            CostTerm.AnaesthetistChange => "keeps an anaesthetist with a list",
            CostTerm.Restaffing => "lets cases keep their anaesthetists and equipment",
            CostTerm.ReservedTime => "keeps a reserved theatre free",
            CostTerm.AddOnTime or CostTerm.AddOnPriority => "makes room for an add-on",
            CostTerm.SessionTime => "keeps another's session free",
            CostTerm.OutOfSession => "keeps a case in its own session",
            _ => throw new ArgumentOutOfRangeException(nameof(term), term, "The term has no wording."),
        };

    private string Occasion(Job job, Position old, Position place, Func<CaseId, string?> whyMoved)
    {
        var theatre = NameOf(place.Theatre);
        var minutesSooner = old.Start - place.Start;
        var isReassigned = job.IsReassignedBy(place);
        if (minutesSooner > 0 && update.Disruptions.FirstOrDefault(each => Frees(each, place, minutesSooner)) is { } news)
        {
            return news.Description;
        }

        if (isReassigned)
        {
            var surgeon = update.Snapshot.Hospital.NameOf(new SurgeonId(place.Surgeon.Id));
            var other = place.Theatre == old.Theatre ? surgeon : theatre;
            return $"{other} is free at {update.Snapshot.Describe(new(place.Start))}";
        }

        if (IsReordered(job))
        {
            return $"The list in {theatre} is {(IsDelayed(new(place.Theatre.Id)) ? "delayed and " : "")}reordered";
        }

        if (minutesSooner <= 0)
        {
            return $"The work ahead in {theatre} may run late";
        }

        if (OverrunThatEnded(place) is { } overrun)
        {
            return $"{overrun.Description}, but by less than was allowed for";
        }

        var gone = after.Problem.Jobs.Where(other => HasLeftFromAhead(other, old)).Select(other => whyMoved(other.Case.Id));
        return gone.FirstOrDefault(cause => cause is not null) is { } cause
            ? $"A case ahead has left {theatre} ({Bottlenecks.InSentence(cause)})"
            : $"{theatre} will be ready by {update.Snapshot.Describe(new(place.Start))}";
    }

    private bool HasLeftFromAhead(Job other, Position old) =>
        other.Published is { } was
        && was.Theatre == old.Theatre
        && was.Start < old.Start
        && after[other].Place.Theatre != old.Theatre;

    private Disruption? OverrunThatEnded(Position place) =>
        update.Disruptions.FirstOrDefault(news =>
            news.Kind == DisruptionKind.Overrun
            && IsNear(news, place)
            && update.Snapshot.Surgeries.Any(surgery => surgery.Case.Id == news.Case && surgery.End is not null)
        );

    private static bool IsNear(Disruption news, Position place) =>
        news.Theatre?.Value == place.Theatre.Id || news.Surgeon?.Value == place.Surgeon.Id;

    // A surgery that ended a little early does not account for a long move.
    private static bool Frees(Disruption news, Position place, int minutesSooner)
    {
        var endedEarlyEnough = news.Kind == DisruptionKind.Underrun && 2 * news.Minutes >= minutesSooner;
        return IsNear(news, place) && (news.Kind == DisruptionKind.Cancellation || endedEarlyEnough);
    }

    private bool IsDelayed(TheatreId theatre) =>
        before
            .ListOf(before.Problem.Diaries.Of(theatre))
            .Any(job => job.Promise is not null && !job.KeepsPromiseAt(before[job].Place));

    private bool IsReordered(Job job)
    {
        var place = after[job].Place;
        var old = job.Published.GetValueOrDefault();
        return after
            .ListOf(place.Theatre)
            .Any(other =>
                other.Published is { } was
                && was.Theatre == place.Theatre
                && Math.Sign(was.Start - old.Start) != Math.Sign(after[other].Place.Start - place.Start)
            );
    }

    // The cases that share a theatre or surgeon with either place.
    private HashSet<CaseId> Near(Position old, Position place)
    {
        string[] diaries = [old.Theatre.Id, place.Theatre.Id, old.Surgeon.Id, place.Surgeon.Id];
        return [.. In(before), .. In(after)];

        IEnumerable<CaseId> In(Timetable table) =>
            from job in table.Problem.Jobs
            where table[job].IsBooked
            where diaries.Contains(table[job].Place.Theatre.Id) || diaries.Contains(table[job].Place.Surgeon.Id)
            select job.Case.Id;
    }

    private int PlannedOvertime(Timetable table, HashSet<CaseId> cases)
    {
        var minutes =
            from job in table.Problem.Jobs
            where table[job].IsBooked && cases.Contains(job.Case.Id)
            let held = job.Case.HeldFrom(new(table[job].Place.Start))
            select held.Minutes - update.Snapshot.Hospital.OpenMinutes(new(table[job].Place.Theatre.Id), held);
        return minutes.Sum();
    }

    // Among the cases that are near, or failing that anywhere: a bed or a device links distant lists.
    private CostTerm LargestSaving(HashSet<CaseId> near)
    {
        var local = Savings(job => near.Contains(job.Case.Id));
        var savings = local.Sum(each => each.Saving) > 0 ? local : Savings(_ => true);
        return savings.MaxBy(each => each.Saving).Term;
    }

    private List<(CostTerm Term, double Saving)> Savings(Func<Job, bool> counts)
    {
        var was = before.Breakdown(before.Problem.Jobs.Where(counts));
        var now = after.Breakdown(after.Problem.Jobs.Where(counts));
        return [.. was.Items.Zip(now.Items, (old, @new) => (old.Term, old.Cost - @new.Cost))];
    }

    private string NameOf(Diary theatre) => update.Snapshot.Hospital.NameOf(new TheatreId(theatre.Id));
}
