using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>All that must be written to make the EHR show a decision. With no news, that is nothing.</summary>
/// <param name="Moves">The Appointments whose time, place or status changes.</param>
/// <param name="Flags">Everything that a person must see to once it is written.</param>
/// <param name="Transactions">In the order in which they must be sent.</param>
/// <param name="Provenance">Null if no Appointment is written.</param>
internal sealed record Revision(
    IReadOnlyList<Move> Moves,
    IReadOnlyList<Flag> Flags,
    IReadOnlyList<IReadOnlyList<WriteEntry>> Transactions,
    ProvenanceDraft? Provenance
)
{
    /// <summary>For each Appointment that moves, the EHR's own Slots that are to go with it.</summary>
    public required ILookup<ResourceKey, SlotFact> SlotsFollowing { get; init; }

    /// <param name="hold">Why the brake is on, if it is.</param>
    /// <param name="approver">Who accepted the decision, if a person did.</param>
    public static Revision Of(
        Decision decision,
        HospitalView view,
        FhirContract contract,
        BookingNotes notes,
        string? hold,
        string? approver
    ) => new RevisionBuilder(view, contract, notes).Build(new AppointmentMoves(view, decision).All(), decision, hold, approver);

    /// <summary>Tasks, Slots and Schedules for the bookings as they stand. It changes no Appointment.</summary>
    public static Revision Upkeep(
        Decision decision,
        HospitalView view,
        FhirContract contract,
        BookingNotes notes,
        string? hold
    ) => new RevisionBuilder(view, contract, notes).Build(AppointmentMoves.AsTheyStand(view), decision, hold, approver: null);

    /// <summary>
    /// Appointments as a person wants them, with their Slots and Schedules. Tasks are left to the next revision.
    /// </summary>
    public static Revision ByHand(
        IReadOnlyList<Move> moves,
        Decision decision,
        HospitalView view,
        FhirContract contract,
        BookingNotes notes,
        string person
    )
    {
        var whole = new RevisionBuilder(view, contract, notes).Build([.. moves], decision, hold: null, person);
        var transactions = whole.Transactions.Select(entries =>
            entries.Where(entry => entry.Key.Type != "Task").Select(WithConsent).ToList()
        );
        return whole with { Transactions = [.. transactions.Where(entries => entries.Count > 0)] };

        WriteEntry WithConsent(WriteEntry entry) =>
            moves.Any(move => move.Key == entry.Key && Consent.IsGivenBy(move)) ? Consent.Record(entry) : entry;
    }

    /// <summary>Notes what we are about to do, so that it is not later taken for a person's edit.</summary>
    public void Intend(BookingNotes notes)
    {
        foreach (var move in Moves)
        {
            var slots = SlotsFollowing[move.Key].ToDictionary(slot => slot.Key.Id, slot => slot.Version);
            notes.Amend(move.Key.Id, note =>
                note with
                {
                    Intended = move.To == note.Seen ? note.Intended : [.. note.Intended.TakeLast(4), move.To],
                    NeedsNewTime = note.NeedsNewTime && move.To != note.Seen,
                    FollowedItsOrder = move.File.Order.State == OrderState.Cancelled,
                    SlotsLeft = slots.Count == 0 ? note.SlotsLeft : slots,
                }
            );
        }
    }

    /// <summary>Notes what we intend, and which bookings the plan has no place for.</summary>
    public void Declare(BookingNotes notes, HospitalView view, Plan plan)
    {
        Intend(notes);
        foreach (var booked in view.Bookings.Where(booked => booked.State == BookingState.Planned))
        {
            notes.Amend(booked.Booking.Id, note => note with { IsStranded = plan.Of(booked.Case.Id) is null });
        }
    }
}
