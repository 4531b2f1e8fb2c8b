using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Steadiness;
using Scsp.Records.Reading;

namespace Scsp.Service.Approval;

/// <summary>
/// Picks out of a decision what needs nobody's approval: lists that only slide a little, with every case in its theatre, with
/// its people and in its turn.
/// </summary>
/// <param name="mostMinutes">The longest move that is routine.</param>
internal sealed class RoutineChanges(HospitalView view, int mostMinutes)
{
    private readonly Snapshot _snapshot = view.Snapshot;

    /// <returns>Null if there is nothing routine to write.</returns>
    public Option? In(Decision decision)
    {
        // A case that has no place may lose its booking, and that is for a person to see.
        if (_snapshot.Published.Bookings.Any(booking => decision.Plan.Of(booking.Case) is null))
        {
            return null;
        }

        var routine = ChangeGroups
            .Independent(decision.Changes, _snapshot)
            .Where(group => group.TrueForAll(IsSlide) && KeepsOrder(group))
            .SelectMany(group => group);
        return Option.PartOf("Routine changes", decision, [.. routine], [], view);
    }

    private static IEnumerable<CaseId> Order(Plan plan, TheatreId theatre) =>
        plan.Bookings.Where(booking => booking.Theatre == theatre).Select(booking => booking.Case);

    private bool IsSlide(Change change)
    {
        var @case = _snapshot.Find(change.After.Case)!;
        var isLate = @case.Kind == CaseKind.NonElective && change.After.Start > @case.Due;
        return change.Before is { } before
            && before.IsAt(change.After with { Start = before.Start })
            && PeopleOf(before).SetEquals(PeopleOf(change.After))
            && Math.Abs(change.After.Start - before.Start) <= mostMinutes
            && !@case.Pinned
            && !isLate;
    }

    // One device in place of another of its kind concerns nobody's day.
    private HashSet<ResourceId> PeopleOf(Booking booking) =>
        [.. booking.Resources.Where(id => _snapshot.Hospital.Find(id)?.Kind != ResourceKind.Equipment)];

    private bool KeepsOrder(List<Change> group)
    {
        var after = _snapshot.Published.With(group.Select(change => change.After));
        var theatres = group.Select(change => change.After.Theatre).Distinct();
        return theatres.All(theatre => Order(_snapshot.Published, theatre).SequenceEqual(Order(after, theatre)));
    }
}
