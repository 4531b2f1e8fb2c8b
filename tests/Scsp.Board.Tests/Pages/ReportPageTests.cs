namespace Scsp.Board.Tests.Pages;

public class ReportPageTests : PageTest
{
    [Fact]
    public async Task A_manager_narrows_the_report_with_its_form_and_a_name_stays_text()
    {
        const string Name = "<b>t1</b> & co";
        await Hospital.ChangeAsync("Location/t1", new { name = Name });
        await StartAsync("Advise");
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15", "09:45"), Hospital.OperateAsync("d", "08:15", "10:15"));
        await PollAsync("10:20");

        await OpenAsync($"{Service.Address}/report");
        await Expect(Page.Locator("header")).ToContainTextAsync("2 cases");
        await Browser.AssertAccessibleAsync(Page);

        await Page.SelectOptionAsync("[name=theatre]", Name);
        await Button("Show").ClickAsync();
        await Expect(Page.Locator("header")).ToContainTextAsync("1 case,");
        await Expect(Page.Locator("[name=theatre]")).ToHaveValueAsync(Name);
    }
}
