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

    public Codes Anaesthetics { get; } = Codes.Parse(codes.Anaesthetics);

    public Codes OutOfUse { get; } = Codes.Parse(codes.OutOfUse);

    public Codes Anaesthetist { get; } = Codes.Parse(codes.Anaesthetist);

    public Codes NoAnaesthetist { get; } = Codes.Parse(limits.ScheduleAnaesthetists ? codes.NoAnaesthetist : "");

    public Codes IntensiveCare { get; } = Codes.Parse(limits.IntensiveCareBeds is null ? "" : codes.IntensiveCare);

    public Codes Early { get; } = Codes.Parse(limits.EarlyCodes);

    public Codes Infectious { get; } = Codes.Parse(limits.InfectiousCodes);

    public IReadOnlyList<StaffingLevel> Staffing { get; } = limits.Staffing();

    /// <summary>The wards that have beds set.</summary>
    public IReadOnlyList<Ward> Wards { get; } =
    [
        .. limits.RecoveryBeds is { } recovery ? [new(Resource.RecoveryBeds(recovery), limits.RecoveryLocation)] : (Ward[])[],
        .. limits.IntensiveCareBeds is { } beds
            ? [new(Resource.IntensiveCareBeds(beds), limits.IntensiveCareLocation)]
            : (Ward[])[],
    ];

    /// <summary>The keys of <c>Hospital:Equipment</c> that some codes name.</summary>
    public IEnumerable<string> EquipmentAmong(Codes codes) =>
        limits.Equipment.Keys.Where(type => codes.BareCodes.Contains(type, StringComparer.OrdinalIgnoreCase));

    /// <summary>Whether a code in an order's detail is one that we act on.</summary>
    public bool Heeds(Codes detail) =>
        Array.Exists([NoAnaesthetist, IntensiveCare, Early, Infectious], detail.Matches) || EquipmentAmong(detail).Any();

    public ResourceId? WardAt(ResourceKey place) =>
        Wards.FirstOrDefault(ward => place.Type == "Location" && place.Id == ward.Location)?.Beds.Id;
}

/// <param name="Location">The id of its Location, if the hospital has given one.</param>
internal sealed record Ward(Resource Beds, string? Location);
