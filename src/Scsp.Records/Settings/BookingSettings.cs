using System.ComponentModel.DataAnnotations;

namespace Scsp.Records.Settings;

/// <summary>The part of the <c>Scheduling</c> section that says how far we may go with people's bookings.</summary>
internal sealed record BookingSettings
{
    public bool AddOns { get; init; } = true;

    /// <summary>Whether estimates replace booked lengths, once they have been shown to be better.</summary>
    public bool ReplaceBookedLengths { get; init; } = true;

    /// <summary>Time allowed for calling an add-on patient, on top of their notice.</summary>
    [Range(0, 1440)]
    public int CallMinutes { get; init; } = 30;

    /// <summary>How much earlier than first told an elective may start, unless the patient has arrived.</summary>
    [Range(0, 1440)]
    public int BringForwardMinutes { get; init; } = 60;

    /// <summary>Days planned beyond today's lists, and tomorrow's once today has closed.</summary>
    [Range(0, 6)]
    public int LookAheadDays { get; init; }

    /// <summary>How long after its start a booking with no Encounter is flagged.</summary>
    [Range(1, 1440)]
    public int NotChartedMinutes { get; init; } = 15;

    /// <summary>How long past its expected end an open Encounter is believed, or the case's own length if that is more.</summary>
    [Range(0, 1440)]
    public int NotChartedHoldMinutes { get; init; } = 240;
}
