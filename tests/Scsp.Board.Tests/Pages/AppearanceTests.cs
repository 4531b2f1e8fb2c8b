using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class AppearanceTests : PageTest
{
    private const string Markup = "<img src=x onerror=alert(1)><b>\"&amp;";

    [Fact]
    public async Task Markup_in_a_name_stays_text_on_every_page()
    {
        await Hospital.ChangeAsync("Location/t3", new { name = $"Theatre {Markup}" });
        await Hospital.ChangeAsync("Practitioner/gen1", new { name = new[] { new { text = $"Dr {Markup}" } } });
        await Hospital.ChangeAsync(
            "ServiceRequest/a",
            new { subject = new { reference = "Patient/patient-a", display = $"Pat {Markup}" } }
        );
        await StartAsync("Automatic");
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:05");

        await OpenAsync();
        await Expect(Group("Latest changes")).ToContainTextAsync($"Theatre {Markup}");
        await Bar("a").ClickAsync();
        await AssertTextAsync("dialog", "Theatre", "Dr", "Pat");
        await OpenAsync($"{Service.Address}/lists");
        await AssertTextAsync("main", "Theatre", "Dr", "Pat");
        await OpenAsync($"{Service.Address}/wall");
        await AssertTextAsync("main", "Theatre", "Dr");

        async Task AssertTextAsync(string where, params string[] names)
        {
            foreach (var name in names)
            {
                await Expect(Page.Locator(where)).ToContainTextAsync($"{name} {Markup}");
            }

            await Expect(Page.Locator("img, b")).ToHaveCountAsync(0);
        }
    }

    [Fact]
    public async Task No_page_has_a_serious_axe_finding_and_no_state_is_told_by_colour_alone()
    {
        await Hospital.BookAsync("late", "t2", "orth1", "16:00", 240, Orthopaedic);
        await Hospital.TheatreAsync("t4");
        await Hospital.BreakDownAsync("t4");
        await StartAsync("Automatic");
        await Hospital.OperateAsync("a", "08:15", "09:30");
        await Hospital.OperateAsync("b", "09:55");
        await Service.DoAsync("PUT /api/cases/c/pin");
        await Service.DoAsync("PUT /api/pause");
        await Hospital.EmergencyAsync("x", "09:50");
        await PollAsync("10:00");

        await OpenAsync();
        await Expect(Page.Locator("#banners")).ToContainTextAsync("1 emergency needs a decision now.");
        foreach (var state in (string[])["done", "under-way", "not-charted", "proposed"])
        {
            await Expect(Page.Locator($".case.{state} .icon-{state}").First).ToBeVisibleAsync();
        }

        await Expect(Page.Locator(".case.non-elective .icon-emergency")).ToBeVisibleAsync();
        await Expect(Page.Locator(".outlook.late .icon-late").First).ToBeVisibleAsync();
        await Expect(Group("t4")).ToContainTextAsync("Out of use");
        await Browser.AssertAccessibleAsync(Page);

        await Page.SetViewportSizeAsync(820, 1180);
        await Button("Changes").ClickAsync();
        await Browser.AssertAccessibleAsync(Page);
        Assert.Equal(820, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await Bar("c").ClickAsync();
        await Browser.AssertAccessibleAsync(Page);

        await OpenAsync($"{Service.Address}/wall");
        await Expect(Page.Locator("#banners")).ToContainTextAsync("1 emergency is not booked yet: 50 min left");
        await Browser.AssertAccessibleAsync(Page);
        await OpenAsync($"{Service.Address}/lists");
        await Expect(Button("Print")).ToBeEnabledAsync();
        await Browser.AssertAccessibleAsync(Page);
    }

    [Fact]
    public async Task Each_theatres_list_prints_on_a_page_of_its_own()
    {
        await StartAsync("Advise");
        await OpenAsync($"{Service.Address}/lists");
        await Expect(Button("Print")).ToBeEnabledAsync();
        var pdf = System.Text.Encoding.Latin1.GetString(await Page.PdfAsync());
        Assert.Equal(2, pdf.Split("/Type /Page\n").Length - 1);

        await OpenAsync($"{Service.Address}/lists?theatre=t2");
        await Expect(Page.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["08:15", "10:45"]);
    }
}
