using Scsp.Core.Durations;

namespace Scsp.Core.Tests.Durations;

public class DurationEstimatorTests
{
    private readonly SeededRandom _random = new(7);

    [Fact]
    public void With_no_past_cases_there_is_no_estimate() => Assert.Null(new DurationEstimator([]).Estimate(Traits("hernia")));

    [Fact]
    public void One_case_gives_its_own_length_with_the_usual_spread_and_is_not_trusted()
    {
        var estimate = new DurationEstimator([new(Traits("hernia", booked: 60), 100)]).Estimate(Traits("hernia", booked: 60))!;
        Assert.Equal(100, estimate.Median, 0.5);
        Assert.InRange(estimate.Sigma, 0.25, 0.35);
        Assert.Equal((false, false), (estimate.IsInformed, estimate.BeatsBooked));
    }

    [Fact]
    public void It_recovers_each_procedures_median_mean_and_sigma()
    {
        var estimator = new DurationEstimator([
            .. Cases(1500, Traits("cataract"), 30, 0.15),
            .. Cases(1500, Traits("laparotomy"), 200, 0.5),
        ]);
        var (steady, wild) = (estimator.Estimate(Traits("cataract"))!, estimator.Estimate(Traits("laparotomy"))!);
        Assert.Equal(30, steady.Median, 1.0);
        Assert.Equal(0.15, steady.Sigma, 0.02);
        Assert.Equal(200, wild.Median, 8.0);
        Assert.Equal(200 * Math.Exp(0.125), wild.Mean, 10.0);
        Assert.Equal(0.5, wild.Sigma, 0.04);
        Assert.InRange(Cases(2000, Traits("laparotomy"), 200, 0.5).Count(past => wild.Covers(past.Minutes)), 1520, 1680);
    }

    [Fact]
    public void A_surgeons_pace_carries_over_to_a_procedure_that_they_have_not_done()
    {
        var estimator = new DurationEstimator([
            .. Enumerable
                .Range(0, 8)
                .SelectMany(procedure =>
                    Enumerable
                        .Range(0, 8)
                        .Where(surgeon => (procedure, surgeon) != (0, 0))
                        .SelectMany(surgeon =>
                            Cases(
                                10,
                                Traits($"p{procedure}", $"s{surgeon}"),
                                (60 + (20 * procedure)) * (surgeon % 2 == 0 ? 1.5 : 1)
                            )
                        )
                ),
        ]);
        Assert.Equal(90, estimator.Estimate(Traits("p0", "s0"))!.Median, 8.0);
    }

    [Fact]
    public void A_combination_never_seen_is_estimated_from_its_parts()
    {
        var pairs = from one in Enumerable.Range(1, 12) from other in Enumerable.Range(one + 1, 12 - one) select (one, other);
        var estimator = new DurationEstimator([
            .. pairs
                .Where(pair => pair is not ((1, 2) or (11, 12)))
                .SelectMany(pair => Cases(4, Traits($"p{pair.one} + p{pair.other}"), 30 * Math.Pow(1.1, pair.one + pair.other))),
        ]);
        Assert.Equal(30 * Math.Pow(1.1, 3), estimator.Estimate(Traits("p2; p1"))!.Median, 6.0);
        Assert.Equal(30 * Math.Pow(1.1, 23), estimator.Estimate(Traits("p11; p12"))!.Median, 35.0);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(200, 10)]
    public void Charting_errors_hardly_move_it(int cases, int errors)
    {
        var estimate = new DurationEstimator([
            .. Cases(cases, Traits("hernia"), 60),
            .. Cases(errors, Traits("hernia"), 1000),
        ]).Estimate(Traits("hernia"))!;
        Assert.InRange(estimate.Mean, 55, 72);
    }

    [Theory]
    [InlineData(200, 1.4, true)]
    [InlineData(20, 1.4, false)]
    [InlineData(200, 1.0, false)]
    public void It_claims_to_beat_booked_lengths_only_on_evidence(int cases, double overrun, bool expected)
    {
        var booked = Enumerable.Range(0, cases).Select(_ => Traits("hernia", booked: 30 + _random.Next(120)));
        var estimator = new DurationEstimator([.. booked.SelectMany(traits => Cases(1, traits, overrun * traits.Booked!.Value))]);
        var estimate = estimator.Estimate(Traits("hernia", booked: 100))!;
        Assert.Equal(expected, estimate.BeatsBooked);
        Assert.Equal(100 * overrun, estimate.Median, 12.0);
        Assert.False(estimator.Estimate(Traits("something else", booked: 100))!.BeatsBooked);
    }

    [Fact]
    public void A_logs_verdict_is_overturned_when_the_EHRs_own_cases_show_booked_lengths_to_be_right()
    {
        var live = Traits("hernia", booked: 90) with { IsLive = true };
        var logged = Cases(300, Traits("hernia", booked: 90), 50).ToList();
        Assert.True(new DurationEstimator(logged).Estimate(live)!.BeatsBooked);
        Assert.False(new DurationEstimator([.. logged, .. Cases(40, live, 90)]).Estimate(live)!.BeatsBooked);
    }

    private static CaseTraits Traits(string procedure, string? surgeon = null, int? booked = null) =>
        new()
        {
            Procedure = Wording.OfProcedure(procedure),
            Surgeon = Wording.OfNames(surgeon),
            Booked = booked,
        };

    private IEnumerable<PastCase> Cases(int count, CaseTraits traits, double median, double sigma = 0.1) =>
        Enumerable
            .Range(0, count)
            .Select(_ => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble()))
            .Select(normal => new PastCase(traits, (int)Math.Round(Math.Min(1440, median * Math.Exp(sigma * normal)))));
}
