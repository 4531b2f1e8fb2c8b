using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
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
    /// <param name="hold">Why the brake is on, if it is.</param>
    /// <param name="approver">Who accepted the decision, if a person did.</param>
    public static Revision Of(
        Decision decision,
        HospitalView view,
        Mirror mirror,
        FhirContract contract,
        BookingNotes notes,
        string? hold,
        string? approver
    ) => Of(new AppointmentMoves(mirror.Facts, view, decision).All(), decision, view, mirror, contract, notes, hold, approver);

    /// <summary>One Appointment as a person wants it, with its Slot and Schedule. Tasks are left to the next revision.</summary>
    public static Revision ByHand(
        Move move,
        Decision decision,
        HospitalView view,
        Mirror mirror,
        FhirContract contract,
        BookingNotes notes,
        string person
    )
    {
        var whole = Of([move], decision, view, mirror, contract, notes, hold: null, person);
        var transactions = whole.Transactions.Select(entries =>
            entries.Where(entry => entry.Key.Type != "Task").Select(WithConsent).ToList()
        );
        return whole with { Transactions = [.. transactions.Where(entries => entries.Count > 0)] };

        WriteEntry WithConsent(WriteEntry entry) => entry.Key == move.Key && Consent.IsGivenBy(move) ? Consent.Record(entry) : entry;
    }

    /// <param name="moves">The Appointments to look after. Any other keeps its Slot and is not touched.</param>
    public static Revision Of(
        List<Move> moves,
        Decision decision,
        HospitalView view,
        Mirror mirror,
        FhirContract contract,
        BookingNotes notes,
        string? hold,
        string? approver
    )
    {
        var now = view.Snapshot.Now;
        var (lists, appointments) = (
            new ListEntries(mirror, contract, view.Snapshot),
            new AppointmentEntries(mirror, contract, view.Snapshot.Hospital)
        );
        bool IsWritable(WriteEntry? entry) => entry is not null && !notes.IsRefused(entry.Subject.ToString(), now);
        var entries = moves.ToDictionary(
            move => move.Key,
            move =>
            {
                var (slot, entry) = lists.SlotFor(move);
                var isSlotMissing = entry is { Replaces: null } && !IsWritable(entry);
                return new[] { entry, appointments.For(move, isSlotMissing ? null : slot) }
                    .Where(IsWritable)
                    .OfType<WriteEntry>()
                    .ToList();
            }
        );
        var freed = lists.FreeTheRest(entries.Keys.ToHashSet());

        var changed = moves.Where(move => move.Reason is not null).OrderBy(move => move.To.Start).ToList();
        List<Target> targets =
        [
            .. moves
                .Where(move => entries[move.Key].Exists(entry => entry.Key == move.Key))
                .Select(move => new Target(
                    move.Key.Id,
                    move.From?.Appointment.Version,
                    move.To,
                    move.Status,
                    move.Reason ?? "Given its Slot"
                )),
        ];
        var provenance = targets.Count == 0 ? null : new ProvenanceDraft(now, targets, decision.Responses, approver);
        List<Flag> flags =
        [
            .. decision.Flags,
            .. view.Flags,
            .. moves.Where(IsOffer).Select(offer => CallFor(offer, view.Snapshot)),
        ];

        var packer = new Packer(contract.Fhir.MaxTransactionEntries);
        packer.AddEach(lists.Schedules().Where(IsWritable));
        packer.AddEach(freed.Where(IsWritable));
        WriteOrder
            .Groups(changed)
            .ForEach(group => packer.AddGroup([.. group.Select(step => step.SelectMany(move => entries[move.Key]).ToList())]));
        moves.FindAll(move => move.Reason is null).ForEach(move => packer.AddGroup([entries[move.Key]]));
        packer.AddEach(provenance is null ? [] : [provenance.ToEntry(contract.Calendar)]);
        packer.AddEach(new TaskEntries(mirror, contract, view).For(flags, moves, hold).Where(IsWritable));
        packer.AddEach(new WardEntries(mirror, contract, view.Snapshot).For(changed).Where(IsWritable));
        return new Revision(changed, flags, packer.Transactions, provenance);
    }

    /// <summary>Notes what we are about to do, so that it is not later taken for a person's edit.</summary>
    public void Intend(BookingNotes notes)
    {
        foreach (var move in Moves)
        {
            notes.Amend(move.Key.Id, note =>
                note with
                {
                    Intended = move.To == note.Seen ? note.Intended : [.. note.Intended.TakeLast(4), move.To],
                    FollowedItsOrder = move.File.Order.State == OrderState.Cancelled,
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
            notes.Amend(booked.Appointment.Key.Id, note => note with { IsStranded = plan.Of(booked.Case.Id) is null });
        }
    }

    private static bool IsOffer(Move move) => move is { Case.Kind: CaseKind.AddOn, Status: AppointmentStatus.Proposed };

    private static Flag CallFor(Move offer, Snapshot snapshot) =>
        new(
            FlagKind.CallAddOn,
            offer.Case.Id,
            $"Call the patient by {snapshot.Describe(offer.To.Start - (offer.File.Order.Notice ?? 0))} for surgery at {snapshot.Describe(offer.To.Start)}. "
                + "Book the proposed Appointment to confirm, or cancel it to decline"
        );

    /// <summary>Fills transactions in order, splitting between groups where it can, else between steps, and within a step only if it must.</summary>
    private sealed class Packer(int limit)
    {
        public List<List<WriteEntry>> Transactions { get; } = [];

        public void AddEach(IEnumerable<WriteEntry> entries)
        {
            foreach (var entry in entries)
            {
                MakeRoom(1);
                Transactions[^1].Add(entry);
            }
        }

        public void AddGroup(List<List<WriteEntry>> steps)
        {
            MakeRoom(steps.Sum(step => step.Count));
            foreach (var step in steps)
            {
                if (step.Count <= limit)
                {
                    MakeRoom(step.Count);
                    AddEach(step);
                    continue;
                }

                // Only the Appointments of a ring must move as one.
                var appointments = step.FindAll(entry => entry.IsShared);
                AddEach(step.Except(appointments));
                MakeRoom(appointments.Count);
                AddEach(appointments);
            }
        }

        private void MakeRoom(int count)
        {
            if (count > 0 && (Transactions.Count == 0 || (Transactions[^1].Count > 0 && Transactions[^1].Count + count > limit)))
            {
                Transactions.Add([]);
            }
        }
    }
}
