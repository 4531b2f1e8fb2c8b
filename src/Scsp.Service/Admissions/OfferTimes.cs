using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Service.Admissions;

/// <summary>
/// Finds each offer a start within its session, among the bookings that stand and the offers that were timed before it.
/// Which anaesthetist, device or bed serves it, and when, is left to the cycle that plans that day.
/// </summary>
internal sealed class OfferTimes
{
    private readonly Draft _draft;

    public OfferTimes(RecordAhead ahead)
    {
        var booked = ahead
            .Cases.Where(each => each.Booking is not null)
            .ToLookup(each => each.Booking!.Place.For(each.Case.Id) is null);
        var partlyNamed = booked[true]
            .Select(each => new Commitment(
                RecordAhead.HeldBy(each),
                each.Booking!.Place.Theatre,
                each.Booking.Place.Surgeon,
                each.Case.Patient
            ));
        var snapshot = new Snapshot
        {
            Now = ahead.Record.Now,
            Hospital = ahead.Hospital,
            Cases = [.. ahead.Cases.Select(each => AsElective(each, ahead))],
            Published = new Plan([.. booked[false].Select(each => each.Booking!.Place.For(each.Case.Id)!)]),
            Commitments = [.. ahead.Commitments, .. partlyNamed],
        };
        _draft = Draft.Holding(snapshot, snapshot.Published.Bookings);
    }

    /// <summary>The order in which a list is timed: as the hospital would like it, and then the hardest to fit first.</summary>
    public IEnumerable<T> InListOrder<T>(IEnumerable<T> offers, Func<T, CaseId> caseOf) =>
        from offer in offers
        let @case = _draft.Snapshot.Find(caseOf(offer))!
        orderby @case.Place, @case.Duration descending
        select offer;

    /// <summary>
    /// The first start at which a case fits wholly within a session, trying from a preferred time before any other.
    /// </summary>
    public Booking? Find(CaseId id, BookableSession session, SurgeonId surgeon, Moment? preferred = null)
    {
        var @case = _draft.Snapshot.Find(id)!;
        var putBack = _draft.Lift(_draft.BookingOf(id) is { } old ? [old] : []);
        var opening = session.Time.Start + @case.Setup;
        var start = FirstFrom(Moment.Max(opening, preferred ?? opening)) ?? FirstFrom(opening);
        putBack();
        return start is { } found ? new Booking(id, session.TheatreId, surgeon, found) : null;

        Moment? FirstFrom(Moment from)
        {
            var first = _draft.EarliestStart(@case, session.TheatreId, _draft.Snapshot.Hospital.Find(surgeon)!, from);
            return first + @case.Duration + @case.Cleanup <= session.Time.End ? first : null;
        }
    }

    /// <summary>What the rule checker has against a booking, beyond what it already has against the others.</summary>
    public Violation? Objection(Booking booking)
    {
        var others = new Plan([.. _draft.Bookings.Where(other => other.Case != booking.Case)]);
        var known = RuleChecker.CheckBookings(_draft.Snapshot, others);
        return RuleChecker.CheckBookings(_draft.Snapshot, new Plan([.. others.Bookings, booking])).Except(known).FirstOrDefault();
    }

    public void Take(Booking booking)
    {
        _draft.Lift(_draft.BookingOf(booking.Case) is { } old ? [old] : []);
        _draft.Place(booking);
    }

    private static Case AsElective(ElectiveCase elective, RecordAhead ahead) =>
        elective.Case with
        {
            Kind = CaseKind.Elective,
            Surgeons = ahead.WhoMayOperate(elective),
            Allowed = Window.Always,
            Needs = [],
            Pinned = false,
        };
}
