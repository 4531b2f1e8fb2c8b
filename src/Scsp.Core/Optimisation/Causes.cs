using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;

namespace Scsp.Core.Optimisation;

/// <summary>Works out why each case moved: it could not stay, it made way for another, or the move lowers a named cost.</summary>
/// <param name="before">The simple repair.</param>
/// <param name="forced">Why the repair moved what it did.</param>
internal sealed class Causes(Update update, Timetable before, Timetable after, IReadOnlyDictionary<CaseId, string> forced)
{
    private readonly Snapshot _snapshot = update.Snapshot;
    private readonly Dictionary<CaseId, string> _causes = [];

    public Dictionary<CaseId, string> OfAll()
    {
        var moved = after.Problem.Jobs.Where(job => after[job].IsBooked && job.Published?.IsAt(after[job].Place) != true);
        foreach (var job in moved.Where(job => !job.IsUrgent || job.Published is not null).OrderBy(job => after[job].Rank))
        {
            _causes[job.Case.Id] = job.IsOptional
                ? $"{_snapshot.Hospital.NameOf(new TheatreId(after[job].Place.Theatre.Id))} has time to spare"
                : forced.GetValueOrDefault(job.Case.Id) ?? MakingWay(job) ?? Gain(job);
        }

        return _causes;
    }

    private static string? Benefit(CostTerm term) =>
        term switch
        {
            CostTerm.MissedDeadline or CostTerm.Lateness or CostTerm.DeadlineMargin => "protects a non-elective's deadline",
            CostTerm.Unplaced => "makes room for a case that had none",
            CostTerm.Overtime => "cuts expected overtime",
            CostTerm.EmergencyWait => "shortens a non-elective's wait",
            CostTerm.Reassignment or CostTerm.Edit => "lets other bookings stay",
            CostTerm.Retiming or CostTerm.Shift => "keeps cases nearer the times that patients were given",
            CostTerm.ListOrder => "puts the list in the hospital's order",
            CostTerm.AnaesthetistChange => "keeps an anaesthetist with a list",
            CostTerm.ReservedTime => "keeps a reserved theatre free",
            CostTerm.AddOnTime or CostTerm.AddOnPriority => "makes room for an add-on",
            CostTerm.SessionTime => "keeps another's session free",
            CostTerm.OutOfSession => "keeps a case in its own session",
            _ => null,
        };

    // A case that now holds this one's theatre, surgeon or team at its published time.
    private string? MakingWay(Job job)
    {
        if (job.Published is not { } old)
        {
            return null;
        }

        var others = after
            .ListOf(old.Theatre)
            .Concat(after.ListOf(old.Surgeon))
            .Concat(job.Companions.Where(diary => diary != job.Patient).SelectMany(after.ListOf))
            .Where(other =>
                other != job
                && after[other].Place.Start - other.Setup < old.Start - job.Setup + job.Length
                && old.Start - job.Setup < after[other].Place.Start - other.Setup + other.Length
            )
            .ToList();
        return others.Find(other => other.IsUrgent && !job.IsUrgent) is { } urgent
            ? $"A non-elective case must start by {_snapshot.Describe(urgent.Case.Due)}"
            : others
                .Where(other => !other.IsOptional && other.Published?.Start < after[other].Place.Start)
                .Select(other => _causes.GetValueOrDefault(other.Case.Id))
                .FirstOrDefault(cause => cause is not null);
    }

    private string Gain(Job job)
    {
        var (place, old) = (after[job].Place, job.Published ?? after[job].Place);
        HashSet<string> lists = [place.Theatre.Id, old.Theatre.Id];
        HashSet<string> surgeons = [place.Surgeon.Id, old.Surgeon.Id];
        IEnumerable<CaseId> Near(Timetable table) =>
            table
                .Problem.Jobs.Where(each =>
                    table[each] is { IsBooked: true, Place: var at }
                    && (lists.Contains(at.Theatre.Id) || surgeons.Contains(at.Surgeon.Id))
                )
                .Select(each => each.Case.Id);
        var near = Near(before).Concat(Near(after)).ToHashSet();
        CostBreakdown CostIn(Timetable table) => table.Breakdown(table.Problem.Jobs.Where(each => near.Contains(each.Case.Id)));

        var best = CostIn(before)
            .Items.Zip(CostIn(after).Items, (was, now) => (was.Term, Saving: was.Cost - now.Cost))
            .MaxBy(each => each.Saving);
        var benefit = (best.Saving > 0 ? Benefit(best.Term) : null) ?? "suits the other changes";
        var news = update.Disruptions.FirstOrDefault(each =>
            lists.Contains(each.Theatre?.Value ?? "")
            || surgeons.Contains(each.Surgeon?.Value ?? "")
            || (each.Kind == DisruptionKind.NonElectiveArrival && near.Contains(each.Case!.Value))
        );
        return news is null ? $"The move {benefit}" : $"{news.Description}, and the move {benefit}";
    }
}
