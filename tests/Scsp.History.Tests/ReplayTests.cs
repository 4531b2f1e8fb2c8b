using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.History.Logs;
using Scsp.History.Replays;
using static Scsp.History.Replays.ReplayMeasure;

namespace Scsp.History.Tests;

public class ReplayTests : LogTest
{
    private const string Headings =
        "Date,Theatre,Surgeon,Priority,Request time,Scheduled start,Booked minutes,Wheels in,Wheels out";

    private const string TwoFullDays = """
        2027-03-01,T1,A,Elective,,08:15,240,08:15,12:15
        2027-03-01,T1,A,Elective,,12:45,240,12:45,16:45
        2027-03-02,T1,A,Elective,,08:15,240,08:15,12:15
        2027-03-02,T1,A,Elective,,12:45,240,12:45,16:45
        """;

    public static TheoryData<string> AllPolicies => [.. Policies.Names];

    [Fact]
    public void The_control_does_what_the_log_shows_to_the_minute()
    {
        var replay = new Replay(TheatreLog.Read(ExampleLog, new()), new(100, null, null, Learns: true, Seed: 1));
        Assert.All(replay.Control.Cases, @case => Assert.Equal(@case.Played.Source.LoggedStart, @case.Played.Start));
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void An_emergency_with_no_known_deadline_does_not_wait_for_the_morning(string policy)
    {
        var run = Play(ReplayOf($"{TwoFullDays}\n2027-03-01,T1,B,Immediate,,,180,20:00,23:00"), policy);
        Assert.Equal((3.5, 0), (run.Total(Overtime), run.LongestEmergencyDelay));
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void No_policy_delays_an_emergency_with_no_known_deadline_on_crowded_days(string policy)
    {
        var random = new SeededRandom(7);
        List<string> rows = [];
        foreach (var (day, theatre) in Enumerable.Range(0, 15).Select(index => Math.DivRem(index, 3)))
        {
            var start = new DateTime(2027, 3, 1 + day, 8, 15, 0);
            while (start.Hour is >= 8 and < 19)
            {
                var end = start.AddMinutes(30 + random.Next(150));
                var request = random.Next(2) == 0 ? $"{start.AddMinutes(-random.Next(300)):HH:mm}" : "";
                var urgency = random.Next(4) == 0 ? $"Emergency,{request}" : "Elective,";
                rows.Add($"{start:yyyy-MM-dd},T{theatre},S{random.Next(5)}{theatre},{urgency},,90,{start:HH:mm},{end:HH:mm}");
                start = end.AddMinutes(5 + random.Next(50));
            }
        }

        var replay = ReplayOf(string.Join('\n', rows));
        var run = Play(replay, policy);
        Assert.Equal(replay.Logged.Total(Overtime), replay.Control.Total(Overtime), 1e-9);
        Assert.Equal((0, rows.Count), (run.LongestEmergencyDelay, run.Total(Treated)));
    }

    [Fact]
    public void What_is_put_off_lands_in_the_next_days_lists_and_its_delay_is_shown()
    {
        const string Night = "2027-03-01,T1,B,Urgent (within 24 hours),19:00,,60,20:00,21:00";
        const string Tomorrow = "2027-03-02,T1,A,Elective,,08:15,120,08:15,10:15";
        var replay = ReplayOf($"{Night}\n{Tomorrow}");
        var run = Play(replay, "balanced");
        var (emergency, elective) = (run.Cases[0], run.Cases[1]);
        Assert.Equal(1.5, Saving.Of(run, replay.Control, Overtime).Total);
        Assert.InRange(run.LongestEmergencyDelay, 12 * 60, 23 * 60);
        Assert.False(emergency.Held.Overlaps(elective.Held));
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void A_slow_turnover_is_not_a_saving(string policy)
    {
        var replay = ReplayOf(
            """
            2027-03-01,T1,A,Elective,,,100,08:15,09:55
            2027-03-01,T1,A,Elective,,,100,10:25,12:05
            2027-03-01,T1,A,Elective,,,100,14:05,15:45
            2027-03-01,T1,A,Elective,,,100,16:15,17:55
            """
        );
        Assert.Equal(70, 60 * replay.Control.Total(Overtime), 1e-9);
        Assert.Equal(new Saving(0, null), Saving.Of(Play(replay, policy), replay.Control, Overtime));
    }

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public void An_evening_list_keeps_its_booked_times(string policy)
    {
        var replay = ReplayOf(
            """
            2027-03-01,T1,A,Elective,,08:15,60,08:15,09:15
            2027-03-01,T1,A,Elective,,17:15,90,17:15,18:45
            2027-03-01,T1,A,Elective,,19:15,90,19:15,20:45
            """
        );
        Assert.All(Play(replay, policy).Cases, @case => Assert.Equal(@case.Played.Source.LoggedStart, @case.Played.Start));
    }

    [Fact]
    public void Cases_that_overlap_in_the_log_are_done_in_turn_by_the_control()
    {
        var replay = ReplayOf("2027-03-01,T1,A,Elective,,,60,15:00,16:30\n2027-03-01,t1,A,Elective,,,60,16:00,17:00");
        Assert.Equal((0.25, 0.75), (replay.Logged.Total(Overtime), replay.Control.Total(Overtime)));
    }

    [Theory]
    [InlineData(10, 4.0, "saves 10.0 h (95% interval 6.0 to 14.0)")]
    [InlineData(3, 4.0, "no saving shown: 3.0 h less, give or take 4.0")]
    [InlineData(-10, 4.0, "no saving: 10.0 h more (95% interval 6.0 to 14.0)")]
    [InlineData(3, null, "no saving shown: 3.0 h less, but one day gives no interval")]
    [InlineData(0, 0.0, "no saving: the same as the control")]
    public void A_saving_is_claimed_only_if_its_interval_is_above_zero(double total, double? margin, string words) =>
        Assert.Equal(words, new Saving(total, margin).ToString());

    [Fact]
    public void The_interval_is_Students_over_the_daily_differences()
    {
        // Overlaps of 10, 20 and 30 minutes, which the control does after closing.
        var days = Enumerable
            .Range(1, 3)
            .Select(day => $"2027-03-0{day},T1,A,Elective,,,60,14:00,16:{day}0\n2027-03-0{day},T1,A,Elective,,,60,16:00,17:00");
        var replay = ReplayOf(string.Join('\n', days));
        var saving = Saving.Of(replay.Logged, replay.Control, Overtime);
        Assert.Equal(1, saving.Total, 1e-9);
        Assert.Equal(4.3027 * 10 * Math.Sqrt(3) / 60, saving.Margin!.Value, 1e-3);
    }

    [Theory]
    [InlineData(15, 0)]
    [InlineData(5, 30)]
    public void A_replay_learns_from_earlier_days_alone(int days, int learned) =>
        Assert.Equal(learned, new Replay(Read(Weeks(3)), new(days, null, null, Learns: true, 1)).Hospital.Learned);

    [Fact]
    public void A_log_without_times_cannot_be_replayed() =>
        Assert.Contains(
            "--map",
            Assert.Throws<ScspException>(() => new Replay(Read("Theatre,Duration\nT1,60"), new(1, null, null, true, 1))).Message
        );

    private static ReplayRun Play(Replay replay, string policy) =>
        replay.Play(policy, () => { }, TestContext.Current.CancellationToken);

    private Replay ReplayOf(string rows) =>
        new(Read($"{Headings}\n{rows}"), new(Days: 100, Opens: 8 * 60, Closes: 17 * 60, Learns: false, Seed: 1));
}
