using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Limits;

public class AnaesthetistTests : LimitTest
{
    private const string Anaesthetics = "394577000";

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task Each_list_gets_one_anaesthetist_and_nobody_is_moved_for_it(string policy)
    {
        await Hospital.SurgeonAsync("an2", Anaesthetics);
        await SettleAsync(policy);
        await AssertPlacesAsync("a t1 gen1 08:15, b t1 gen1 10:15, c t1 gen1 12:15, d t2 orth1 08:15, e t2 orth1 10:45");
        Assert.Matches("^(an1 an1 an1 an2 an2|an2 an2 an2 an1 an1)$", await AnaesthetistsAsync("abcde"));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task With_too_few_cases_wait_and_the_reason_says_so(string policy)
    {
        Assert.Contains("anaesthetist", await SettleAsync(policy));
        Assert.Equal(("an1 an1 an1 an1 an1", 1), (await AnaesthetistsAsync("abcde"), await PeakAsync("abcde")));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task A_case_under_local_anaesthesia_needs_none(string policy)
    {
        await Task.WhenAll(DetailAsync("d", "386761002"), DetailAsync("e", "386761002"));
        await SettleAsync(policy);
        await AssertPlacesAsync("a t1 gen1 08:15, d t2 orth1 08:15");
        Assert.Equal("an1 none", await AnaesthetistsAsync("ad"));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task One_who_is_away_or_elsewhere_is_replaced_in_the_same_participant(string policy)
    {
        await Task.WhenAll(DetailAsync("d", "386761002"), DetailAsync("e", "386761002"));
        await SettleAsync(policy);
        await Hospital.ChangeAsync("Appointment/booking-a", booking => booking["participant"]![3]!["required"] = "required");
        await Hospital.SurgeonAsync("an2", Anaesthetics);
        await Hospital.SurgeonAsync(
            "an1",
            Anaesthetics,
            new { notAvailable = new[] { new { description = "Leave", during = new { end = Hospital.At("09:00") } } } }
        );
        await Hospital.AppointmentAsync(
            "clinic",
            "12:00",
            60,
            new { participant = new[] { Party("PractitionerRole/role-an1") } }
        );
        await SettleAsync(policy, "07:05");
        await AssertPlacesAsync("a t1 gen1 08:15, c t1 gen1 12:15");
        Assert.Equal("an2 an2", await AnaesthetistsAsync("ac"));
        Assert.Equal("required", $"{(await Hospital.BookingAsync("a"))["participant"]![3]!["required"]}");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task An_emergency_that_must_wait_for_one_who_is_in_theatre_is_flagged_with_what_would_free_the_way(string policy)
    {
        await Hospital.MoveAsync("a", "08:15", minutes: 180);
        await Task.WhenAll("bcde".Select(id => Hospital.ChangeAsync($"ServiceRequest/{id}", new { status = "revoked" })));
        await SettleAsync(policy);
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15"), Hospital.EmergencyAsync("x", "08:30"));
        await SettleAsync(policy, "08:30");
        Assert.Equal(Hospital.At("11:45"), (await Hospital.BookingAsync("x")).Start);
        Assert.Matches(
            "^deadline-at-risk: The case must start by 09:30.*anaesthetist",
            Assert.Single(await Hospital.TasksAsync())
        );
    }

    [Fact]
    public async Task None_is_scheduled_or_touched_until_the_hospital_asks()
    {
        Settings["Hospital:ScheduleAnaesthetists"] = null;
        await Hospital.ChangeAsync("Appointment/booking-a", booking =>
            booking["participant"]!.AsArray().Add(Party("Practitioner/an1", "ANEST"))
        );
        await Hospital.BreakDownAsync("t1");
        await SettleAsync("UC");
        Assert.Equal("an1 none", await AnaesthetistsAsync("ab"));
    }

    protected override async Task ArrangeAsync()
    {
        Settings["Hospital:ScheduleAnaesthetists"] = "true";
        await Hospital.OrdinaryDayAsync();
        await Hospital.SurgeonAsync("an1", Anaesthetics);
    }

    private async Task<string> AnaesthetistsAsync(string cases) =>
        string.Join(
            ' ',
            await Task.WhenAll(
                cases.Select(async id =>
                    (await Hospital.BookingAsync($"{id}"))["participant"]!
                        .AsArray()
                        .SingleOrDefault(party => $"{party!["type"]?[0]!["coding"]![0]!["code"]}" == "ANEST")
                        ?["actor"]!["reference"]!.ToString()
                        .Split('/')[1]
                    ?? "none"
                )
            )
        );
}
