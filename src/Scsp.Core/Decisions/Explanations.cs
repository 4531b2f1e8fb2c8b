using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Core.Decisions;

/// <summary>Puts a plan's changes and shortfalls into plain words, whichever policy made it.</summary>
internal static class Explanations
{
    public static List<Change> Changes(Snapshot snapshot, Proposal proposal, IReadOnlyList<Disruption> disruptions) =>
    [
        .. from after in proposal.Plan.Bookings
           let before = snapshot.Published.Of(after.Case)
           where before != after
           let cause = (before is null ? Arrival(after.Case, snapshot) : null)
               ?? proposal.Causes.GetValueOrDefault(after.Case)
               ?? (disruptions.Count > 0 ? disruptions[0].Description : "The lists were revised")
           select new Change(before, after, $"{cause}; {Outcome(before, after, snapshot)}"),
    ];

    public static IEnumerable<Flag> Unplaced(Snapshot snapshot, Plan plan) =>
        from @case in snapshot.Cases
        where plan.Of(@case.Id) is null
        let blocked = BlockingRule(@case, snapshot)
        select new Flag(FlagKind.CannotBePlaced, @case.Id, $"The case cannot be placed: {blocked.Why} (rule {blocked.Rule})");

    public static IEnumerable<Flag> MissedDeadlines(Snapshot snapshot, Plan plan) =>
        from @case in snapshot.Cases
        where @case.Kind == CaseKind.NonElective && plan.Of(@case.Id)?.Start > @case.Due
        let start = snapshot.Describe(plan.Of(@case.Id)!.Start)
        select new Flag(FlagKind.DeadlineAtRisk, @case.Id, $"The case must start by {snapshot.Describe(@case.Due)}, and is planned for {start}");

    private static string? Arrival(CaseId id, Snapshot snapshot) => snapshot.Find(id) is { Kind: CaseKind.NonElective } arrival
        ? $"A non-elective case must start by {snapshot.Describe(arrival.Due)}"
        : null;

    private static string Outcome(Booking? before, Booking after, Snapshot snapshot)
    {
        var (theatre, surgeon) = (snapshot.Hospital.NameOf(after.Theatre), snapshot.Hospital.NameOf(after.Surgeon));
        var time = snapshot.Describe(after.Start);
        return before is null ? $"{(snapshot.MustTreat(after.Case) ? "booked" : "add-on offered")} in {theatre}, {time}, with {surgeon}"
            : before.Surgeon != after.Surgeon ? $"moved to {theatre}, {time}, with {surgeon}"
            : before.Theatre != after.Theatre ? $"moved to {theatre}, {time}"
            : $"{(after.Start < before.Start ? "brought forward" : "put back")} to {time}";
    }

    private static (string Rule, string Why) BlockingRule(Case @case, Snapshot snapshot)
    {
        var chance = @case.Allowed with { Start = Moment.Max(@case.Allowed.Start, snapshot.Now) };
        var (theatres, surgeons) = (snapshot.Hospital.TheatresFor(@case), snapshot.Hospital.SurgeonsFor(@case).ToList());
        bool Covers(Window absence, Window time) => absence.MinutesShared(chance) >= time.MinutesShared(chance);
        bool CanCome(Surgeon surgeon) => surgeon.Available.Any(shift => shift.Overlaps(chance) && !surgeon.Away.Any(away => away.Contains(shift)));
        var latest = surgeons.SelectMany(surgeon => surgeon.Available).Select(shift => shift.End).DefaultIfEmpty(chance.End).Max();

        return theatres.Count == 0 ? (nameof(TheatreEquipped), "no theatre is equipped for its specialty")
            : surgeons.Count == 0 ? (nameof(SurgeonQualified), "no active surgeon may operate on it")
            : !surgeons.Exists(CanCome) ? (nameof(SurgeonAvailable), "no surgeon who may operate is available")
            : theatres.All(theatre => theatre.Closed.Any(closed => Covers(closed, chance with { End = latest })))
                ? (nameof(TheatreInUse), "every theatre equipped for it is out of use")
            : (nameof(SurgeonAvailable), "no surgeon who may operate is available when a suitable theatre and the patient are free");
    }
}
