using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Limits;

public class CapacityTests : LimitTest
{
    private const string Robot = "robot";
    private const string IntensiveCare = "305351004";

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task No_more_theatres_run_at_night_than_are_staffed(string policy)
    {
        Settings["Hospital:StaffedTheatres"] = "08:00=3, 22:00=1";
        await Task.WhenAll(
            Hospital.EmergencyAsync("x", "05:00"),
            Hospital.EmergencyAsync("y", "05:00", new { performerType = Concept(Orthopaedic) })
        );
        await Task.WhenAll("abcde".Select(id => Hospital.ChangeAsync($"ServiceRequest/{id}", new { status = "revoked" })));
        await SettleAsync(policy, "05:00");
        Assert.Equal(
            [Hospital.At("05:15"), Hospital.At("06:45")],
            new[] { await Hospital.BookingAsync("x"), await Hospital.BookingAsync("y") }.Select(booking => booking.Start).Order()
        );
        Assert.Matches("^deadline-at-risk: .*staffed theatre", Assert.Single(await Hospital.TasksAsync()));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task No_surgery_is_planned_to_end_without_a_recovery_bed(string policy)
    {
        (Settings["Hospital:RecoveryBeds"], Settings["Hospital:RecoveryMinutes"]) = ("1", "45");
        Assert.Contains("recovery bed", await SettleAsync(policy));
        Assert.Equal(1, await PeakAsync("abcde", (_, end) => (end, end.AddMinutes(45))));
    }

    [Fact]
    public async Task Time_in_recovery_can_be_set_by_specialty()
    {
        (Settings["Hospital:RecoveryBeds"], Settings["Hospital:RecoveryMinutes"]) = ("1", "45");
        Settings[$"Hospital:Specialties:{General}:RecoveryMinutes"] = "30";
        Assert.Equal("", await SettleAsync("UC"));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task A_case_waits_for_the_intensive_care_bed_that_yesterdays_patient_or_the_wards_roster_holds(string policy)
    {
        (Settings["Hospital:IntensiveCareBeds"], Settings["Hospital:IntensiveCareLocation"]) = ("2", "icu");
        await Hospital.PutAsync("Schedule", "icu", new { actor = new[] { Ref("Location/icu") } });
        await Hospital.PutAsync(
            "Slot",
            "taken",
            new
            {
                schedule = Ref("Schedule/icu"),
                status = "busy-unavailable",
                start = Hospital.At("00:00"),
                end = Hospital.At("23:00"),
            }
        );
        await Hospital.BookAsync("y", "t1", "gen1", "14:00-1");
        await Task.WhenAll(
            Hospital.OperateAsync("y", "14:00-1", "15:30-1"),
            DetailAsync("y", IntensiveCare),
            DetailAsync("c", IntensiveCare)
        );
        Assert.Contains("intensive-care bed", await SettleAsync(policy));
        Assert.Equal(Hospital.At("15:30"), (await Hospital.BookingAsync("c")).End);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task Equipment_serves_one_case_at_a_time_with_time_to_move_it(string policy)
    {
        Settings[$"Hospital:Equipment:{Robot}:TurnaroundMinutes"] = "20";
        await Task.WhenAll(
            RobotAsync("r1", "active"),
            RobotAsync("r2", "inactive"),
            DetailAsync("a", Robot),
            DetailAsync("d", Robot)
        );
        Assert.Contains(Robot, await SettleAsync(policy));
        Assert.Equal(1, await PeakAsync("ad", turnaround: 20));
        Assert.Equal(
            ["r1", null, "r1"],
            await Task.WhenAll("abd".Select(async id => (await Hospital.BookingAsync($"{id}")).Actor("Device")))
        );

        await Task.WhenAll(RobotAsync("r1", "inactive"), RobotAsync("r2", "active"));
        await PollAsync("07:05");
        Assert.Equal("r2", (await Hospital.BookingAsync("a")).Actor("Device"));

        await RobotAsync("r2", "inactive");
        await PollAsync("07:10");
        Assert.Equal(
            2,
            (await Hospital.TasksAsync()).Count(task =>
                task.StartsWith("cannot-be-placed", StringComparison.Ordinal) && task.Contains(Robot)
            )
        );
    }

    [Fact]
    public async Task One_device_in_place_of_another_is_a_routine_change()
    {
        Settings[$"Hospital:Equipment:{Robot}:TurnaroundMinutes"] = "20";
        await Task.WhenAll(RobotAsync("r1", "active"), RobotAsync("r2", "inactive"), DetailAsync("a", Robot));
        await SettleAsync("balanced");

        Settings["Scheduling:Mode"] = "Approve";
        Settings["Scheduling:Approval:RoutineMinutes"] = "15";
        Restart();
        await Task.WhenAll(RobotAsync("r1", "inactive"), RobotAsync("r2", "active"));
        await PollAsync("07:05");
        Assert.Equal("r2", (await Hospital.BookingAsync("a")).Actor("Device"));
    }

    [Fact]
    public async Task Each_ward_has_a_List_of_its_expected_arrivals_that_follows_the_day()
    {
        (Settings["Hospital:RecoveryBeds"], Settings["Hospital:IntensiveCareBeds"]) = ("4", "1");
        await DetailAsync("e", IntensiveCare);
        await SettleAsync("UC");
        Assert.Equal("a 09:45 planned, d 10:15 planned, b 11:45 planned, c 13:45 planned", await ArrivalsAsync("recovery-beds"));
        Assert.Equal("e 12:45 planned", await ArrivalsAsync("intensive-care-beds"));

        await Task.WhenAll(Hospital.OperateAsync("a", "08:15", "09:30"), Hospital.OperateAsync("d", "08:30"));
        await Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" });
        await PollAsync("09:35");
        Assert.Equal("a 09:30 arrived, d 10:30 in-theatre, b 11:45 planned", await ArrivalsAsync("recovery-beds"));
        Assert.Equal("e 13:00 planned", await ArrivalsAsync("intensive-care-beds"));

        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("09:36"));
    }

    [Fact]
    public async Task Each_site_has_its_own_List_and_it_is_found_again_when_the_database_is_lost()
    {
        Settings["Hospital:RecoveryBeds"] = "4";
        foreach (var (site, theatres) in new[] { ("north", "t1 t3"), ("south", "t2") })
        {
            await Hospital.PutAsync("Location", site, new { name = site, physicalType = Concept("si") });
            var partOf = Ref($"Location/{site}");
            await Task.WhenAll(
                theatres.Split(' ').Select(theatre => Hospital.ChangeAsync($"Location/{theatre}", new { partOf }))
            );
        }

        await SettleAsync("UC");
        Assert.Equal(2, (await Hospital.AllAsync("List")).Count);

        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:30"));
    }

    private async Task RobotAsync(string id, string status) =>
        await Hospital.PutAsync("Device", id, new { status, type = Concept(Robot) });

    private async Task<string> ArrivalsAsync(string ward) =>
        string.Join(
            ", ",
            from entry in Assert.Single(await Hospital.AllAsync("List", $"code={ward}"))["entry"]!.AsArray()
            let stay = entry!["extension"]![0]!["valuePeriod"]!.AsObject()
            select $"{$"{entry["item"]!["reference"]}".Split('/')[1]} {stay.Start:HH:mm} {entry["flag"]!["coding"]![0]!["code"]}"
        );
}
