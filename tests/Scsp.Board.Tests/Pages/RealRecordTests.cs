using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class RealRecordTests : PageTest
{
    private static readonly object PatientWithNoId = new
    {
        actor = new
        {
            type = "Patient",
            identifier = new { system = "urn:mrn", value = "H123" },
            display = "Pat Synthetic",
        },
        status = "accepted",
    };

    [Fact]
    public async Task Every_page_shows_teams_sites_hours_and_sessions_and_no_alias()
    {
        await TwoSitesAsync();
        await Hospital.ChangeAsync(
            "Location/t1",
            new { hoursOfOperation = new[] { new { openingTime = "08:00:00", closingTime = "15:00:00" } } }
        );
        await Hospital.AppointmentAsync(
            "session",
            "08:00",
            360,
            new { participant = new[] { Party("Location/t2"), Party("Practitioner/orth1") } }
        );
        await AssistAsync("a", "t1", "gen1");
        var unknown = new { actor = new { type = "Practitioner", identifier = new { value = "77" } }, status = "accepted" };
        await Hospital.AppointmentAsync(
            "bare",
            "15:00",
            60,
            new { participant = new[] { PatientWithNoId, unknown, Party("Location/t3") } }
        );
        await StartAsync("Advise");

        foreach (var page in (string[])["wall", ""])
        {
            await OpenAsync($"{Service.Address}/{page}");
            await ExpectLabelAsync(Group("t1").Locator(".surgery").First, "With gen2");
            await ExpectLabelAsync(Group("t1").Locator(".own-hours"), "Open 08:00 to 15:00");
            await ExpectLabelAsync(Group("t2").Locator(".session"), "Session of orth1, 08:00 to 14:00");
            await Expect(Group("t3").Locator(".label")).ToContainTextAsync("South");
        }

        await Button("By surgeon").ClickAsync();
        await Expect(Group("gen2").Locator(".assisting")).ToContainTextAsync("Assisting in t1");
        await Bar("Appointment:bare").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("PatientPat SyntheticHospital no.H123");
        Assert.DoesNotMatch("identifier:|unnamed:|Appointment:", await Page.InnerTextAsync("body"));
        await Browser.AssertAccessibleAsync(Page);

        await OpenAsync($"{Service.Address}/lists");
        await Expect(Button("Print")).ToBeEnabledAsync();
        var printed = await Page.InnerTextAsync("main");
        Assert.All(["t1, North", "Open 08:00 to 15:00", "Session of orth1", "gen2", "No. H123"], part =>
            Assert.Contains(part, printed)
        );
        Assert.DoesNotMatch("identifier:|unnamed:|Appointment:", printed);
    }

    [Fact]
    public async Task A_case_with_no_order_is_moved_pinned_and_postponed_and_a_presumed_one_is_never_done()
    {
        var people = new[] { PatientWithNoId, Party("Practitioner/gen2"), Party("Location/t3") };
        await Hospital.AppointmentAsync("bare", "15:00", 60, new { participant = people });
        await StartAsync("Automatic", "10:00");
        Assert.Equal("not-charted", (await Service.CaseAsync("a")).Text("progress"));

        await Service.DoAsync("POST /api/cases/Appointment:bare/move", new { start = "2027-03-01T16:00" });
        Assert.Equal(Hospital.At("16:00"), (await Hospital.GetAsync("Appointment/bare")).Start);
        await Service.DoAsync("DELETE /api/cases/Appointment:bare/pin");
        Assert.Equal("false", (await Service.CaseAsync("Appointment:bare")).Text("isPinned"));
        Assert.Contains("has no order", (await Service.DoAsync("POST /api/cases/Appointment:bare/postpone")).Text("text"));
        Assert.Equal("cancelled", (await Hospital.GetAsync("Appointment/bare")).Status);
    }

    [Fact]
    public async Task A_troubled_booking_keeps_its_team_and_an_imagined_emergency_needs_its_site()
    {
        await TwoSitesAsync();
        await AssistAsync("b", "t1", "gen1");
        await Hospital.BookAsync("own", "t3", "gen2", "14:00");
        await StartAsync("Approve");
        var specialty = (await Service.CaseAsync("a")).Text("specialty");
        var nowhere = await Service.SendAsync(
            "POST /api/what-if/emergency",
            new
            {
                specialty,
                minutes = 30,
                withinMinutes = 60,
            }
        );
        Assert.Equal("site must be one of north, south.", nowhere.Json["errors"]!["site"]![0]!.ToString());
        var question = new
        {
            specialty,
            minutes = 30,
            withinMinutes = 60,
            site = "south",
        };
        var changes = (await Service.DoAsync("POST /api/what-if/emergency", question))["plan"]!["changes"].Items();
        Assert.Equal("t3", changes.Single(change => change["before"] is null).Text("after.theatre"));

        await Hospital.BreakDownAsync("t1");
        var clash = await Service.SendAsync("POST /api/cases/own/move", new { start = "2027-03-01T10:30" });
        Assert.Contains("SurgeonFree", clash.Detail);
    }

    private async Task AssistAsync(string id, string theatre, string surgeon)
    {
        object[] participant =
        [
            Party($"Patient/patient-{id}"),
            Party($"Practitioner/{surgeon}", "PPRF"),
            Party("Practitioner/gen2", "SPRF"),
            Party($"Location/{theatre}"),
        ];
        await Hospital.ChangeAsync($"Appointment/booking-{id}", new { participant });
    }

    private async Task TwoSitesAsync()
    {
        await Hospital.PutAsync("Location", "north", new { name = "North" });
        await Hospital.PutAsync("Location", "south", new { name = "South" });
        await Hospital.ChangeAsync("Location/t1", new { partOf = Ref("Location/north") });
        await Hospital.ChangeAsync("Location/t2", new { partOf = Ref("Location/north") });
        await Hospital.ChangeAsync("Location/t3", new { partOf = Ref("Location/south") });
    }
}
