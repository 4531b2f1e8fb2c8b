using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Writing;

/// <summary>Keeps our Schedules and Slots in step with the bookings, by comparing what should be with what is.</summary>
internal sealed class ListEntries(HospitalView view, SlotChanges bookings)
{
    private readonly FactSet _facts = view.Record.Facts;
    private readonly Snapshot _snapshot = view.Snapshot;
    private readonly HospitalCalendar _calendar = view.Snapshot.Hospital.Calendar;

    private readonly Dictionary<string, Fact> _ours = view
        .Record.Facts.All<Fact>()
        .Where(fact => fact is SlotFact or ScheduleFact && fact.OurId is not null)
        .OrderBy(fact => fact.Key.Id, StringComparer.Ordinal)
        .DistinctBy(fact => fact.OurId)
        .ToDictionary(fact => fact.OurId!);

    private readonly HashSet<ResourceKey> _claimed = [];
    private readonly Dictionary<string, (ResourceKey Theatre, Window Horizon)> _lists = [];

    /// <summary>The Slot that a booking should name, and the entry that makes it right, if it is not.</summary>
    public (ResourceKey? Slot, WriteEntry? Entry) SlotFor(Move move)
    {
        var id = StableId.Of("slot", move.Key.Id);
        var slot = OursAmong(move.From?.Appointment.Slots ?? []) ?? _ours.GetValueOrDefault(id) as SlotFact;
        if (slot is not null)
        {
            _claimed.Add(slot.Key);
        }

        if (!move.HoldsTime || move.To.Theatre is not { } theatre)
        {
            return (null, slot is null ? null : Free(slot));
        }

        var schedule = Extend(new ResourceKey("Location", theatre.Value), move.Time);
        var firstGiven = move.From is { Appointment.IsLive: true, Note: { } note } ? note.FirstGiven : move.To.Start;
        var wanted = new SlotFact(schedule, SlotStatus.Busy, move.Time, firstGiven);
        var isRight =
            slot is { Status: SlotStatus.Busy }
            && (slot.Schedule, slot.Time, slot.FirstGiven) == (schedule, move.Time, firstGiven);
        var entry = isRight ? null : Write(slot?.OurId ?? id, slot, wanted);
        return (slot?.Key ?? entry!.Key, entry);
    }

    /// <summary>
    /// Frees the Slots that nothing holds any more. To be called after every booking has had its <see cref="SlotFor"/>.
    /// </summary>
    /// <param name="moved">The Appointments that have.</param>
    public List<WriteEntry> FreeTheRest(IReadOnlySet<ResourceKey> moved)
    {
        var untouched = _facts.All<AppointmentFact>()
            .Where(appointment =>
                !moved.Contains(appointment.Key) && (appointment.IsLive || appointment.Status == AppointmentStatus.Fulfilled)
            );
        var unreadable = _facts.All<SetAside>().Where(aside => aside.Key.Type == "Appointment").Select(aside => aside.Mentions);
        foreach (var named in untouched.Select(appointment => appointment.Slots).Concat(unreadable))
        {
            if (OursAmong(named) is not { Status: SlotStatus.Busy } held)
            {
                continue;
            }

            _claimed.Add(held.Key);
            if (_facts.Find<ScheduleFact>(held.Schedule) is { Actors: [var theatre, ..] })
            {
                Extend(theatre, held.Time);
            }
        }

        return
        [
            .. _ours
                .Values.OfType<SlotFact>()
                .Where(slot => !_claimed.Contains(slot.Key) && slot.Time.End > _snapshot.Now - Conventions.Day)
                .Select(Free)
                .OfType<WriteEntry>(),
        ];
    }

    /// <summary>One Schedule for each theatre and day in use. To be called last.</summary>
    public List<WriteEntry> Schedules()
    {
        // Only part of an earlier day is still mirrored, so its list is left as it stood.
        var yesterday = _calendar.At(_calendar.DateOf(_snapshot.Now).AddDays(-1), TimeOnly.MinValue);
        var inUse =
            from list in _lists
            let schedule = _ours.GetValueOrDefault(list.Key) as ScheduleFact
            where
                schedule is null
                || ((!schedule.IsActive || schedule.Horizon != list.Value.Horizon) && list.Value.Horizon.Start >= yesterday)
            select Write(list.Key, schedule, list.Value.Theatre, list.Value.Horizon, isActive: true);
        var emptied =
            from schedule in _ours.Values.OfType<ScheduleFact>()
            where
                schedule is { IsActive: true, Actors.Count: > 0 }
                && schedule.Horizon?.Start >= yesterday
                && !_lists.ContainsKey(schedule.OurId!)
            select Write(schedule.OurId!, schedule, schedule.Actors[0], schedule.Horizon!.Value, isActive: false);
        return [.. inUse, .. emptied];
    }

    private SlotFact? OursAmong(IEnumerable<ResourceKey> slots) =>
        slots.Select(_facts.Find<SlotFact>).FirstOrDefault(slot => slot?.OurId is not null && !_claimed.Contains(slot.Key));

    private ResourceKey Extend(ResourceKey theatre, Window time)
    {
        var id = StableId.Of("list", theatre.Id, $"{_calendar.DateOf(time.Start):O}");
        var sofar = _lists.TryGetValue(id, out var list) ? list.Horizon : time;
        _lists[id] = (theatre, new Window(Moment.Min(sofar.Start, time.Start), Moment.Max(sofar.End, time.End)));
        return _ours.GetValueOrDefault(id)?.Key ?? new ResourceKey("Schedule", id);
    }

    // A Slot that another booking lies over must not offer the theatre as free, so it is withdrawn.
    private WriteEntry? Free(SlotFact slot)
    {
        var theatres = _facts.Find<ScheduleFact>(slot.Schedule)?.Actors ?? [];
        var status = theatres.Any(theatre => bookings.IsBooked(theatre, slot.Time)) ? SlotStatus.EnteredInError : SlotStatus.Free;
        var isOutdated = slot.Status is SlotStatus.Busy or SlotStatus.Free && slot.Status != status;
        return isOutdated ? Write(slot.OurId!, slot, slot with { Status = status }) : null;
    }

    private WriteEntry Write(string id, SlotFact? replaces, SlotFact slot) =>
        WriteEntry.Ours(
            id,
            replaces,
            new Slot
            {
                Meta = new Meta { Profile = [Naming.Definition("scsp-slot")] },
                Extension =
                [
                    new Extension(
                        Naming.Definition("first-given"),
                        new Instant(_calendar.Local(slot.FirstGiven ?? slot.Time.Start))
                    ),
                ],
                Schedule = new ResourceReference(slot.Schedule.ToString()),
                Status = slot.Status.As<Slot.SlotStatus>(),
                Start = _calendar.Local(slot.Time.Start),
                End = _calendar.Local(slot.Time.End),
            }
        );

    private WriteEntry Write(string id, ScheduleFact? replaces, ResourceKey theatre, Window horizon, bool isActive) =>
        WriteEntry.Ours(
            id,
            replaces,
            new Schedule
            {
                Meta = new Meta { Profile = [Naming.Definition("scsp-schedule")] },
                Active = isActive,
                Actor = [new ResourceReference(theatre.ToString(), _snapshot.Hospital.NameOf(new TheatreId(theatre.Id)))],
                PlanningHorizon = new Period(
                    new FhirDateTime(_calendar.Local(horizon.Start)),
                    new FhirDateTime(_calendar.Local(horizon.End))
                ),
            }
        );
}
