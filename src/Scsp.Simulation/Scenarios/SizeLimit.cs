namespace Scsp.Simulation.Scenarios;

/// <summary>The largest scenario that is read or generated.</summary>
internal static class SizeLimit
{
    public const int Days = 366;
    public const int Rooms = 1_000;
    public const int Surgeons = 5_000;
    public const int Specialties = 1_000;
    public const int Cases = 100_000;
    public const int Shifts = 10 * Days;

    /// <summary>Anaesthetists, devices, or the beds of one ward.</summary>
    public const int Resources = 5_000;

    public const int DevicesOfCase = 5;

    /// <summary>Those on one case besides its surgeon.</summary>
    public const int Team = 20;

    /// <summary>Any one stay in a bed: thirty days, in minutes.</summary>
    public const int Stay = 30 * Scenario.MinutesPerDay;

    /// <summary>Any time, and any length of notice or deadline: two years, in minutes.</summary>
    public const int Time = 2 * Days * Scenario.MinutesPerDay;

    /// <summary>Any one surgery: a week, in minutes.</summary>
    public const int Duration = 7 * Scenario.MinutesPerDay;

    public const int DueDay = 36_500;
}
