using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class LiveTests : PageTest
{
    [Fact]
    public async Task An_emergency_appears_by_itself_on_the_board_of_a_running_service()
    {
        Hospital.MakeItNow("07:30");
        await Hospital.OrdinaryDayAsync();
        Settings["Scheduling:PollSeconds"] = "1";
        await using var scsp = await ScspProcess.ServeAsync(AllSettings);
        await OpenAsync(scsp.Address);
        await Expect(Bar("a")).ToBeVisibleAsync();

        await Hospital.EmergencyAsync("x", "07:30");
        await ExpectLabelAsync(Bar("x"), @"Emergency\. Booked\..*Must start by .* left");
        await Expect(Group("Latest changes")).ToContainTextAsync("A non-elective case must start by");

        await scsp.SignalAsync("TERM");
        await Expect(Page.Locator("#banners")).ToContainTextAsync("Out of date. This is how things stood at");
        await Expect(Page).ToHaveTitleAsync("OUT OF DATE: Theatre board");
    }

    [Fact]
    public async Task Times_are_the_hospitals_a_deadline_counts_down_and_a_night_case_crosses_midnight()
    {
        await Hospital.BookAsync("night", "t3", "gen2", "23:30", 120);
        await StartAsync("Advise");
        await EmergencyAsync("x", "07:30");
        await OpenAsync();
        await Expect(Page.Locator(".clock")).ToHaveTextAsync("07:30 Mon 1 Mar");
        await Expect(Group("Emergencies waiting")).ToContainTextAsync("1 h left");
        await Expect(Group("Advice")).ToContainTextAsync("make these changes in the EHR");

        await PollAsync("07:45");
        await Expect(Group("Emergencies waiting")).ToContainTextAsync("45 min left");
        await ExpectLabelAsync(Bar("night"), "t3, 23:30, gen2, until Tue 01:30. 2 h 30 of overtime");
        var (bar, midnight) = ((await Bar("night").BoundingBoxAsync())!, (await Page.Locator(".midnight").BoundingBoxAsync())!);
        Assert.Equal(0.25, (midnight.X - bar.X) / bar.Width, tolerance: 0.02);

        await Button("By surgeon").ClickAsync();
        await Expect(Group("orth1").Locator(".surgery"))
            .ToHaveTextAsync(["Private name d 08:15 · t2", "Private name e 10:45 · t2"]);
    }

    [Fact]
    public async Task A_failing_ehr_is_said_at_once_and_an_ehr_never_read_loudly()
    {
        using var faulty = new FaultyEhr(Hospital.BaseUrl) { Fault = _ => Task.FromResult(new EhrAnswer(403)) };
        Settings["Fhir:BaseUrl"] = faulty.BaseUrl;
        await Assert.ThrowsAnyAsync<Core.ScspException>(() => StartAsync("Advise"));
        Assert.Equal(503, (await Service.SendAsync("GET /api/board")).Status);
        await OpenAsync();
        await Expect(Page.Locator(".banner.alarm")).ToContainTextAsync("Nothing can be shown yet. The EHR answered");

        faulty.Heal();
        await PollAsync("07:01");
        await Expect(Page.Locator(".pulse")).ToHaveTextAsync("Live");
        await Expect(Page.Locator("#banners")).ToBeEmptyAsync();

        faulty.Fault = _ => Task.FromResult(new EhrAnswer(403));
        await Assert.ThrowsAnyAsync<Core.ScspException>(() => PollAsync("07:02"));
        await Expect(Page.Locator("#banners")).ToContainTextAsync("The last update failed.");
    }

    [Fact]
    public async Task The_demo_narrates_has_a_button_for_each_disruption_and_lets_a_newcomer_approve()
    {
        await using var demo = await ScspProcess.ListeningAsync([], "demo", "--speed", "6000");
        await demo.UntilAsync(async () => (await NowAsync()).TimeOfDay > new TimeSpan(8, 20, 0), "surgery to begin");
        (
            await Machine.Http.PutAsJsonAsync(
                $"{demo.Address}/api/demo/clock",
                new { speed = 1 },
                TestContext.Current.CancellationToken
            )
        ).Dispose();
        Assert.Matches(@"Mon 07:05 +A non-elective case must start by", demo.Output);

        await OpenAsync(demo.Address);
        await Expect(Page.Locator(".lane")).ToHaveCountAsync(21);
        await Button("Pause the clock").ClickAsync();
        await Expect(Button("Pause the clock")).ToHaveAttributeAsync("aria-pressed", "true");
        foreach (
            var (button, story) in ((string, string)[])
                [
                    ("Emergency", "has arrived"),
                    ("Breakdown", "broken down"),
                    ("Overrun", "will go on until"),
                    ("Early finish", "min early"),
                    ("Cancellation", "been cancelled"),
                    ("Surgeon away", "called away"),
                ]
        )
        {
            await PressAsync(button, story);
        }

        await Expect(Bar("Extra1")).ToBeVisibleAsync();
        await PressAsync("Pause writing", "Paused");
        await PressAsync("Emergency", "has arrived");
        await PressAsync("Accept", "Accepted the option");
        await Expect(Bar("Extra2")).ToBeVisibleAsync();

        async Task<DateTimeOffset> NowAsync() =>
            (DateTimeOffset)(await Machine.Http.GetFromJsonAsync<JsonNode>($"{demo.Address}/api/status"))!["now"]!;

        async Task PressAsync(string button, string story)
        {
            await Button(button).First.ClickAsync();
            await Expect(Page.GetByRole(AriaRole.Status)).ToContainTextAsync(story);
        }
    }
}
