namespace Scsp.Core.Durations;

/// <summary>All that an estimate may rest on. It is known before surgery begins, and any of it may be missing.</summary>
internal sealed record CaseTraits
{
    /// <summary>No case, booked or real, is believed to be longer: a day.</summary>
    public const int LongestMinutes = 24 * 60;

    public static Wording Elective { get; } = Wording.OfNames("elective");

    public static Wording NonElective { get; } = Wording.OfNames("non-elective");

    public Wording Procedure { get; init; }

    public Wording ProcedureCodes { get; init; }

    public Wording Surgeon { get; init; }

    public Wording Specialty { get; init; }

    /// <summary><see cref="Elective"/>, <see cref="NonElective"/>, or a hospital's own word.</summary>
    public Wording Urgency { get; init; }

    /// <summary>
    /// The minutes that people at the hospital allowed, and never a length of ours. One that cannot be right is no length.
    /// </summary>
    public int? Booked
    {
        get;
        init => field = value is > 0 and <= LongestMinutes ? value : null;
    }

    /// <summary>It comes from the EHR rather than a log, which may time a case between other events.</summary>
    public bool IsLive { get; init; }
}

/// <summary>A finished case.</summary>
/// <param name="Minutes">What it took, from 1 to <see cref="CaseTraits.LongestMinutes"/>.</param>
/// <param name="Week">
/// From <see cref="WeekOf"/>; zero if unknown. The day is not kept, as it would help to identify the patient.
/// </param>
internal sealed record PastCase(CaseTraits Traits, int Minutes, int Week = 0)
{
    public static int WeekOf(DateOnly? date) => date?.DayNumber / 7 ?? 0;
}

/// <summary>How long a case will take.</summary>
/// <param name="Median">The guess with the least absolute error.</param>
/// <param name="Mean">What a list must allow for.</param>
/// <param name="Sigma">Of the logarithm of the duration.</param>
internal sealed record DurationEstimate(double Median, double Mean, double Sigma)
{
    /// <summary>Eight in ten normal draws are within this many sigmas.</summary>
    internal const double Z80 = 1.2816;

    /// <summary>Enough past cases are like this one for the estimate to be worth more than a default.</summary>
    public bool IsInformed { get; init; }

    /// <summary>
    /// On past cases of this kind, which it had not learned from, <see cref="Mean"/> was clearly closer than the booked length.
    /// </summary>
    public bool BeatsBooked { get; init; }

    /// <summary>Whether a duration is inside the central 80% interval.</summary>
    public bool Covers(double minutes) => Math.Abs(Math.Log(minutes / Median)) <= Z80 * Sigma;
}
