using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests.Playing;

public class OrganisationTests
{
    private static readonly GeneratorParameters Small = new()
    {
        Days = 2,
        Scale = 0.3,
        Organisation = new() { Sites = 2, TeamShare = 0.6, CombinedShare = 0.2, AlternatingShare = 0.5, LateRoomShare = 0.5 },
    };

    private static readonly string Sound = ScenarioFile.ToJson(WithEverything(new Script().Booked("a").Scenario));

    public static TheoryData<string> EveryPolicy => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void What_is_done_keeps_to_teams_sites_hours_and_sessions(string policy)
    {
        var scenario = ScenarioGenerator.Generate(Small, seed: 1);
        Audit.Check(scenario, Run(scenario, policy));
        Assert.Contains(scenario.AllCases(), @case => @case.Team is not null);
        Assert.Contains(scenario.Rooms, room => room.Sessions is not null && room.Hours is not null);
    }

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void Lists_that_people_booked_back_to_back_are_never_done_closer_than_that(string policy)
    {
        var scenario = BackToBack(ScenarioGenerator.Generate(Small with { Organisation = null }, seed: 2));
        Audit.Check(scenario, Run(scenario, policy));
    }

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void Lists_that_people_booked_back_to_back_stay_as_they_are_if_nothing_happens(string policy)
    {
        var quiet = Small with { Organisation = null, NonElectivesPerWeek = 0, Spread = 0, CancellationChance = 0 };
        var scenario = BackToBack(ScenarioGenerator.Generate(quiet with { BreakdownChance = 0 }, seed: 2));
        var trace = Run(scenario, policy);
        Assert.Empty(trace.Updates.SelectMany(update => update.Bookings));
        Assert.Equal(scenario.AllCases().Count(@case => @case.Booking is not null), trace.Surgeries.Count);
    }

    [Fact]
    public void Each_site_has_beds_of_its_own()
    {
        var scenario = ScenarioGenerator.Generate(Small with { Limits = new() }, seed: 1);
        var staging = new Staging(scenario);
        var stays = scenario.AllCases().Select(staging.CaseOf).SelectMany(each => each.Needs, (each, need) => (each.Site, need));
        var beds = stays.Where(each => each.need.Name == "recovery bed").Select(each => $"{each.Site} {each.need.OneOf[0]}");
        Assert.Equal(["Site1 recovery-beds@Site1", "Site2 recovery-beds@Site2"], beds.Distinct().Order());
        Audit.Check(scenario, Run(scenario, "UC"));
    }

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var json = ScenarioFile.ToJson(ScenarioGenerator.Generate(Small, seed: 1));
        Assert.Equal(json, ScenarioFile.ToJson(ScenarioFile.Parse(json)));
        Assert.Equal(Sound, ScenarioFile.ToJson(ScenarioFile.Parse(Sound)));
    }

    [Theory]
    [InlineData("\"team\":[\"H2", "\"team\":[\"H9", "cases[0].team[0] is 'H9', which is not in surgeons.")]
    [InlineData("\"team\":[\"H2", "\"team\":[\"H1", "cases[0].team[0] is 'H1', who is also among the case's surgeons.")]
    [InlineData("[\"north\"]", "[\"nrth\"]", "surgeons[0].sites[0] is 'nrth', which is not in the sites of rooms.")]
    [InlineData("\"specialties\":[\"eyes\"],", "", "rooms[0].sessions[0] belongs to nobody.")]
    [InlineData("\"release\"", "\"released\"", "rooms[0].sessions[0].released is not a field.")]
    [InlineData("\"to\":720", "\"to\":480", "rooms[0].sessions[0].to must be from 481")]
    [InlineData("\"start\":500", "\"start\":400", "cases[0].booking.start must be from 480 to 1919, but is 400.")]
    [InlineData("\"cases\"", "\"limits\":{\"recovery\":{\"beds\":1,\"minutes\":9}},\"cases\"", "cases[0] has no site")]
    public void A_fault_is_named_with_its_path(string sound, string faulty, string message) =>
        Assert.StartsWith(message, Assert.Throws<ScspException>(() => ScenarioFile.Parse(Sound.Replace(sound, faulty))).Message);

    private static Trace Run(Scenario scenario, string policy) =>
        Simulator.Run(scenario, new() { Policy = policy }, cancellation: TestContext.Current.CancellationToken);

    private static Scenario WithEverything(Scenario plain)
    {
        var session = new ScenarioSession(480, 720) { Specialties = ["eyes"], Release = 600 };
        var booked = plain.Cases[0];
        return plain with
        {
            Rooms = [plain.Rooms[0] with { Site = "north", Hours = [new(420, 900)], Sessions = [session] }],
            Surgeons = [plain.Surgeons[0] with { Sites = ["north"], Alternates = true }, plain.Surgeons[1]],
            Cases = [booked with { Surgeons = ["H1"], Team = ["H2"], Booking = booked.Booking! with { Start = 500 } }],
        };
    }

    private static Scenario BackToBack(Scenario scenario)
    {
        Dictionary<BlockBooking, int> ends = [];
        ScenarioCase Timed(ScenarioCase @case)
        {
            if (@case.Booking is not { } block)
            {
                return @case;
            }

            var start = ends.GetValueOrDefault(block, (block.Day * Scenario.MinutesPerDay) + scenario.Opens);
            ends[block] = start + @case.Expected;
            return @case with { Booking = block with { Start = start } };
        }

        return scenario with { Cases = [.. scenario.Cases.Select(Timed)] };
    }
}
