using System.Runtime.CompilerServices;

namespace Scsp.Core.Foresight;

/// <summary>
/// How many emergencies are expected to miss their deadlines if one theatre or surgeon is not to be had for some time. Times are
/// minutes since 1970.
/// </summary>
internal sealed class Exposure
{
    public const int StepMinutes = 15;

    /// <summary>A day and two hours.</summary>
    public const int Steps = 104;

    private readonly int _from;
    private readonly double[] _soFar = new double[Steps + 1];

    /// <param name="perMinute">For each step.</param>
    public Exposure(int from, double[] perMinute)
    {
        _from = from;
        for (var step = 0; step < Steps; step++)
        {
            _soFar[step + 1] = _soFar[step] + (perMinute[step] * StepMinutes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int start, int end) => end <= start ? 0 : Until(end) - Until(start);

    // Past the last step the mean goes on, or putting a case off would pass for a way to be rid of its risk.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Until(int time)
    {
        var steps = Math.Max(0, time - _from) / (double)StepMinutes;
        var whole = (int)steps;
        return whole >= Steps ? _soFar[Steps] * steps / Steps : double.Lerp(_soFar[whole], _soFar[whole + 1], steps - whole);
    }
}
