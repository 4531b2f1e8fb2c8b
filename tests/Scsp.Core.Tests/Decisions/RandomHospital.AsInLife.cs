using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Tests.Decisions;

internal sealed partial class RandomHospital
{
    private Theatre AsInLife(Theatre theatre, List<Surgeon> surgeons, Moment now) =>
        theatre with
        {
            Site = Chance(0.5) ? AnySite() : null,
            Hours = Chance(0.4) ? Window.Merge(Some(0, 3, _ => AnyTime(now))) : null,
            Available = Chance(0.3) ? Window.Merge(Some(1, 4, _ => AnyTime(now))) : [Window.Always],
            Sessions = [.. Some(0, 2, _ => AnySession(surgeons, now)).OrderBy(session => session.Time.Start)],
        };

    private Surgeon AsInLife(Surgeon surgeon) => surgeon with { Sites = Some(0, 1, _ => AnySite()), Alternates = Chance(0.3) };

    private Case AsInLife(Case @case, Hospital hospital, Moment now)
    {
        SurgeonId AnyMember() => Chance(0.3) ? new("visitor") : Pick(hospital.Surgeons).Id;
        var before = new Booking(@case.Id, Pick(hospital.Theatres).Id, Pick(@case.Surgeons), now + _random.Next(-20, 400));
        return @case with
        {
            Team = Chance(0.4) ? [.. Some(1, 3, _ => AnyMember()).Except(@case.Surgeons)] : [],
            OtherSpecialties = Chance(0.15) ? [AnySpecialty()] : [],
            Site = Chance(0.3) ? AnySite() : null,
            ChosenTheatre = Chance(0.3) ? Pick(hospital.Theatres).Id : null,
            ReturnTo = @case.Kind == CaseKind.Elective && Chance(0.15) ? before : null,
        };
    }

    // Most cases are booked just behind another, in its theatre or with its surgeon in another.
    private Snapshot WithTightLists(Snapshot snapshot)
    {
        List<Booking> bookings = [];
        List<BookedGap> gaps = [];
        foreach (var drawn in snapshot.Published.Bookings)
        {
            var @case = snapshot.Find(drawn.Case)!;
            var booking = drawn with { Surgeon = Pick(@case.Surgeons) };
            if (bookings is [.., var ahead] && Chance(0.8))
            {
                var staysInTheatre = Chance(0.7);
                var minutes = _random.Next(staysInTheatre ? 0 : -10, 10);
                gaps.Add(new(ahead.Case, @case.Id, minutes));
                booking = booking with
                {
                    Theatre = staysInTheatre ? ahead.Theatre : booking.Theatre,
                    Surgeon = @case.Surgeons.Contains(ahead.Surgeon) ? ahead.Surgeon : booking.Surgeon,
                    Start = ahead.Start + snapshot.Find(ahead.Case)!.Duration + minutes,
                };
            }

            bookings.Add(booking);
        }

        return snapshot with { Published = new(bookings), BookedGaps = Chance(0.6) ? gaps : [] };
    }

    private Session AnySession(List<Surgeon> surgeons, Moment now) =>
        new(AnyTime(now))
        {
            Surgeons = Some(0, 1, _ => Pick(surgeons).Id),
            Specialties = Some(0, 1, _ => AnySpecialty()),
            Release = Chance(0.5) ? now + _random.Next(-60, 300) : Moment.DistantFuture,
        };

    private SiteId AnySite() => new($"site {_random.Next(2)}");
}
