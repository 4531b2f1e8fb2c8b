using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;

namespace Scsp.Records.Availability;

/// <summary>The EHR's own Slots, by whose diary they are in.</summary>
internal sealed class SlotDiaries
{
    /// <summary>
    /// A Slot that a booking names and that reaches no further than this from it is a buffer for setup or cleaning.
    /// </summary>
    private const int LongestBuffer = 60;

    private readonly ResolvedRecord _record;
    private readonly ILookup<ResourceKey, SlotFact> _byHolder;
    private readonly ILookup<ResourceKey, AppointmentFact> _bookings;
    private readonly HashSet<ResourceKey> _named;
    private readonly HashSet<(string? Holder, Window Time)> _asChosen;

    /// <param name="notes">
    /// They tell where people put each booking, so that a Slot made for it there is still known as its own.
    /// </param>
    public SlotDiaries(ResolvedRecord record, BookingNotes? notes = null)
    {
        _record = record;
        _asChosen =
        [
            .. from booking in record.Facts.All<AppointmentFact>()
               let chosen = notes?.Of(booking.Key.Id)?.Chosen
               where chosen is not null && booking.Minutes is not null && !booking.IsCancelled
               from holder in new[] { chosen.Theatre?.Value, chosen.Surgeon?.Value }
               select (holder, new Window(chosen.Start, chosen.Start + booking.Minutes!.Value)),
        ];
        var facts = record.Facts;
        _byHolder = facts
            .All<SlotFact>()
            .Where(slot => slot.OurId is null && slot.Time.Overlaps(record.Horizon))
            .OrderBy(slot => slot.Time.Start)
            .SelectMany(HoldersOf, (slot, holder) => (slot, holder))
            .ToLookup(entry => entry.holder, entry => entry.slot);
        var inTheatres = facts.All<AppointmentFact>().Where(each => each.HoldsTime && facts.TheatreIn(each) is not null).ToList();
        _named = [.. inTheatres.SelectMany(booking => booking.Slots)];
        _bookings = inTheatres
            .Where(booking => booking.Patient is not null || booking.Orders.Count > 0)
            .SelectMany(HoldersOf, (booking, holder) => (booking, holder))
            .ToLookup(entry => entry.holder, entry => entry.booking);
    }

    public IEnumerable<ResourceKey> Holders => _byHolder.Select(diary => diary.Key);

    public IEnumerable<SlotFact> Of(ResourceKey holder) => _byHolder[holder];

    /// <summary>Time that is there for surgery: what is free, and what is busy with surgery itself.</summary>
    public IEnumerable<Window> Offered(ResourceKey holder) =>
        Of(holder).Where(slot => slot.Status == SlotStatus.Free || IsForSurgery(slot, holder)).Select(slot => slot.Time);

    /// <summary>Leave, maintenance and the like.</summary>
    public IEnumerable<Window> Unavailable(ResourceKey holder) =>
        Of(holder).Where(slot => slot.Status == SlotStatus.BusyUnavailable && !IsNamed(slot)).Select(slot => slot.Time);

    /// <summary>Time that is busy with something that we cannot see.</summary>
    public IEnumerable<Window> Busy(ResourceKey holder) =>
        Of(holder).Where(slot => IsBusy(slot) && !IsForSurgery(slot, holder)).Select(slot => slot.Time);

    /// <summary>Whether a booking, or a session's Appointment, names a Slot as its own.</summary>
    public bool IsNamed(SlotFact slot) => _named.Contains(slot.Key);

    /// <summary>The bookings of one theatre or person that a Slot has room for and covers.</summary>
    public IEnumerable<AppointmentFact> BookingsIn(SlotFact slot, ResourceKey holder) =>
        _bookings[holder].Where(booking => slot.Time.Contains(_record.TimeOf(booking)));

    /// <summary>
    /// The Slots that the EHR made for this booking alone: one with just its time, and any buffers beside that. The other
    /// kind is a fixed grid or a whole session, which a booking takes and gives back but which never moves.
    /// </summary>
    public IEnumerable<SlotFact> MadeToMeasure(AppointmentFact booking)
    {
        if (booking.Slots.Count == 0 || booking.Start is null)
        {
            return [];
        }

        var time = _record.TimeOf(booking);
        var reach = new Window(time.Start - LongestBuffer, time.End + LongestBuffer);
        var own = booking
            .Slots.Select(_record.Facts.Find<SlotFact>)
            .OfType<SlotFact>()
            .Where(slot => slot is { OurId: null, IsTaken: true })
            .ToList();
        return own.Exists(slot => slot.Time == time) ? own.Where(slot => reach.Contains(slot.Time)) : [];
    }

    /// <summary>Whose diary a Slot is in. A person has one key, however many roles they have.</summary>
    public IEnumerable<ResourceKey> HoldersOf(SlotFact slot) =>
        _record.Facts.Find<ScheduleFact>(slot.Schedule) is { IsActive: true, OurId: null } schedule
            ? schedule.Actors.Select(HolderOf).Distinct()
            : [];

    private static bool IsBusy(SlotFact slot) => slot.Status is SlotStatus.Busy or SlotStatus.BusyTentative;

    private bool IsForSurgery(SlotFact slot, ResourceKey holder) =>
        (slot.IsTaken && IsNamed(slot))
        || (IsBusy(slot) && (BookingsIn(slot, holder).Any() || _asChosen.Contains((holder.Id, slot.Time))));

    private IEnumerable<ResourceKey> HoldersOf(AppointmentFact booking) =>
        booking.Participants.Where(party => !party.HasDeclined).Select(party => HolderOf(party.Actor)).Distinct();

    private ResourceKey HolderOf(ResourceKey actor) => _record.Staff.PersonOf(actor) is { } person ? Staff.KeyOf(person) : actor;
}
