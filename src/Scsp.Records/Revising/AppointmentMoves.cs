using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Reading;

namespace Scsp.Records.Revising;

/// <summary>Works out what a decision means for each Appointment.</summary>
internal sealed class AppointmentMoves(HospitalView view, Decision decision)
{
    private readonly FactSet _facts = view.Record.Facts;
    private readonly Dictionary<CaseId, Change> _changes = decision.Changes.ToDictionary(change => change.After.Case);

    /// <summary>One for each booking that we look after, changed or not, and one for each new booking.</summary>
    public List<Move> All()
    {
        var planned = view
            .Bookings.Where(booked => booked.State == BookingState.Planned)
            .Select(booked => booked.Case.Id)
            .ToHashSet();
        return
        [
            .. view.Bookings.Select(Of).OfType<Move>(),
            .. decision.Changes.Where(change => !planned.Contains(change.After.Case)).Select(New),
        ];
    }

    /// <summary>The bookings that already have a Slot of ours, where they stand. Writing these changes no Appointment.</summary>
    public static List<Move> AsTheyStand(HospitalView view) =>
        [
            .. view
                .Bookings.Where(booked => booked.State is BookingState.Planned or BookingState.Later)
                .Where(booked => booked.Appointment.Slots.Any(slot => view.Record.Facts.Find<SlotFact>(slot)?.OurId is not null))
                .Select(Stays)
                .Where(stays => !stays.ChangesLength),
        ];

    public static Move Stays(BookedCase booked) =>
        new(
            booked.Appointment.Key,
            booked.File,
            booked.Case,
            booked.Booking,
            booked.Booking.Place,
            booked.Appointment.Status,
            null
        );

    private Move? Of(BookedCase booked)
    {
        var stays = Stays(booked);
        return booked.State switch
        {
            BookingState.ToCancel => stays with
            {
                Status = AppointmentStatus.Cancelled,
                Reason = WhyCancelled(booked),
            },
            BookingState.Planned when _changes.TryGetValue(booked.Case.Id, out var change) => stays with
            {
                LikelyBy = change.LikelyBy,
                To = Place.Of(change.After),
                Resources = change.After.Resources,
                Reason = change.Reason,
            },

            // A case that cannot be placed keeps its booking for a person to settle, unless that would be a double booking.
            BookingState.Planned when decision.Plan.Of(booked.Case.Id) is null && IsOverbooked(booked) => stays with
            {
                Status = AppointmentStatus.Waitlist,
                Reason = "The case cannot be placed and its time is needed; put on the waitlist",
            },
            BookingState.Planned when stays.ChangesLength => stays with
            {
                Reason = $"Past cases suggest {booked.Case.Duration} min, not the {booked.Appointment.Minutes} booked",
            },
            BookingState.Planned or BookingState.Later => stays,
            _ => null,
        };
    }

    private string WhyCancelled(BookedCase booked) =>
        booked switch
        {
            { File.Order.State: OrderState.Cancelled } => "The case was cancelled; so is its booking",
            _ when _facts.Find<PatientFact>(booked.File.Order.Patient) is { HasDied: true } =>
                "The patient can no longer be called; the offer is withdrawn",
            { Booking.IsDateOffer: true, Appointment.PatientParty.HasDeclined: true } =>
                "The patient declined the date; its time is free again",
            { Booking.IsDateOffer: true } => "The date was not confirmed in time; the offer has lapsed",
            _ => "The add-on was not confirmed in time to give notice; the offer has lapsed",
        };

    private Move New(Change change)
    {
        var (file, @case) = (view.Files[change.After.Case], view.Snapshot.Find(change.After.Case)!);
        var isEmergency = @case.Kind == CaseKind.NonElective;
        var requested = !isEmergency
            ? null
            : file.Bookings.FirstOrDefault(booking =>
                booking.Appointment
                    is
                {
                    IsLive: false,
                    Status: AppointmentStatus.Waitlist or AppointmentStatus.Proposed or AppointmentStatus.Pending
                }
            );
        var status = isEmergency ? AppointmentStatus.Booked : AppointmentStatus.Proposed;
        var key = requested?.Appointment.Key ?? UnusedKey(file, _facts);
        return new Move(key, file, @case, requested, Place.Of(change.After), status, change.Reason)
        {
            LikelyBy = change.LikelyBy,
            Resources = change.After.Resources,
        };
    }

    /// <summary>
    /// An Appointment that was cancelled or deleted is never written again, so a case's next one takes the next id.
    /// </summary>
    public static ResourceKey UnusedKey(CaseFile file, FactSet facts)
    {
        var used = facts.AllKnown.Where(fact => fact.Key.Type == "Appointment").Select(fact => fact.OurId).ToHashSet();
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(attempt => new ResourceKey("Appointment", StableId.Of("booking", file.Id.Value, $"{attempt}")))
            .First(key => !facts.Knows(key) && !used.Contains(key.Id));
    }

    private bool IsOverbooked(BookedCase stranded)
    {
        var snapshot = view.Snapshot;
        var planned = decision.Plan.Bookings.Select(booking => new Occupation(
            snapshot.Find(booking.Case)!,
            Place.Of(booking),
            booking.Resources
        ));
        var underWay =
            from surgery in snapshot.Surgeries
            where surgery.End is null
            let soFar = surgery.Case with { Duration = surgery.EndAsOf(snapshot.Now) - surgery.Start }
            select new Occupation(soFar, new Place(surgery.Theatre, surgery.Surgeon, surgery.Start), surgery.Resources);
        var held = new Occupation(stranded.Case, stranded.Booking.Place, stranded.Booking.Resources);
        return planned.Concat(underWay).Any(other => held.ClashesWith(other, snapshot));
    }
}
