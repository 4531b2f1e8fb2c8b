using Scsp.Core.Decisions;

namespace Scsp.Core.Tests.Optimisation;

/// <summary>Changes that pay only when two steps are taken together.</summary>
public class ReliefTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void An_elective_changes_theatre_so_that_an_emergency_can_have_the_only_one_that_suits_it(int seed)
    {
        var decision = new Ward("13:00")
            .Theatre("T1", theatre => theatre with { Specialties = null })
            .Theatre("T2")
            .Surgeon("S1")
            .Surgeon("S2")
            .Elective("a", "T1", "S1", "13:30", 240)
            .Emergency("x", "13:00", 60, "S2")
            .Change("x", x => x with { Specialty = new("vascular") })
            .Decide(new EngineSettings { Seed = seed });

        Assert.Contains("x T1 S2 13:15", decision.Lists(), StringComparison.Ordinal);
        Assert.Contains("a T2 S1 13:", decision.Lists(), StringComparison.Ordinal);
    }
}
