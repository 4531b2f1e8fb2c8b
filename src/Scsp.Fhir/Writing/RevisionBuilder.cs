using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>
/// Works out the resources that some moves call for, and packs them into transactions that are each safe alone.
/// </summary>
internal sealed class RevisionBuilder(HospitalView view, FhirContract contract, BookingNotes notes)
{
    private readonly Snapshot _snapshot = view.Snapshot;

    /// <param name="moves">The Appointments to look after. Any other keeps its Slot and is not touched.</param>
    public Revision Build(List<Move> moves, Decision decision, string? hold, string? approver)
    {
        var theirSlots = new SlotChanges(view, moves);
        var ourSlots = new ListEntries(view, theirSlots);
        var following = moves.ToDictionary(move => move.Key, theirSlots.Following);
        var appointments = new AppointmentEntries(view, contract);
        var entries = moves.ToDictionary(move => move.Key, EntriesOf);
        var freed = ourSlots.FreeTheRest(entries.Keys.ToHashSet());

        var changed = moves.Where(move => move.Reason is not null).OrderBy(move => move.To.Start).ToList();
        var targets = moves.Where(move => entries[move.Key].Exists(entry => entry.Key == move.Key)).Select(TargetOf).ToList();
        var provenance = targets.Count == 0 ? null : new ProvenanceDraft(_snapshot.Now, targets, decision.Responses, approver);
        List<Flag> flags = [.. decision.Flags, .. view.Flags, .. moves.Where(IsAddOnOffer).Select(CallFor)];

        var packer = new TransactionPacker(contract.Fhir.MaxTransactionEntries);
        packer.AddEach(ourSlots.Schedules().Where(IsWritable));
        packer.AddEach(freed.Where(IsWritable));
        foreach (var group in WriteOrder.Groups(changed, _snapshot))
        {
            packer.AddGroup([.. group.Select(step => step.SelectMany(move => entries[move.Key]).ToList())]);
        }

        moves.FindAll(move => move.Reason is null).ForEach(move => packer.AddGroup([entries[move.Key]]));
        var slotChanges = following.Values.SelectMany(each => each.Changes).Concat(theirSlots.TakenAndGivenBack());
        packer.AddEach(slotChanges.Select(change => SlotEntries.For(change, contract.Calendar)).Where(IsWritable));
        packer.AddEach(provenance is null ? [] : [provenance.ToEntry(contract.Calendar)]);
        packer.AddEach(new TaskEntries(view).For(flags, moves, hold).Where(IsWritable));
        packer.AddEach(new WardEntries(view).For(changed).Where(IsWritable));
        return new Revision(changed, flags, packer.Transactions, provenance)
        {
            SlotsFollowing = following
                .SelectMany(each => each.Value.Changes, (each, change) => (each.Key, change.Slot))
                .ToLookup(each => each.Key, each => each.Slot),
        };

        List<WriteEntry> EntriesOf(Move move)
        {
            var (slot, slotEntry) = ourSlots.SlotFor(move);
            var isSlotMissing = slotEntry is { Replaces: null } && !IsWritable(slotEntry);
            var appointment = appointments.For(move, isSlotMissing ? null : slot, following[move.Key].Dropped);
            return [.. new[] { slotEntry, appointment }.OfType<WriteEntry>().Where(IsWritable)];
        }
    }

    private static Target TargetOf(Move move) =>
        new(move.Key.Id, move.From?.Appointment.Version, move.To, move.Status, move.Reason ?? "Given its Slot");

    private static bool IsAddOnOffer(Move move) =>
        move is { Case.Kind: CaseKind.AddOn, Status: AppointmentStatus.Proposed, AnswerBy: null };

    // What stands for a person's word has an alias for its id, and is not in the EHR.
    private bool IsWritable(WriteEntry entry) => !entry.Key.IsAlias && !notes.IsRefused(entry.Subject.ToString(), _snapshot.Now);

    private Flag CallFor(Move offer)
    {
        var callBy = offer.To.Start - (offer.File.Order.Notice ?? 0);
        var start = offer.To.Start;
        var request =
            $"Call the patient by {_snapshot.Describe(callBy)} for surgery at {_snapshot.Describe(start)}. "
            + "Book the proposed Appointment to confirm, or cancel it to decline";
        return new Flag(FlagKind.CallAddOn, offer.Case.Id, request);
    }
}
