using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Identity;

/// <summary>The record at one moment, with every name resolved: one key for each person, place and case.</summary>
internal sealed class ResolvedRecord
{
    private readonly Dictionary<(DateOnly, TimeOnly), Moment> _clock = [];

    /// <param name="asRead">It is left as it is.</param>
    /// <param name="lookAhead">The minutes from now to the end of the <see cref="Horizon"/>.</param>
    public ResolvedRecord(FactSet asRead, Conventions conventions, Moment now, int lookAhead = Conventions.LookAhead)
    {
        Facts = new FactSet(asRead);
        Identities.Resolve(Facts);
        Sites = Sites.Settle(Facts, conventions);
        OrderChains.Merge(Facts);
        Staff = new Staff(Facts, conventions, Sites, now);
        Conventions = conventions;
        Now = now;
        Horizon = new(now - Conventions.Day, now + lookAhead);
    }

    public FactSet Facts { get; }

    public Conventions Conventions { get; }

    public Moment Now { get; }

    public Sites Sites { get; }

    public Staff Staff { get; }

    /// <summary>The time for which rosters and commitments are worked out.</summary>
    public Window Horizon { get; }

    /// <summary>The dated times of a weekly pattern, within the <see cref="Horizon"/>.</summary>
    public IEnumerable<Window> TimesOf(IEnumerable<WeeklyHours> pattern) =>
        pattern.SelectMany(hours => hours.During(Horizon, At, Conventions.Calendar));

    /// <summary>The time that an Appointment takes, at the usual length if it gives none.</summary>
    public Window TimeOf(AppointmentFact appointment) =>
        new(appointment.Start!.Value, appointment.End ?? appointment.Start.Value + Conventions.Hospital.DefaultMinutes);

    /// <summary>The Locations that the settings give for wards, each with the beds that it stands for.</summary>
    public IEnumerable<(ResourceKey Location, ResourceId Beds)> WardLocations() =>
        from ward in Conventions.Wards
        from location in ward.Locations
        select (location, ward.Id.At(Sites.PoolFor(Sites.Of([location]).Cast<SiteId?>().FirstOrDefault())));

    // Hundreds of people share a few times of day, and the time zone's rules are slow to apply.
    private Moment At(DateOnly date, TimeOnly time) =>
        _clock.TryGetValue((date, time), out var known) ? known : _clock[(date, time)] = Conventions.Calendar.At(date, time);
}
