namespace Scsp.Worker.Tests.Limits;

public class ListOrderTests : LimitTest
{
    [Theory]
    [InlineData("UC", "child")]
    [InlineData("UC", "flag")]
    [InlineData("balanced", "child")]
    [InlineData("balanced", "order")]
    public async Task When_a_list_is_drawn_up_a_child_or_flagged_patient_goes_first_and_an_infectious_one_last(
        string policy,
        string why
    )
    {
        (Settings["Hospital:EarlyUnderAge"], Settings["Hospital:EarlyCodes"], Settings["Hospital:InfectiousCodes"]) = (
            "16",
            "latex",
            "mrsa"
        );
        (Settings["Scheduling:ResequenceAtStartOfDay"], Settings["Scheduling:BringForwardMinutes"]) = ("true", "600");
        await Task.WhenAll(FlagAsync("a", "mrsa"), FlagAsync("b", "mrsa", "inactive"), Hospital.BreakDownAsync("t3"));
        await Hospital.PutAsync("Patient", "patient-b", new { birthDate = "2011-03-01" });
        await (
            why switch
            {
                "child" => Hospital.PutAsync("Patient", "patient-c", new { birthDate = "2011-03-02" }),
                "flag" => FlagAsync("c", "latex"),
                _ => DetailAsync("c", "latex"),
            }
        );
        await SettleAsync(policy);
        var list = (await Hospital.AllAsync("Appointment"))
            .Where(booking => booking.Theatre == "t1")
            .OrderBy(booking => booking.Start);
        Assert.Equal(["c", "b", "a"], list.Select(booking => booking.Case));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public async Task An_infectious_case_that_is_not_last_gets_longer_cleaning(string policy)
    {
        (
            Settings["Hospital:InfectiousCodes"],
            Settings["Hospital:InfectiousLast"],
            Settings["Hospital:InfectiousCleanupMinutes"]
        ) = ("mrsa", "false", "45");
        await SettleAsync(policy);
        await FlagAsync("d", "mrsa");
        await SettleAsync(policy, "07:05");
        await AssertPlacesAsync("d t2 orth1 08:15");
        Assert.InRange((await Hospital.BookingAsync("e")).Start, Hospital.At("11:15"), Hospital.At("11:45"));
    }

    [Theory]
    [InlineData("UC", "asap", "09:30")]
    [InlineData("balanced", "asap", "09:30")]
    [InlineData("UC", "stat", "07:15")]
    public async Task Only_a_stat_case_starts_before_the_patient_has_fasted(string policy, string priority, string expected)
    {
        Settings["Hospital:FastingMinutes"] = "360";
        await Hospital.EmergencyAsync(
            "x",
            "07:00",
            new { priority, extension = new[] { new { url = $"{Extensions}/last-meal", valueDateTime = Hospital.At("03:30") } } }
        );
        await SettleAsync(policy);
        Assert.Equal(Hospital.At(expected), (await Hospital.BookingAsync("x")).Start);
    }

    [Theory]
    [InlineData("UC", "true", "13:00")]
    [InlineData("balanced", "true", "13:00")]
    [InlineData("UC", "false", "12:15")]
    public async Task A_case_waits_until_its_order_says_that_the_patient_is_ready(string policy, string waits, string expected)
    {
        Settings["Hospital:WaitUntilReady"] = waits;
        await Hospital.ChangeAsync(
            "ServiceRequest/c",
            new { occurrenceTiming = (object?)null, occurrencePeriod = new { start = Hospital.At("13:00") } }
        );
        await SettleAsync(policy);
        await AssertPlacesAsync($"c t1 gen1 {expected}");
    }

    private async Task FlagAsync(string id, string code, string status = "active") =>
        await Hospital.PutAsync(
            "Flag",
            $"{code}-{id}",
            new
            {
                status,
                code = Concept(code),
                subject = Ref($"Patient/patient-{id}"),
            }
        );
}
