using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Time;

namespace Scsp.History.Replays;

/// <summary>A case in one run, beside the same case under the control.</summary>
internal sealed record MeasuredCase(PlayedCase Played, PlayedCase Control, HospitalCalendar Calendar)
{
    public bool IsEmergency => Played.Source.Logged.IsNonElective;

    /// <summary>From the start of setup to the end of clean-up; empty if it was never treated.</summary>
    public Window Held =>
        Played.Start is { } start ? new(start - Played.Case.Setup, Played.End!.Value + Played.Case.Cleanup) : default;

    public int MinutesInHours => Played.NeededExtraTeam ? 0 : Calendar.OpenMinutes(Held);

    public int MinutesAfterControl => Math.Max(0, Played.Start - Control.Start ?? 0);

    public int MinutesAfterBooking => IsEmergency ? 0 : Math.Max(0, Played.Start - Played.Source.Booking.Start ?? 0);
}

/// <summary>One figure of a run. It is a sum over cases, so it can be had for each day.</summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Unit">Empty for a count.</param>
internal sealed record ReplayMeasure(string Key, string Title, string Unit, Func<MeasuredCase, double> Of)
{
    public static ReplayMeasure Overtime { get; } =
        Hours("overtimeHours", "Overtime", @case => @case.Held.Minutes - @case.MinutesInHours);

    public static ReplayMeasure Utilisation { get; } = Hours("utilisationHours", "Utilisation", @case => @case.MinutesInHours);

    public static ReplayMeasure PatientWait { get; } =
        Hours("waitPastBookingHours", "Electives' wait past the time first booked", @case => @case.MinutesAfterBooking);

    public static ReplayMeasure ElectiveDelay { get; } =
        Hours("electiveDelayAddedHours", "Delay added to electives", @case => @case.IsEmergency ? 0 : @case.MinutesAfterControl);

    public static ReplayMeasure EmergencyDelay { get; } =
        Hours("emergencyDelayAddedHours", "Delay added to emergencies", @case =>
            @case.IsEmergency ? @case.MinutesAfterControl : 0
        );

    public static ReplayMeasure Treated { get; } =
        Count("patientsTreated", "Patients treated", @case => @case.Played.Start is not null);

    public static ReplayMeasure Untreated { get; } = Count("untreated", "Left untreated", @case => @case.Played.Start is null);

    public static ReplayMeasure Reassignments { get; } =
        new("reassignments", "Moves to another theatre", "", @case => @case.Played.Reassignments) { IsOfPlans = true };

    public static ReplayMeasure Retimings { get; } =
        new("retimings", $"Changes of time by {Pricing.RetimingMinutes} min or more", "", @case => @case.Played.Retimings)
        {
            IsOfPlans = true,
        };

    public static ReplayMeasure MissedDeadlines { get; } =
        Count("missedDeadlines", "Emergencies past their deadline", @case =>
            @case.IsEmergency && @case.Played.Source.Logged.Deadline is not null && !(@case.Played.Start <= @case.Played.Case.Due)
        );

    public static ReplayMeasure ExtraTeams { get; } =
        Count("extraTeams", "Emergencies that needed a further team", @case => @case.Played.NeededExtraTeam);

    /// <summary>It counts changes of plan, which a log does not show.</summary>
    public bool IsOfPlans { get; private init; }

    /// <summary>"Overtime (h)".</summary>
    public string Heading => Unit.Length == 0 ? Title : $"{Title} ({Unit})";

    /// <summary>The mean over so many emergencies, to which each adds its share.</summary>
    public static ReplayMeasure EmergencyWait(int emergencies) =>
        Hours("nonElectiveWaitHours", "Emergencies' mean wait", @case =>
            @case.IsEmergency ? (@case.Played.Start - @case.Played.Case.Listed ?? 0) / (double)emergencies : 0
        );

    public string Format(double value) => Unit.Length == 0 ? $"{value:N0}" : $"{value:N1}";

    private static ReplayMeasure Hours(string key, string title, Func<MeasuredCase, double> minutes) =>
        new(key, title, "h", @case => minutes(@case) / 60);

    private static ReplayMeasure Count(string key, string title, Func<MeasuredCase, bool> counts) =>
        new(key, title, "", @case => counts(@case) ? 1 : 0);
}
