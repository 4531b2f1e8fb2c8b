using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

internal enum Likelihood
{
    No,
    Perhaps,
    Yes,
}

/// <summary>
/// Tells the surgery from all else that may be based on its order: a call, a clinic visit, a bed or a nerve block.
/// </summary>
internal sealed class SurgeryEvidence(ResolvedRecord record)
{
    /// <summary>With nothing else to go by, an Appointment in no theatre that is no longer than this is a visit.</summary>
    private const int VisitMinutes = 30;

    /// <summary>Whether an Appointment that is based on an order is for the surgery itself.</summary>
    public bool IsBookingFor(AppointmentFact appointment, OrderFact order)
    {
        var places = appointment.Participants.Select(party => party.Actor).Where(actor => actor.Type == "Location").ToList();
        if (places.Exists(IsCalledATheatre))
        {
            return true;
        }

        if (places.Exists(place => !place.IsAlias))
        {
            return false;
        }

        var people = appointment.Participants.Where(party => party.IsPractitioner).ToList();
        var isWithSurgeon = people.Count == 0 || people.Exists(party => MayBeSurgeon(party, order));
        return isWithSurgeon && HasSurgicalLength(appointment, order, isAttended: people.Count > 0);
    }

    /// <summary>Whether a chart that belongs to an order is of its surgery.</summary>
    public Likelihood Weigh(ProgressFact chart, OrderFact order, IReadOnlyList<TheatreBooking> bookings)
    {
        if (chart.IsEncounter || chart.Procedure.Matches(order.Procedure))
        {
            return Likelihood.Yes;
        }

        var people = chart.Performers.Select(record.Staff.PersonOf).OfType<SurgeonId>().ToList();
        var isBySurgeon = people.Exists(person =>
            record.Staff.WhoMayOperate(order).Contains(person) || bookings.Any(booking => booking.Note?.Seen.Surgeon == person)
        );
        if (chart.Procedure.IsComparableWith(order.Procedure))
        {
            return isBySurgeon ? Likelihood.Perhaps : Likelihood.No;
        }

        if (record.Facts.TheatreOf(chart) is not null && (isBySurgeon || people.Count == 0))
        {
            return Likelihood.Yes;
        }

        var isElsewhere = chart.Location is { IsAlias: false } place && !IsCalledATheatre(place);
        var isByOthers = people.Count > 0 && !isBySurgeon && !people.Exists(record.Staff.IsSurgeon);
        return (chart.Procedure.IsEmpty, order.Procedure.IsEmpty) switch
        {
            _ when isElsewhere || isByOthers => Likelihood.No,
            _ when isBySurgeon => Likelihood.Yes,
            (true, _) => Likelihood.Yes,
            (false, true) when !chart.IsSurgical => Likelihood.No,
            _ => Likelihood.Perhaps,
        };
    }

    private bool IsCalledATheatre(ResourceKey place) =>
        record.Facts.LastKnown(place) is TheatreFact or LocationFact { Exclusion: not null };

    private bool MayBeSurgeon(Participant party, OrderFact order) =>
        record.Staff.PersonOf(party.Actor) is { } person
        && (
            record.Conventions.Surgeon.Matches(party.Types)
            || record.Staff.IsSurgeon(person)
            || record.Staff.WhoMayOperate(order).Contains(person)
            || Alias.Is(person.Value)
        );

    private bool HasSurgicalLength(AppointmentFact appointment, OrderFact order, bool isAttended)
    {
        if (appointment.Minutes is not { } minutes || appointment.OurId is not null)
        {
            return true;
        }

        var isStay = !isAttended && minutes >= record.Conventions.Hospital.StayMinutes && !(minutes <= 2 * order.Minutes);
        var isVisit = order.Minutes is { } ordered ? minutes <= VisitMinutes && minutes * 2 <= ordered : minutes <= VisitMinutes;
        return !isStay && !isVisit;
    }
}
