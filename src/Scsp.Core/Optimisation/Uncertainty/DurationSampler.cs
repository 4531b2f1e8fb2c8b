using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Uncertainty;

/// <summary>
/// Samples lognormal durations. Each case gets 64 evenly spaced quantiles, in an order that depends only on its id. So a case
/// has the same luck in every plan and every update, and plans differ in cost only because they differ.
/// </summary>
internal sealed class DurationSampler
{
    /// <summary>Past this many sigmas the estimate was plainly wrong, and what remains is judged as if it were here.</summary>
    private const double MostSurprise = 4;

    private static readonly double[] Quantiles =
    [
        .. Enumerable.Range(0, Samples.Count).Select(index => Normal.Exceeded(Chance(index))),
    ];

    private (double Spread, double[] Factors) _last = (double.NaN, []);

    /// <summary>By how much a case takes longer than expected.</summary>
    public Samples Deviation(Case @case)
    {
        if (_last.Spread != @case.Spread)
        {
            _last = (@case.Spread, Factors(@case.Spread));
        }

        Span<short> minutes = stackalloc short[Samples.Count];
        for (var index = 0; index < minutes.Length; index++)
        {
            minutes[index] = Whole(@case.Duration * (_last.Factors[index] - 1));
        }

        return Shuffled(minutes, @case.Id);
    }

    /// <summary>
    /// By how much a surgery under way ends later than <see cref="Surgery.EndAsOf"/>, given that it has not ended yet.
    /// </summary>
    public static Samples Remaining(Surgery surgery, Moment now)
    {
        var sigma = surgery.Case.Spread;
        var elapsed = now - surgery.Start;
        var planned = surgery.EndAsOf(now) - surgery.Start;
        if (sigma <= 0 || surgery.Case.Duration <= 0)
        {
            return default;
        }

        var mu = Math.Log(surgery.Case.Duration) - (sigma * sigma / 2);
        var surprise = elapsed > 0 ? (Math.Log(elapsed) - mu) / sigma : double.NegativeInfinity;
        mu += Math.Max(0, surprise - MostSurprise) * sigma;
        var stillGoing = Normal.Tail(Math.Min(surprise, MostSurprise));
        Span<short> minutes = stackalloc short[Samples.Count];
        for (var index = 0; index < minutes.Length; index++)
        {
            minutes[index] = Whole(Math.Exp(mu + (sigma * Normal.Exceeded(stillGoing * Chance(index)))) - planned);
        }

        return Shuffled(minutes, surgery.Case.Id);
    }

    private static double[] Factors(double sigma) =>
        Array.ConvertAll(Quantiles, z => Math.Exp((sigma * z) - (sigma * sigma / 2)));

    private static double Chance(int index) => (index + 0.5) / Samples.Count;

    private static short Whole(double minutes) => (short)Math.Clamp(Math.Round(minutes), -Samples.Reach, Samples.Reach);

    private static Samples Shuffled(Span<short> minutes, CaseId id)
    {
        var seed = 0L;
        foreach (var letter in id.Value)
        {
            seed = (seed * 1_000_003) + letter;
        }

        var random = new SeededRandom(SeededRandom.Derive(seed, 0));
        for (var index = minutes.Length - 1; index > 0; index--)
        {
            var other = random.Next(index + 1);
            (minutes[index], minutes[other]) = (minutes[other], minutes[index]);
        }

        return new Samples(minutes);
    }
}
