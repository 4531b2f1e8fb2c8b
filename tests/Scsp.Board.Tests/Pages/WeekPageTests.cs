namespace Scsp.Board.Tests.Pages;

public class WeekPageTests : PageTest
{
    [Fact]
    public async Task A_clerk_offers_a_session_records_an_answer_and_sees_why_others_wait()
    {
        WeeklySession.AddTo(Settings);
        await WeeklySession.ListAsync(Hospital, "v", "w");
        await Hospital.OrderAsync("long", minutes: 600);
        await AdmitAsync("v", "<b>Test</b> Patient", "Ward 1");
        await StartAsync("Automatic");

        await OpenAsync($"{Service.Address}/weeks");
        await Expect(Page.Locator("#heading")).ToContainTextAsync("Week of Mon 22 Mar");
        await Page.GetByText("Cannot be placed").ClickAsync();
        await Expect(Page.Locator("details[open] [data-case=long]"))
            .ToContainTextAsync("no session that would suit is that long");

        await Page.Locator(".session").ClickAsync();
        await Expect(Page.Locator("[data-case=v]")).ToContainTextAsync("<b>Test</b> Patient");
        await Browser.AssertAccessibleAsync(Page);
        await Button("Offer all 2 dates").ClickAsync();
        await Expect(Page.Locator("#receipt")).ToHaveTextAsync("Offered 2 dates.");
        await Page.Locator("[data-case=v] [data-action=confirm]").ClickAsync();

        await Expect(Page.Locator(".session")).ToContainTextAsync("1 booked, 1 awaiting an answer");
        Assert.Equal("booked", (await Hospital.BookingAsync("v")).Status);
        Assert.Equal("proposed", (await Hospital.BookingAsync("w")).Status);
    }
}
