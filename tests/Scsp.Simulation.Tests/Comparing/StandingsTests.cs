using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Tests.Comparing;

public class StandingsTests
{
    // The standard error is the root of 2.5 / 5, and t for four degrees of freedom is 2.7764.
    [Fact]
    public void The_interval_is_students() => Assert.Equal(1.9632, new Sample([1, 2, 3, 4, 5]).Margin!.Value, 0.0001);

    // With two values each and equal variances there are two degrees of freedom, for which p = 1 - t / sqrt(t * t + 2).
    // Against a constant there is one, for which p = 1 - 2 atan(t) / pi.
    [Theory]
    [InlineData(new[] { 0.0, 2 }, new[] { 4.0, 6 }, 0.10557)]
    [InlineData(new[] { 0.0, 2 }, new[] { 2.0, 2, 2 }, 0.5)]
    [InlineData(new[] { 3.0, 3 }, new[] { 3.0, 3 }, 1)]
    [InlineData(new[] { 3.0, 3 }, new[] { 4.0, 4 }, 0)]
    public void The_test_is_welchs(double[] one, double[] other, double p) =>
        Assert.Equal(p, new Sample(one).PValueAgainst(new Sample(other))!.Value, 0.00001);

    [Fact]
    public void The_best_is_marked_with_those_that_cannot_be_told_from_it()
    {
        var table = Standings.Of("week", [.. Runs("low", 10, 11, 12), .. Runs("near", 10, 12, 13), .. Runs("high", 20, 21, 22)]);
        Assert.Equal([true, true, false], table.Rows.Select(row => row.Estimates[Measure.Overtime].IsBest));
        Assert.Equal([false, false, true], table.Rows.Select(row => row.Estimates[Measure.Utilisation].IsBest));
    }

    [Fact]
    public void One_seed_gives_no_interval_and_no_test() =>
        Assert.Equal(
            [new(10, null, null, true), new Estimate(20, null, null, false)],
            Standings.Of("week", [.. Runs("low", 10), .. Runs("high", 20)]).Rows.Select(row => row.Estimates[Measure.Overtime])
        );

    [Fact]
    public void Differences_between_scenarios_do_not_widen_the_interval() =>
        Assert.Equal(
            new Estimate(55, 0, 1, true),
            Standings.Of(null, [.. Runs("UC", 10, 10), .. Runs("UC", 100, 100)]).Rows[0].Estimates[Measure.Overtime]
        );

    private static IEnumerable<ComparedRun> Runs(string policy, params double[] hours) =>
        hours.Select(
            (value, seed) => new ComparedRun("week", policy, seed, new() { OvertimeHours = value, UtilisationHours = value })
        );
}
