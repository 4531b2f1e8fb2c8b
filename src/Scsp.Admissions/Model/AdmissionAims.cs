using System.ComponentModel.DataAnnotations;

namespace Scsp.Admissions.Model;

/// <summary>What each fault of a plan costs. The planner seeks the least total, so only the ratios matter.</summary>
internal sealed record AdmissionAims
{
    /// <summary>For the aims that count days, a patient with no date is taken to get one this long after the plan ends.</summary>
    public const int DaysBeyond = 7;

    /// <summary>Over this many days before the due date, the cost of a day's wait rises evenly from nothing.</summary>
    public const int DaysOfWarning = 35;

    /// <summary>A ward whose level is lower is weighed as if it were this, or one bed too many would empty its lists.</summary>
    public const int SmallWard = 25;

    private const double Most = 1_000_000;

    /// <summary>
    /// Each day that a patient waits past their due date, and as much again for each hour of their case. Without that, a long
    /// case would be put off for short ones plan after plan.
    /// </summary>
    [Range(0, Most)]
    public double OverdueDay { get; init; } = 500;

    /// <summary>
    /// Each day that a patient waits from their due date on, and a share of that in the <see cref="DaysOfWarning"/>.
    /// A date at the last moment leaves nothing in hand for a cancellation, or for the urgent patients who are yet to come.
    /// </summary>
    [Range(0, Most)]
    public double NearlyDue { get; init; } = 100;

    /// <summary>
    /// Each day that an hour's case waits at the head of its queue, falling to nothing at the tail. It grows with the
    /// case's length, so that two short cases do not outweigh a long one whose turn it is.
    /// </summary>
    [Range(0, Most)]
    public double Turn { get; init; } = 2;

    /// <summary>Each day from when a patient is ready to the date that they are offered.</summary>
    [Range(0, Most)]
    public double DelayDay { get; init; } = 0.5;

    /// <summary>Each patient who is left without a date.</summary>
    [Range(0, Most)]
    public double LeftWaiting { get; init; } = 50;

    /// <summary>Each hour of surgery that is left without a date. This is what fills the lists.</summary>
    [Range(0, Most)]
    public double HourLeft { get; init; } = 600;

    /// <summary>Times the square of the beds by which a day is above its level, over that level.</summary>
    [Range(0, Most)]
    public double BedPeak { get; init; } = 1600;

    /// <summary>Each hour that is booked of the time that emergencies usually take.</summary>
    [Range(0, Most)]
    public double EmergencyHour { get; init; } = 2000;

    /// <summary>Each session that has a list. It gathers a few cases into one session, so that another can be released.</summary>
    [Range(0, Most)]
    public double SessionUsed { get; init; } = 20;

    /// <summary>Each session in which a surgeon operates after their first of the day.</summary>
    [Range(0, Most)]
    public double Transfer { get; init; } = 20;
}
