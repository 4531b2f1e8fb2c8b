using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Core.Steadiness;

/// <summary>
/// Tells a booking's expected time from its published one. A case slips when the work ahead of it leaves too little turnover.
/// It then starts a few minutes late, and nobody needs to be told. The rules are kept at the expected times.
/// </summary>
/// <param name="mostMinutes">The longest slip. With 0, every case is expected when it is published.</param>
internal sealed class Slips(Snapshot snapshot, int mostMinutes)
{
    private Draft WithNoSurgery => field ??= new(snapshot with { Surgeries = [] });

    /// <summary>A plan at its expected times. A booking that a slip cannot save stays where it is, and breaks a rule.</summary>
    public Plan Expected(Plan published)
    {
        if (mostMinutes == 0)
        {
            return published;
        }

        var draft = new Draft(snapshot with { Published = published });
        List<Booking> expected = new(published.Bookings.Count);
        foreach (var booking in published.Bookings)
        {
            expected.Add(snapshot.Find(booking.Case) is null ? booking : Place(booking, draft));
        }

        return expected.SequenceEqual(published.Bookings) ? published : new(expected);
    }

    /// <summary>What forbids publishing a plan, when its bookings may slip.</summary>
    public IReadOnlyList<Violation> Check(Plan plan) => Check(plan, Expected(plan));

    /// <param name="expected">What <see cref="Expected"/> gives for the plan.</param>
    public IReadOnlyList<Violation> Check(Plan plan, Plan expected)
    {
        if (expected == plan)
        {
            return RuleChecker.CheckBookings(snapshot, plan);
        }

        // A booking that only slips is not a new one, and needs no fresh time for its setup.
        Booking AsExpected(Booking old) => old.IsAt(plan.Of(old.Case)) ? expected.Of(old.Case)! : old;
        var slipped = snapshot with { Published = new([.. snapshot.Published.Bookings.Select(AsExpected)]) };
        return RuleChecker.CheckBookings(slipped, expected);
    }

    // The draft would find another anaesthetist or device for it, but a slip changes nothing except the time.
    private static bool TryPlace(Booking booking, Draft draft)
    {
        if (Obstacles.InTheWayOf(booking, draft) is not null)
        {
            return false;
        }

        draft.Place(booking);
        if (draft.BookingOf(booking.Case) == booking)
        {
            return true;
        }

        draft.Remove(booking.Case);
        return false;
    }

    private static bool Share(Surgery one, Surgery other) =>
        one.Theatre == other.Theatre
        || one.Case.Patient == other.Case.Patient
        || People(one).Intersect(People(other)).Any()
        || one.Resources.Intersect(other.Resources).Any();

    private static IEnumerable<SurgeonId> People(Surgery surgery) =>
        surgery.Surgeon is { } surgeon ? surgery.Case.Team.Append(surgeon) : surgery.Case.Team;

    private Booking Place(Booking booking, Draft draft)
    {
        if (TryPlace(booking, draft) || !LacksOnlyTurnover(booking, draft))
        {
            return booking;
        }

        var latest = LatestStart(booking);
        for (var start = booking.Start + 1; start <= latest; start += 1)
        {
            var slipped = booking with { Start = start };
            if (TryPlace(slipped, draft))
            {
                return slipped;
            }
        }

        return booking;
    }

    // A deadline is never missed in silence.
    private Moment LatestStart(Booking booking)
    {
        var @case = snapshot.Find(booking.Case)!;
        var isInTime = @case.Kind == CaseKind.NonElective && booking.Start <= @case.Due;
        return isInTime ? Moment.Min(booking.Start + mostMinutes, @case.Due) : booking.Start + mostMinutes;
    }

    // A closure, a clinic, a full ward or an unready patient is news however brief, and published surgeries never overlap.
    private bool LacksOnlyTurnover(Booking booking, Draft draft)
    {
        var own = AsSurgery(booking);
        var time = own.Case.SurgeryFrom(booking.Start);
        bool IsOnTheTable(Surgery other) => other.TimeAsOf(snapshot.Now).Overlaps(time) && Share(own, other);
        return !snapshot.Surgeries.Concat(draft.Bookings.Select(AsSurgery)).Any(IsOnTheTable)
            && HasBed(booking, draft)
            && Obstacles.InTheWayOf(booking, WithNoSurgery) is null;
    }

    // Others' stays count at their published times, or one slip would rebook everyone behind it in the queue for a bed.
    private bool HasBed(Booking booking, Draft draft)
    {
        var @case = draft.CaseOf(booking);
        var beds = @case.Needs.Where(need => need.Stay is not null).ToList();
        if (beds.Count == 0)
        {
            return true;
        }

        var stays =
            from other in draft.Bookings
            from use in Use.Of(draft.Snapshot.Published.Of(other.Case)!, draft.CaseOf(other), snapshot.Hospital)
            where beds.Exists(bed => bed.OneOf.Contains(use.Resource.Id))
            select new Commitment(use.Time, Resource: use.Resource.Id);
        var wards = new ResourceAllocator(snapshot with { Commitments = [.. snapshot.Commitments, .. stays] }, draft.Turnover);
        return wards.Delay(@case with { Needs = beds }, booking.Theatre, booking.Start) == 0;
    }

    private Surgery AsSurgery(Booking booking)
    {
        var @case = snapshot.Find(booking.Case)!;
        return new(@case, booking.Theatre, booking.Surgeon, booking.Start, booking.Start + @case.Duration)
        {
            Resources = booking.Resources,
        };
    }
}
