using Scsp.Core.Decisions;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>What is wrong in the record that changes nothing in the plan, and that a person must still see to.</summary>
internal sealed class RecordFaults(ResolvedRecord record, BookingNotes notes, PlannedDays days)
{
    private readonly FactSet _facts = record.Facts;

    public IEnumerable<Flag> In(IReadOnlyList<CaseFile> files, IReadOnlyList<BookedCase> bookings, Teams teams, CaseSites sites)
    {
        var guessedSites =
            from file in files
            where file is { Order.IsUrgent: true, Progress: [], Doubt: null } && sites.Candidates(file, null).Count > 1
            let live = file.Bookings.FirstOrDefault(booking => booking.Appointment.HoldsTime)
            where live is null or { Appointment: { OurId: not null, IsLive: true }, Note.PinnedUntil: null }
            let site = record.Sites.NameOf(sites.Candidates(file, live)[0])
            select new Flag(
                FlagKind.RecordsDisagree,
                file.Id,
                $"The order does not say which site its patient is at, so {site} is assumed. Give it a locationReference"
            );
        var current = bookings.Where(booked => booked.Appointment.IsLive && days.Span.Contains(booked.Booking.Start));
        var ofBookings = current.SelectMany(
            FaultsOf,
            (booked, fault) => new Flag(FlagKind.RecordsDisagree, booked.Case.Id, fault)
        );
        var absences =
            from absence in teams.Absences
            where absence.Start >= record.Now && days.Span.Contains(absence.Start)
            select new Flag(FlagKind.RecordsDisagree, absence.Case, $"{absence.Reason}. Name someone else");
        return [.. Unreadable(), .. guessedSites, .. ofBookings, .. absences, .. SlotsLeftBehind()];
    }

    private IEnumerable<string> FaultsOf(BookedCase booked)
    {
        if (booked.Appointment.Fault is { } fault)
        {
            yield return $"Its booking is taken to last {booked.Case.Duration} min, because {fault}. Correct its end";
        }

        if (booked.State == BookingState.Planned && _facts.Find<PatientFact>(booked.File.Order.Patient) is { HasDied: true })
        {
            yield return "The record says that the patient has died. Cancel the booking, or correct the record";
        }
    }

    private IEnumerable<Flag> Unreadable()
    {
        foreach (var aside in _facts.All<SetAside>())
        {
            if (aside.IsUrgent)
            {
                var reason = $"An order that may be urgent cannot be read: {aside.Reason}";
                yield return new Flag(FlagKind.CannotBePlaced, CaseFile.IdOf(aside.Key), reason);
            }
            else if (aside.Key.Type == "Appointment" && aside.Mentions.Any(_facts.IsTheatre))
            {
                var reason = $"A booking in a theatre cannot be read: {aside.Reason}";
                yield return new Flag(FlagKind.RecordsDisagree, CaseFile.IdOf(aside.Key), reason);
            }
        }
    }

    // The booking has moved or gone, and a Slot that should have gone with it is still as it was.
    private IEnumerable<Flag> SlotsLeftBehind() =>
        from appointment in _facts.All<AppointmentFact>()
        let note = notes.Of(appointment.Key.Id)
        where note is { SlotsLeft: not null, Intended: [] } && (note.Seen != note.Chosen || !appointment.IsLive)
        from left in note.SlotsLeft!
        let slot = _facts.Find<SlotFact>(new("Slot", left.Key))
        where slot is { IsTaken: true } && slot.Version == left.Value && slot.Time.End > record.Now
        let order = appointment.Orders.FirstOrDefault(key => _facts.Find<OrderFact>(key) is not null, appointment.Key)
        select new Flag(
            FlagKind.RecordsDisagree,
            CaseFile.IdOf(order),
            $"{slot.Key} still holds the booking's old time, and the EHR would not let us change it. Move or free it"
        );
}
