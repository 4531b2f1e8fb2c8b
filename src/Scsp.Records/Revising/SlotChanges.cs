using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Revising;

/// <summary>What one of the EHR's own Slots is to become.</summary>
/// <param name="IsHeldByUs">It is busy only because surgery is booked in it, and we free it when none is.</param>
internal sealed record SlotChange(SlotFact Slot, Window Time, bool IsBusy, bool IsHeldByUs = false);

/// <summary>
/// Keeps the EHR's own Slots true as bookings move. One that was made for a booking goes with it. Any other is given back when
/// the booking leaves it, and one that is free is taken while a booking of our placing lies over it.
/// </summary>
internal sealed class SlotChanges
{
    private readonly FactSet _facts;
    private readonly SlotDiaries _diaries;
    private readonly ILookup<ResourceKey, Stay> _stays;
    private readonly ILookup<ResourceKey, ResourceKey> _namedBy;
    private readonly Moment _now;

    /// <param name="moves">Any booking that is not among them stays where it is.</param>
    public SlotChanges(HospitalView view, IReadOnlyList<Move> moves)
    {
        _facts = view.Record.Facts;
        _diaries = new SlotDiaries(view.Record);
        _now = view.Snapshot.Now;
        var moved = moves.Select(move => move.Key).ToHashSet();
        var others = view.Bookings.Where(booked => !moved.Contains(booked.Appointment.Key)).Select(AppointmentMoves.Stays);
        _stays = moves
            .Concat(others)
            .Where(move => move.HoldsTime)
            .SelectMany(HoldersOf, (move, holder) => (holder, Stay: new Stay(move.Key, move.Time, IsOurPlacing(move))))
            .ToLookup(entry => entry.holder, entry => entry.Stay);
        _namedBy = _facts
            .All<AppointmentFact>()
            .Where(appointment => appointment.HoldsTime)
            .SelectMany(appointment => appointment.Slots, (appointment, slot) => (slot, appointment.Key))
            .ToLookup(entry => entry.slot, entry => entry.Key);
    }

    /// <summary>Whether any booking will hold a theatre or person during some time.</summary>
    public bool IsBooked(ResourceKey holder, Window time) => _stays[holder].Any(stay => stay.Time.Overlaps(time));

    /// <summary>What follows from one move for the Slots that its booking names, and which of those it no longer names.</summary>
    public (List<SlotChange> Changes, List<ResourceKey> Dropped) Following(Move move)
    {
        (List<SlotChange> Changes, List<ResourceKey> Dropped) result = ([], []);
        if (move.From is not { Appointment.IsLive: true } from || (move.HoldsTime && !move.IsRelocated))
        {
            return result;
        }

        var madeToMeasure = _diaries.MadeToMeasure(from.Appointment).Where(slot => !IsInAGrid(slot)).ToList();
        var holders = HoldersOf(move).ToList();
        var theirSlots = from
            .Appointment.Slots.Select(_facts.Find<SlotFact>)
            .OfType<SlotFact>()
            .Where(slot => slot is { OurId: null, IsTaken: true });
        foreach (var slot in theirSlots)
        {
            var isShared = _namedBy[slot.Key].Any(other => other != move.Key);
            var keepsItsHolder = move.HoldsTime && _diaries.HoldersOf(slot).All(holders.Contains);
            if (keepsItsHolder && !isShared && madeToMeasure.Contains(slot))
            {
                var time = Shifted(slot.Time, new Window(from.Start, from.Appointment.End ?? move.Time.End), move.Time);
                result.Changes.AddRange(time == slot.Time ? [] : [new SlotChange(slot, time, IsBusy: true)]);
            }
            else if (!keepsItsHolder || !slot.Time.Overlaps(move.Time))
            {
                var isStillNeeded = _diaries.HoldersOf(slot).Any(holder => IsBooked(holder, slot.Time));
                result.Changes.AddRange(
                    isShared ? [] : [new SlotChange(slot, slot.Time, isStillNeeded, IsHeldByUs: isStillNeeded)]
                );
                result.Dropped.Add(slot.Key);
            }
        }

        return result;
    }

    /// <summary>
    /// The free Slots that a booking of our placing lies over, and those that we took and no booking needs any more.
    /// </summary>
    public IEnumerable<SlotChange> TakenAndGivenBack() =>
        from slot in _diaries.Holders.SelectMany(_diaries.Of).DistinctBy(slot => slot.Key)
        where slot.Status == SlotStatus.Free && slot.Time.End > _now
        let within = _diaries.HoldersOf(slot).SelectMany(holder => _stays[holder]).Where(stay => stay.Time.Overlaps(slot.Time))
        let isNeeded = within.Any(stay => stay.IsOurPlacing || slot.IsHeldByUs)
        where isNeeded != slot.IsHeldByUs
        select new SlotChange(slot, slot.Time, isNeeded, isNeeded);

    // A buffer before the surgery keeps to its start, and one after it to its end.
    private static Window Shifted(Window slot, Window before, Window after)
    {
        Moment Shift(Moment edge) => edge < before.End ? edge + (after.Start - before.Start) : edge + (after.End - before.End);

        return new Window(Shift(slot.Start), Shift(slot.End));
    }

    private static bool IsOurPlacing(Move move) =>
        move.IsRelocated || move.From is { Appointment.OurId: not null } || move.From?.Note?.Chosen != move.To;

    private static IEnumerable<ResourceKey> HoldersOf(Move move)
    {
        var people = move.To.Surgeon is { } surgeon ? move.Case.Team.Append(surgeon) : move.Case.Team;
        var resources = move.Resources.Select(id => id.Value.Split('/', 2)).Select(parts => new ResourceKey(parts[0], parts[^1]));
        ResourceKey[] theatre = move.To.Theatre is { } room ? [new("Location", room.Value)] : [];
        return [.. theatre, .. people.Select(Staff.KeyOf), .. resources];
    }

    // Moving one Slot of a grid would lay it over its neighbours.
    private bool IsInAGrid(SlotFact slot)
    {
        var around = new Window(slot.Time.Start - (Conventions.Day / 2), slot.Time.End + (Conventions.Day / 2));
        var diary = _diaries.HoldersOf(slot).Take(1).SelectMany(_diaries.Of);
        return diary.Any(other =>
            other.Schedule == slot.Schedule && other.Status == SlotStatus.Free && other.Time.Overlaps(around)
        );
    }

    private sealed record Stay(ResourceKey Booking, Window Time, bool IsOurPlacing);
}
