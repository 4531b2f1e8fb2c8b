using Scsp.History.Calibration;
using Scsp.History.Scoring;
using Scsp.Simulation.Generation;

namespace Scsp.History.Tests;

public class AnalysisTests : LogTest
{
    [Fact]
    public void The_later_quarter_is_tested_and_nothing_of_it_is_learned()
    {
        var cases = Read(Weeks(4))
            .Cases.Reverse()
            .Select(@case => @case.Date < new DateOnly(2027, 3, 22) ? @case : @case with { Minutes = 300 });
        var result = Evaluation.Of(TestSplit.Of([.. cases], seed: 1));
        Assert.Equal((90, 30), (result.Split.Training.Count, result.Split.Test.Count));
        Assert.Equal(new Score(210, -210), result.Baseline);
        Assert.Equal(180, result.Median.MeanAbsoluteError, 1.0);
        Assert.Equal(0, result.Coverage);
    }

    [Fact]
    public void With_no_dates_or_booked_lengths_a_seeded_quarter_is_scored_against_specialty_means()
    {
        var cases = Read($"Specialty,Duration\n{string.Concat(Enumerable.Repeat("Eyes,20\nBones,100\n", 20))}").Cases;
        var split = TestSplit.Of(cases, seed: 1);
        Assert.Equal(10, split.Test.Except(split.Training).Count());
        Assert.Equal(split.Test, TestSplit.Of(cases, seed: 1).Test);
        Assert.NotEqual(split.Test, TestSplit.Of(cases, seed: 2).Test);
        Assert.Equal(new Score(0, 0), Evaluation.Of(split).Baseline);
    }

    [Fact]
    public void Parameters_are_the_logs_own_and_generate_a_week()
    {
        var rows = Weeks(4)
            .Split('\n')
            .Select(
                (row, index) => $"{row},{(index == 0 ? "Priority,Status" : index % 10 == 0 ? "Urgent,Done" : "Elective,Done")}"
            );
        var fit = ParameterFit
            .Of(Read(string.Join('\n', rows.Concat(Enumerable.Repeat("2027-03-01,,,,,,,,Elective,Cancelled", 12)))))
            .Parameters;
        Assert.Equal((2, 10, 10, 480, 930), (fit.Rooms, fit.Setup, fit.Cleanup, fit.Opens, fit.Closes));
        Assert.Equal((27, 3, 0.1), (fit.ElectiveRequestsPerWeek, fit.NonElectivesPerWeek, fit.CancellationChance));
        Assert.Equal(120, Assert.Single(fit.Specialties).ElectiveMinutes, 0.5);
        Assert.Contains(ScenarioGenerator.Generate(fit, seed: 1).Cases, @case =>
            @case is { Booking: not null, Specialty: "General" }
        );
    }
}
