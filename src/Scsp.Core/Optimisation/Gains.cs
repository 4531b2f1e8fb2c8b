using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;

namespace Scsp.Core.Optimisation;

/// <summary>Explains a move that nothing forced: what gave the chance, and what is gained over the simple repair.</summary>
internal sealed class Gains(Update update, Timetable before, Timetable after)
{
    public string Of(Job job)
    {
        var (place, old) = (after[job].Place, job.Published.GetValueOrDefault());
        return $"{Occasion(job, old, place)}, and the move {Benefit(LargestSaving(old, place))}";
    }

    private static string Benefit(CostTerm term) =>
        term switch
        {
            CostTerm.MissedDeadline or CostTerm.Lateness or CostTerm.DeadlineMargin => "protects a non-elective's deadline",
            CostTerm.Unplaced => "makes room for a case that had none",
            CostTerm.Overtime => "cuts expected overtime",
            CostTerm.Headroom => "leaves time for emergencies before closing",
            CostTerm.EmergencyWait or CostTerm.DaytimeWait => "shortens a non-elective's wait",
            CostTerm.ElectiveWait or CostTerm.ElectiveDelay => "shortens patients' wait",
            CostTerm.Reassignment => "lets other cases keep their theatre and surgeon",
            CostTerm.Edit or CostTerm.RepeatedEdit or CostTerm.Reversal => "spares patients further changes",
            CostTerm.Retiming or CostTerm.Shift or CostTerm.EarlyCall => "keeps cases nearer the times that patients were given",
            CostTerm.ListOrder => "puts the list in the hospital's order",
            CostTerm.AnaesthetistChange => "keeps an anaesthetist with a list",
            CostTerm.ReservedTime => "keeps a reserved theatre free",
            CostTerm.AddOnTime or CostTerm.AddOnPriority => "makes room for an add-on",
            CostTerm.SessionTime => "keeps another's session free",
            CostTerm.OutOfSession => "keeps a case in its own session",
            _ => throw new ArgumentOutOfRangeException(nameof(term), term, "The term has no wording."),
        };

    private string Occasion(Job job, Position old, Position place)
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

        return minutesSooner > 0 ? $"The list in {theatre} is ahead of its times" : $"{theatre} is free later on";
    }

    // A surgery that ended a little early does not account for a long move.
    private static bool Frees(Disruption news, Position place, int minutesSooner)
    {
        var isNear = news.Theatre?.Value == place.Theatre.Id || news.Surgeon?.Value == place.Surgeon.Id;
        var endedEarlyEnough = news.Kind == DisruptionKind.Underrun && 2 * news.Minutes >= minutesSooner;
        return isNear && (news.Kind == DisruptionKind.Cancellation || endedEarlyEnough);
    }

    private bool IsDelayed(TheatreId theatre) =>
        before
            .ListOf(before.Problem.Diaries.Of(theatre))
            .Any(job => job.Promise is not null && !job.KeepsPromiseAt(before[job].Place));

    private bool IsReordered(Job job)
    {
        var (place, old) = (after[job].Place, job.Published.GetValueOrDefault());
        return after
            .ListOf(place.Theatre)
            .Any(other =>
                other.Published is { } was
                && was.Theatre == place.Theatre
                && Math.Sign(was.Start - old.Start) != Math.Sign(after[other].Place.Start - place.Start)
            );
    }

    // Among the cases that share its theatres or surgeons, or failing that anywhere: a bed or a device links distant lists.
    private CostTerm LargestSaving(Position old, Position place)
    {
        string[] diaries = [old.Theatre.Id, place.Theatre.Id, old.Surgeon.Id, place.Surgeon.Id];
        IEnumerable<CaseId> Near(Timetable table) =>
            from job in table.Problem.Jobs
            where table[job].IsBooked
            where diaries.Contains(table[job].Place.Theatre.Id) || diaries.Contains(table[job].Place.Surgeon.Id)
            select job.Case.Id;

        var near = Near(before).Concat(Near(after)).ToHashSet();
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
