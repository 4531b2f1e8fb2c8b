using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>The distribution of the time that a list needs, by convolution over whole minutes, as far as closing.</summary>
internal sealed class BlockLoad(int openMinutes)
{
    private static readonly ConcurrentDictionary<(int Expected, double Spread), double[]> AtMost = [];

    // The chance that the list so far takes exactly so many minutes.
    private double[] _chances = [1, .. new double[openMinutes]];

    /// <summary>The chance that the list runs past closing, were a case added to it.</summary>
    public double RiskWith(ScenarioCase @case)
    {
        var atMost = Cumulative(@case);
        var room = openMinutes - @case.Setup - @case.Cleanup;
        var fits = 0.0;
        for (var used = 0; used <= room; used++)
        {
            fits += _chances[used] * atMost[room - used];
        }

        return 1 - fits;
    }

    public void Add(ScenarioCase @case)
    {
        var atMost = Cumulative(@case);
        var turnover = @case.Setup + @case.Cleanup;
        var next = new double[openMinutes + 1];
        for (var used = 0; used <= openMinutes; used++)
        {
            for (var minutes = 1; used + turnover + minutes <= openMinutes; minutes++)
            {
                next[used + turnover + minutes] += _chances[used] * (atMost[minutes] - atMost[minutes - 1]);
            }
        }

        _chances = next;
    }

    // Real durations are rounded to the minute, and are at least one.
    private static double[] Cumulative(ScenarioCase @case) =>
        AtMost.GetOrAdd((@case.Expected, Math.Max(@case.Spread, 1e-9)), Tabulate);

    private static double[] Tabulate((int Expected, double Spread) key) =>
        [
            0,
            .. Enumerable
                .Range(1, Scenario.MinutesPerDay)
                .Select(minutes =>
                    LogNormal.CDF(Math.Log(key.Expected) - (key.Spread * key.Spread / 2), key.Spread, minutes + 0.5)
                ),
        ];
}
