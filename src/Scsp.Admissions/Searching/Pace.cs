using System.Diagnostics;

namespace Scsp.Admissions.Searching;

/// <summary>Holds the searches of one plan to its time limit. Until they fall well behind, it changes nothing.</summary>
internal sealed class Pace(TimeSpan? limit, CancellationToken cancellation)
{
    /// <summary>The share of the time in which no progress is expected, so that a slow start does not change the plan.</summary>
    private const double Grace = 0.25;

    /// <summary>The share of the time by which searching ends. The rest is for explaining and checking.</summary>
    private const double End = 0.97;

    private readonly long _began = Stopwatch.GetTimestamp();

    public CancellationToken Cancellation => cancellation;

    public bool HasHurried { get; private set; }

    /// <summary>The stage to do next: the one that was planned, or a later one if time is short.</summary>
    public int Next(int planned, int stages)
    {
        cancellation.ThrowIfCancellationRequested();
        var spent = Stopwatch.GetElapsedTime(_began) / limit ?? 0;
        var due = (int)(stages * Math.Clamp((spent - Grace) / (End - Grace), 0, 1));
        if (due <= planned)
        {
            return planned;
        }

        HasHurried = true;
        return due;
    }
}
