using Scsp.Simulation.Playing;

namespace Scsp.Simulation.Tests.Playing;

public class RunMeasuresTests
{
    [Fact]
    public void Held_time_is_split_at_opening_and_closing_and_waits_run_from_arrival()
    {
        var scenario = new Script().Booked("a").Emergency("x", at: 400, within: 50).Emergency("y", at: 1000, within: 49).Scenario;
        var outcome = RunMeasures.Of(
            scenario,
            new([], [new("x", "R2", "H2", 450, 510), new("a", "R1", "H1", 495, 555), new("y", "R2", "H2", 1050, 1110)])
        );
        Assert.Equal(
            new RunMeasures
            {
                UtilisationHours = 3,
                OvertimeHours = 1.5,
                NonElectiveWaitHours = 0.833,
                MissedDeadlines = 1,
                PatientsTreated = 3,
            },
            outcome
        );
    }

    [Theory]
    [InlineData("R1 500, R1 529", 0, 0)]
    [InlineData("R1 500, R1 515, R1 530, R1 545", 0, 1)]
    [InlineData("R1 500, R1 530, R1 500", 0, 2)]
    [InlineData("R1 500, R2 600, R2 610", 1, 0)]
    [InlineData("R2 500, R1 500", 2, 0)]
    public void A_change_is_measured_from_what_the_patient_was_last_told(string bookings, int reassignments, int retimings)
    {
        var updates = bookings
            .Split(", ")
            .Select(told => new TraceUpdate(0, 0, [new("a", told[..2], "H1", int.Parse(told[3..], null))]));
        var outcome = RunMeasures.Of(new Script().Booked("a").Scenario, new([.. updates], []));
        Assert.Equal((reassignments, retimings), (outcome.Reassignments, outcome.Retimings));
    }
}
