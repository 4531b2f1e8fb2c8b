using MathNet.Numerics.Distributions;
using Scsp.Core;

namespace Scsp.Simulation.Generation;

/// <summary>Samples by inversion from <see cref="SeededRandom"/>, so that a seed outlives any library's own generator.</summary>
internal static class Draws
{
    public static bool Chance(this SeededRandom random, double probability) => random.NextDouble() < probability;

    public static double Exponential(this SeededRandom random, double mean) => -mean * Math.Log(1 - random.NextDouble());

    /// <summary>With a given mean, rather than a given mu.</summary>
    public static double Lognormal(this SeededRandom random, double mean, double sigma) =>
        mean * Math.Exp((sigma * Normal.InvCDF(0, 1, Math.Max(random.NextDouble(), 1e-12))) - (sigma * sigma / 2));

    /// <summary>The events of a Poisson process on [0, 1), in order.</summary>
    public static List<double> PoissonEvents(this SeededRandom random, double expected)
    {
        List<double> events = [];
        for (var time = random.Exponential(1); time < expected; time += random.Exponential(1))
        {
            events.Add(time / expected);
        }

        return events;
    }

    public static T Weighted<T>(this SeededRandom random, IReadOnlyList<T> choices, Func<T, double> weight)
    {
        var rest = random.NextDouble() * choices.Sum(weight);
        return choices.FirstOrDefault(choice => (rest -= weight(choice)) < 0, choices[^1]);
    }

    public static List<T> Shuffled<T>(this SeededRandom random, IEnumerable<T> items) =>
        [.. items.OrderBy(_ => random.NextDouble())];
}
