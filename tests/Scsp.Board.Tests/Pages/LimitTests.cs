using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class LimitTests : PageTest
{
    private const string Anaesthetics = "394577000";

    [Fact]
    public async Task The_board_shows_who_and_what_a_case_has_the_limit_that_delays_it_and_the_wards()
    {
        await StartWithLimitsAsync();
        await OpenAsync();
        await Expect(Group("Recovery")).ToContainTextAsync("Next at 09:45");
        await ExpectLabelAsync(Group("Recovery").Locator(".arrivals").First, "09:45 from t1");
        await Browser.AssertAccessibleAsync(Page);

        await Bar("d").ClickAsync();
        var dialog = Page.GetByRole(AriaRole.Dialog);
        await Expect(dialog)
            .ToContainTextAsync(
                new System.Text.RegularExpressions.Regex("Anaesthetistan[12]EquipmentRobot oneAfterwardsRecovery")
            );
        await Expect(dialog).ToContainTextAsync("no recovery bed is free", new() { IgnoreCase = true });
        Assert.DoesNotContain("\"d\"", (await Service.SendAsync("GET /api/wall")).Text);
    }

    [Fact]
    public async Task A_move_finds_a_free_anaesthetist_and_is_refused_for_want_of_a_bed()
    {
        await StartWithLimitsAsync();
        var (last, before) = (await Hospital.BookingAsync("e"), await AnaesthetistAsync("c"));
        var sharingABed = await Service.SendAsync("POST /api/cases/c/move", new { start = $"{last.End.AddMinutes(-60):O}" });
        Assert.Contains("No recovery bed is free", sharingABed.Detail);
        Assert.Contains("WithinCapacity", sharingABed.Detail);

        await Hospital.AppointmentAsync("clinic", "16:00", 240, new { participant = new[] { Party($"Practitioner/{before}") } });
        await Service.DoAsync("POST /api/cases/c/move", new { start = "2027-03-01T17:00" });
        Assert.Equal(before == "an1" ? "an2" : "an1", await AnaesthetistAsync("c"));
    }

    [Fact]
    public async Task An_imagined_emergency_waits_for_an_anaesthetist()
    {
        await StartWithLimitsAsync();
        foreach (var person in (string[])["an1", "an2"])
        {
            await Hospital.AppointmentAsync(
                $"round-{person}",
                "07:00",
                45,
                new { participant = new[] { Party($"Practitioner/{person}") } }
            );
        }

        var specialty = (await Service.BoardAsync("specialties")).Single(each => each.Text("name") == General).Text("id");
        var answer = await Service.DoAsync(
            "POST /api/what-if/emergency",
            new
            {
                specialty,
                minutes = 30,
                withinMinutes = 60,
            }
        );
        var booking = answer["plan"]!["changes"].Items().Single(change => change["before"] is null);
        Assert.Equal("2027-03-01T08:00:00+10:00", booking.Text("after.start"));
    }

    private async Task StartWithLimitsAsync()
    {
        (Settings["Hospital:ScheduleAnaesthetists"], Settings["Hospital:RecoveryBeds"]) = ("true", "1");
        (Settings["Hospital:Equipment:robot:TurnaroundMinutes"], Settings["Scheduling:Policy"]) = ("10", "UC");
        await Task.WhenAll(Hospital.SurgeonAsync("an1", Anaesthetics), Hospital.SurgeonAsync("an2", Anaesthetics));
        await Hospital.PutAsync(
            "Device",
            "r1",
            new { type = Concept("robot"), deviceName = new[] { new { name = "Robot one", type = "user-friendly-name" } } }
        );
        await Hospital.ChangeAsync(
            "ServiceRequest/d",
            new { code = Concept("52734007"), orderDetail = new[] { Concept("robot") } }
        );
        await StartAsync("Automatic");
    }

    private async Task<string?> AnaesthetistAsync(string id) =>
        (await Service.CaseAsync(id))["resources"]
            .Items()
            .Single(resource => resource.Text("kind") == "anaesthetist")
            .Text("name");
}
