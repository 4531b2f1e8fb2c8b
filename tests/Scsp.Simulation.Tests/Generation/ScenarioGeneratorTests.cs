using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Scsp.Core;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests.Generation;

public class ScenarioGeneratorTests
{
    private static readonly Scenario[] Weeks =
    [
        .. Enumerable.Range(1, 6).Select(seed => ScenarioGenerator.Generate(new(), seed)),
    ];

    [Fact]
    public void The_defaults_give_the_size_of_the_papers_table_1()
    {
        Assert.All(Weeks, week =>
            Assert.Equal(
                (21, 2, 105, 27),
                (
                    week.Rooms.Count,
                    week.Rooms.Count(room => room.Reserved),
                    week.Surgeons.Count,
                    week.Cases.DistinctBy(@case => @case.Specialty).Count()
                )
            )
        );
        Assert.InRange(Weeks.Average(week => week.Cases.Count), 2744, 2816);
        Assert.InRange(
            Weeks.Average(week => week.Future.Arrivals.Count(@case => @case.Kind == ScenarioCaseKind.Waiting)),
            352,
            395
        );
        Assert.InRange(
            Weeks.Average(week => week.Future.Arrivals.Count(@case => @case.Kind == ScenarioCaseKind.NonElective)),
            95,
            120
        );
        Assert.InRange(Weeks.Average(week => week.Cases.Count(@case => @case.Booking is not null)), 300, 360);
        Assert.InRange(Weeks.Average(week => week.Future.Cancellations.Count), 12, 22);
        Assert.InRange(Weeks.Average(week => week.Future.Breakdowns.Count), 0.3, 2);
    }

    [Fact]
    public void No_block_is_more_than_thirty_per_cent_likely_to_run_over()
    {
        const int Trials = 10_000;
        var random = new Random(1);
        double Held(ScenarioCase @case) =>
            @case.Setup
            + Math.Round(LogNormal.Sample(random, Math.Log(@case.Expected) - (0.35 * 0.35 / 2), 0.35))
            + @case.Cleanup;
        var risks = Weeks[0]
            .Cases.Where(@case => @case.Booking is not null)
            .GroupBy(@case => (@case.Booking!.Day, @case.Booking.Room))
            .Select(block => Enumerable.Range(0, Trials).Count(_ => block.Sum(Held) > 600) / (double)Trials);

        // Three standard errors either side: some block is filled to the limit, and none past it.
        Assert.InRange(risks.Max(), 0.286, 0.314);
    }

    [Fact]
    public void Real_durations_are_lognormal_about_the_expected()
    {
        var ratios = Weeks
            .SelectMany(week => week.AllCases(), (week, @case) => week.Future.Durations[@case.Id] / (double)@case.Expected)
            .ToList();
        Assert.Equal(1, ratios.Mean(), 0.01);
        Assert.Equal(0.35, ratios.Select(ratio => Math.Log(ratio)).StandardDeviation(), 0.01);
    }

    [Fact]
    public void Days_waited_follow_the_category()
    {
        var scenario = ScenarioGenerator.Generate(
            new() { Days = 1, Categories = [new(1, LimitDays: 90, MeanDaysWaited: 60)] },
            seed: 1
        );
        Assert.Equal(60, scenario.Cases.Average(@case => 90.0 - @case.DueDay!.Value), 3.0);
    }

    [Fact]
    public void A_second_week_books_from_the_first_weeks_requests_and_can_be_played()
    {
        var scenario = ScenarioFile.Parse(
            ScenarioFile.ToJson(
                ScenarioGenerator.Generate(
                    new()
                    {
                        Days = 9,
                        Scale = 0.2,
                        WaitingList = 500,
                    },
                    seed: 1
                )
            )
        );
        Assert.Equal([0, 1, 2, 3, 4, 7, 8], scenario.ElectiveDays);
        Assert.Equal([7, 8], scenario.Future.Arrivals.Select(@case => @case.Booking?.Day).OfType<int>().Distinct().Order());
        Audit.Check(
            scenario,
            Simulation.Playing.Simulator.Run(
                scenario,
                new() { Policy = "UC" },
                cancellation: TestContext.Current.CancellationToken
            )
        );
    }

    [Theory]
    [InlineData(0.01, 2, 1)]
    [InlineData(3, 63, 315)]
    public void Scale_sizes_the_hospital(double scale, int rooms, int surgeons)
    {
        var scenario = ScenarioGenerator.Generate(new() { Days = 1, Scale = scale }, seed: 1);
        Assert.Equal((rooms, surgeons), (scenario.Rooms.Count, scenario.Surgeons.Count));
        Assert.Equal(2780 * scale, scenario.Cases.Count, 3 * Math.Sqrt(2780 * scale));
    }

    [Fact]
    public void A_seed_repeats_and_another_differs()
    {
        Assert.Equal(ScenarioFile.ToJson(Script.Eventful(1)), ScenarioFile.ToJson(Script.Eventful(1)));
        Assert.NotEqual(ScenarioFile.ToJson(Script.Eventful(1)), ScenarioFile.ToJson(Script.Eventful(2)));
    }

    [Fact]
    public void A_hospital_past_the_limit_is_refused() =>
        Assert.Contains(
            "about 130,320 cases",
            Assert.Throws<ScspException>(() => ScenarioGenerator.Generate(new() { Scale = 40 }, seed: 1)).Message
        );

    [Fact]
    public void A_file_changes_only_the_parameters_that_it_names() =>
        Assert.Equal(
            (new GeneratorParameters() with { Rooms = 8, Notices = [new(60, 1)] }).ToJson(),
            JsonFile.Parse("""{ "rooms": 8, "notices": [{ "minutes": 60, "share": 1 }] }""", ParametersReader.Read).ToJson()
        );

    [Theory]
    [InlineData("""{ "room": 8 }""", "room is not a parameter")]
    [InlineData("""{ "rooms": 2 }""", "reservedRooms (2) no fewer than rooms (2)")]
    [InlineData("""{ "overtimeRisk": 30 }""", "overtimeRisk must be from 0 to 0.99, but is 30")]
    [InlineData("""{ "deadlines": [] }""", "deadlines needs at least one entry")]
    [InlineData("""{ "deadlines": [{ "minutes": 60 }] }""", "deadlines[0].share is missing")]
    public void A_wrong_parameter_is_named(string json, string message) =>
        Assert.Contains(message, Assert.Throws<ScspException>(() => JsonFile.Parse(json, ParametersReader.Read)).Message);
}
