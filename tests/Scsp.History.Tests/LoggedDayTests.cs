using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.History.Logs;
using Scsp.History.Replays;
using Scsp.Records.Facts;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.History.Tests;

public class LoggedDayTests : LogTest
{
    private const string Log = """
        Case ID,Date,Theatre,Surgeon,Specialty,Priority,Request time,Scheduled start,Booked minutes,Wheels in,Wheels out
        7001,2027-03-01,T1,Ng,General,Elective,,08:30,60,08:40,09:50
        7002,2027-03-01,T1,Ng,General,Elective,,09:45,45,10:10,11:00
        7003,2027-03-01,T2,Roy,General,Urgent (within 6 hours),10:00,,90,13:00,15:00
        7004,2027-03-04,T1,Ng,General,Elective,,08:30,60,08:30,09:30
        """;

    [Fact]
    public void The_busiest_day_becomes_a_scenario_with_its_booked_starts()
    {
        var day = LoggedDay.Of(Read(Log));
        Assert.Equal(new DateOnly(2027, 3, 1), day.Date);
        Assert.Equal([(510, 60), (585, 45)], day.Scenario.Cases.Select(@case => (@case.Booking!.Start, @case.Expected)));
        Assert.Equal([70, 50, 120], day.Scenario.AllCases().Select(@case => day.Scenario.Future.Durations[@case.Id]));
        var emergency = Assert.Single(day.Scenario.Future.Arrivals);
        Assert.Equal((600, 360), (emergency.At, emergency.Within));
        Assert.DoesNotContain("700", ScenarioFile.ToJson(day.Scenario));
    }

    [Fact]
    public void Names_of_any_text_get_ids_that_FHIR_accepts_and_stay_apart()
    {
        var day = LoggedDay.Of(Read(Log.Replace("T1", "Sal Ø/1").Replace("T2", "Sal Å/1").Replace("Roy", "Dr: 李")));
        var ids = day.Scenario.Rooms.Select(room => room.Id).Concat(day.Scenario.Surgeons.Select(surgeon => surgeon.Id)).ToList();
        Assert.All(ids, id => Assert.Matches("^[A-Za-z0-9.-]{1,50}$", id));
        Assert.Equal(["Dr: 李", "Ng", "Sal Å/1", "Sal Ø/1"], ids.Select(id => day.Names[id]).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_day_that_the_log_lacks_is_refused_with_the_nearest() =>
        Assert.Contains(
            "its nearest day is 2027-03-04",
            Assert.Throws<ScspException>(() => LoggedDay.Of(Read(Log), new DateOnly(2027, 3, 3))).Message
        );

    [Fact]
    public void Each_day_of_the_examples_first_week_is_a_valid_scenario_in_which_everyone_is_treated()
    {
        var log = TheatreLog.Read(ExampleLog, new());
        Assert.Empty(log.Notes);
        foreach (var date in LoggedHospital.DatesIn(log).Take(7))
        {
            var scenario = ScenarioFile.Parse(ScenarioFile.ToJson(LoggedDay.Of(log, date).Scenario));
            var trace = Simulator.Run(
                scenario,
                new EngineSettings { Policy = "UC" },
                null,
                TestContext.Current.CancellationToken
            );
            Assert.Equal(log.Cases.Count(@case => @case.Date == date), trace.Surgeries.Count);
        }
    }
}
