using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Availability;

/// <summary>A session as the record or the settings give it.</summary>
/// <param name="Source">Its Appointment or Slot; null if it comes from the settings.</param>
internal sealed record ListedSession(
    TheatreId Theatre,
    Window Time,
    IReadOnlyList<SurgeonId> Surgeons,
    Codes Specialty,
    ResourceKey? Source
)
{
    public int? ReleaseMinutes { get; init; }
}

/// <summary>Finds the time in each theatre that belongs to a surgeon or a specialty.</summary>
internal sealed class SessionReader
{
    private readonly ResolvedRecord _record;
    private readonly HashSet<ResourceKey?> _sources;

    public SessionReader(ResolvedRecord record, SlotDiaries diaries)
    {
        _record = record;
        var appointments = record.Facts.All<AppointmentFact>().Select(FromAppointment);
        var slots = diaries
            .Holders.Where(record.Facts.IsTheatre)
            .SelectMany(diaries.Of, (theatre, slot) => FromSlot(slot, theatre, diaries));
        var all = appointments.Concat(slots).OfType<ListedSession>().Concat(FromSettings());
        All = [.. all.Where(session => session.Time.Overlaps(record.Horizon)).OrderBy(session => session.Time.Start)];
        _sources = [.. All.Select(session => session.Source)];
    }

    /// <summary>In order of start.</summary>
    public IReadOnlyList<ListedSession> All { get; }

    public bool Includes(AppointmentFact appointment) => _sources.Contains(appointment.Key);

    /// <param name="needed">The specialties of the cases, each of which may have several codings.</param>
    public Session ForEngine(ListedSession session, IReadOnlyDictionary<Specialty, Codes> needed)
    {
        // A session that names its surgeon is that surgeon's, and not open to the whole specialty.
        var isSpecialtys = session.Surgeons.Count == 0 || session.Source is null;
        var owning = needed.Where(specialty => isSpecialtys && specialty.Value.Matches(session.Specialty));
        var release = session.ReleaseMinutes ?? _record.Conventions.Hospital.SessionReleaseMinutes;
        return new Session(session.Time)
        {
            Surgeons = session.Surgeons,
            Specialties = [.. owning.Select(specialty => specialty.Key)],
            Owner = OwnerOf(session),
            Release = session.Time.Start - release ?? Moment.DistantFuture,
        };
    }

    public string OwnerOf(ListedSession session) =>
        session.Surgeons.Count > 0
            ? string.Join(" and ", session.Surgeons.Select(_record.Staff.NameOf))
            : $"specialty {string.Join(", ", session.Specialty.BareCodes)}";

    private ListedSession? FromAppointment(AppointmentFact appointment)
    {
        var parties = appointment.Participants.Where(party => !party.HasDeclined).Select(party => party.Actor).ToList();
        var hasPatient =
            appointment.Orders.Count > 0 || appointment.Participants.Any(party => party.Actor.Type is "Patient" or Alias.AnyType);
        if (!appointment.IsLive || hasPatient || _record.Facts.TheatreIn(appointment) is not { } theatre)
        {
            return null;
        }

        return Owned(
            new(new(theatre.Actor.Id), _record.TimeOf(appointment), Surgeons(parties), appointment.Specialty, appointment.Key)
        );
    }

    // A busy Slot is a session only if a list is booked in it. Any other is somebody's time, and holds it against us.
    private ListedSession? FromSlot(SlotFact slot, ResourceKey theatre, SlotDiaries diaries)
    {
        var booked = slot.IsTaken ? diaries.BookingsIn(slot, theatre).ToList() : [];
        var isOneBookings = booked is [var only] && slot.Time.Minutes <= _record.TimeOf(only).Minutes * 2;
        var isSession =
            slot.Status == SlotStatus.Free || (slot.Status != SlotStatus.BusyUnavailable && booked.Count > 0 && !isOneBookings);
        if (!isSession)
        {
            return null;
        }

        var schedule = _record.Facts.Find<ScheduleFact>(slot.Schedule)!;
        var stated = Surgeons(schedule.Actors);
        var specialty = slot.Specialty.IsEmpty ? schedule.Specialty : slot.Specialty;
        var listed = booked.SelectMany(booking => booking.Participants).Select(party => party.Actor);
        var surgeons = stated.Count > 0 || !specialty.IsEmpty ? stated : Surgeons(listed);
        return Owned(new(new(theatre.Id), slot.Time, surgeons, specialty, slot.Key));
    }

    private IEnumerable<ListedSession> FromSettings() =>
        from session in _record.Conventions.Sessions
        let surgeons = HospitalSettings.IdsIn(session.Settings.Surgeons).Select(id => new SurgeonId(id)).ToList()
        let theatre = new TheatreId(session.Settings.Theatre.Split('/')[^1])
        from time in _record.TimesOf([session.Hours])
        select new ListedSession(theatre, time, surgeons, Codes.Parse(session.Settings.Specialties), Source: null)
        {
            ReleaseMinutes = session.Settings.ReleaseMinutes,
        };

    private static ListedSession? Owned(ListedSession session) =>
        session.Surgeons.Count > 0 || !session.Specialty.IsEmpty ? session : null;

    private List<SurgeonId> Surgeons(IEnumerable<ResourceKey> actors) =>
        [
            .. actors
                .Select(_record.Staff.PersonOf)
                .OfType<SurgeonId>()
                .Where(person => _record.Staff.IsSurgeon(person) || _record.Staff.IsKnownOnlyFromBookings(person))
                .Distinct(),
        ];
}
