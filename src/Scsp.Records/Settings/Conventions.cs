using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Settings;

/// <summary>How one hospital records its surgery and runs its theatres: its settings, checked and ready for use.</summary>
internal class Conventions(CodeSettings codes, HospitalSettings hospital, LimitSettings limits, BookingSettings bookings)
{
    /// <summary>How far back we read, in minutes: enough for yesterday's lists and for surgery across midnight.</summary>
    public const int LookBack = 2 * Day;

    /// <summary>How far ahead rosters and commitments are worked out, and so how far ahead a case can be placed.</summary>
    public const int LookAhead = 9 * Day;

    public const int Day = 24 * 60;

    public HospitalSettings Hospital => hospital;

    public LimitSettings Limits => limits;

    public BookingSettings Bookings => bookings;

    public HospitalCalendar Calendar { get; } = hospital.Calendar();

    public Codes Theatre { get; } = Codes.Parse(codes.Theatre);

    public Codes Surgery { get; } = Codes.Parse(codes.Surgery);

    public Codes Surgeon { get; } = Codes.Parse(codes.Surgeon);

    public Codes Doctor { get; } = Codes.Parse(codes.Doctor);

    public Codes Anaesthetics { get; } = Codes.Parse(codes.Anaesthetics);

    public Codes OutOfUse { get; } = Codes.Parse(codes.OutOfUse);

    public Codes Anaesthetist { get; } = Codes.Parse(codes.Anaesthetist);

    public Codes NoAnaesthetist { get; } = Codes.Parse(limits.ScheduleAnaesthetists ? codes.NoAnaesthetist : "");

    public Codes IntensiveCare { get; } = Codes.Parse(WardsOf(limits).Exists(IsIntensiveCare) ? codes.IntensiveCare : "");

    public Codes Early { get; } = Codes.Parse(limits.EarlyCodes);

    public Codes Infectious { get; } = Codes.Parse(limits.InfectiousCodes);

    public IReadOnlySet<string> TheatreIds { get; } = HospitalSettings.IdsIn(hospital.Theatres);

    public IReadOnlySet<string> SiteIds { get; } = HospitalSettings.IdsIn(hospital.Sites);

    /// <summary>The sessions that the settings give.</summary>
    public IReadOnlyList<(SessionSettings Settings, WeeklyHours Hours)> Sessions { get; } =
    [.. hospital.Sessions.Select(session => (session.Value, session.Value.Hours(session.Key, hospital)))];

    /// <summary>The wards that have beds set, at any site.</summary>
    public IReadOnlyList<Ward> Wards { get; } = WardsOf(limits);

    private List<StaffingLevel> Staffing { get; } = LimitSettings.Staffing(limits.StaffedTheatres);

    private Dictionary<string, List<StaffingLevel>> SiteStaffing { get; } =
        limits
            .SiteLimits.Where(site => site.Value.StaffedTheatres is not null)
            .ToDictionary(site => site.Key, site => LimitSettings.Staffing(site.Value.StaffedTheatres!));

    /// <summary>Whether the settings name a Location as one of our theatres.</summary>
    public bool Names(ResourceKey place) => TheatreIds.Contains(place.Id);

    /// <summary>Empty if any number of theatres may run.</summary>
    public IReadOnlyList<StaffingLevel> StaffingAt(SiteId? site) => SiteStaffing.GetValueOrDefault($"{site}", Staffing);

    public int? RecoveryBedsAt(SiteId? site) =>
        limits.SiteLimits.GetValueOrDefault($"{site}")?.RecoveryBeds ?? limits.RecoveryBeds;

    public int? IntensiveCareBedsAt(SiteId? site) =>
        limits.SiteLimits.GetValueOrDefault($"{site}")?.IntensiveCareBeds ?? limits.IntensiveCareBeds;

    /// <summary>The keys of <c>Hospital:Equipment</c> that some codes name.</summary>
    public IEnumerable<string> EquipmentAmong(Codes codes) =>
        limits.Equipment.Keys.Where(type => codes.BareCodes.Contains(type, StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether a code in an order's detail is one that we act on.</summary>
    public bool Heeds(Codes detail) =>
        Array.Exists([NoAnaesthetist, IntensiveCare, Early, Infectious], detail.Matches) || EquipmentAmong(detail).Any();

    private static bool IsIntensiveCare(Ward ward) => ward.Id == ResourceId.IntensiveCareBeds;

    private static List<Ward> WardsOf(LimitSettings limits)
    {
        List<Ward> wards = [];
        var sites = limits.SiteLimits.Values;
        if (limits.RecoveryBeds is not null || sites.Any(site => site.RecoveryBeds is not null))
        {
            wards.Add(new Ward(ResourceId.RecoveryBeds, Locations(limits.RecoveryLocation)));
        }

        if (limits.IntensiveCareBeds is not null || sites.Any(site => site.IntensiveCareBeds is not null))
        {
            wards.Add(new Ward(ResourceId.IntensiveCareBeds, Locations(limits.IntensiveCareLocation)));
        }

        return wards;

        static List<ResourceKey> Locations(string? ids) =>
            [.. HospitalSettings.IdsIn(ids).Select(id => new ResourceKey("Location", id))];
    }
}

/// <summary>Recovery, or intensive care.</summary>
/// <param name="Locations">Those that the hospital has given for it.</param>
internal sealed record Ward(ResourceId Id, IReadOnlyList<ResourceKey> Locations);
