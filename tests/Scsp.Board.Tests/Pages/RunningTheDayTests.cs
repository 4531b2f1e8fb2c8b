using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class RunningTheDayTests : PageTest
{
    [Fact]
    public async Task A_coordinator_sees_who_and_what_finds_a_case_and_prints_a_list_while_the_wall_names_nobody()
    {
        await AdmitAsync("a", "Zoë Synthetic", "Ward 7");
        await Hospital.ChangeAsync("ServiceRequest/a", new { code = new { text = "Hernia repair" } });
        await Hospital.BookAsync("next", "t3", "gen2", "09:00+1");
        await StartAsync("Advise");
        await Service.DoAsync("POST /api/theatres/t1/closures", new { from = "2027-03-01T15:00", until = "2027-03-01T16:00" });
        await OpenAsync();
        await Expect(Bar("a")).ToHaveTextAsync("Zoë Synthetic Hernia repair 08:15 · gen1");

        await Page.GetByRole(AriaRole.Searchbox).FillAsync("zoe hern");
        await Expect(Group("Found").GetByRole(AriaRole.Listitem))
            .ToHaveTextAsync(["08:15Zoë SyntheticHernia repair · t1 · gen1"]);
        await Browser.AssertAccessibleAsync(Page);
        await Page.GetByLabel("View", new() { Exact = true }).SelectOptionAsync("surgeon=orth1");
        await Expect(Page).ToHaveURLAsync($"{Service.Address}/?surgeon=orth1");
        await Expect(Page.Locator(".lane .label")).ToHaveTextAsync(["t2"]);

        await OpenAsync($"{Service.Address}/?ward=Ward+7");
        await Expect(Page.Locator(".surgery")).ToHaveTextAsync([new Regex("Zoë")]);
        await OpenAsync($"{Service.Address}/?date=2027-03-02");
        await Expect(Page.Locator(".surgery")).ToHaveTextAsync([new Regex("Private name next")]);

        await OpenAsync($"{Service.Address}/lists?theatre=t1");
        await Expect(Page.Locator("tbody tr").First)
            .ToContainTextAsync("Zoë SyntheticBorn 1970-01-02 · No. H-aWard 7Hernia repair");
        await Expect(Page.Locator(".notes")).ToHaveTextAsync("Out of use from 15:00 until 16:00");
        await OpenAsync($"{Service.Address}/wall");
        await Expect(Page.Locator(".surgery")).ToHaveCountAsync(5);
        Assert.DoesNotMatch("Synthetic|Hernia|Private", await Page.ContentAsync());
    }

    [Fact]
    public async Task What_the_ehr_does_not_know_is_told_marked_and_withdrawn()
    {
        await StartAsync("Automatic");
        await PollAsync("08:20");
        await OpenAsync();
        await Bar("a").ClickAsync();
        await Browser.AssertAccessibleAsync(Page);
        await Button("It began").ClickAsync();
        await ExpectLabelAsync(Bar("a"), "Under way.*Said to have begun");

        await Button("Tell…").ClickAsync();
        await Page.Locator("dialog select[name=theatre]").SelectOptionAsync("t3");
        await Browser.AssertAccessibleAsync(Page);
        await Button("Close it").ClickAsync();
        await Expect(Group("t3").Locator(".unavailable")).ToBeVisibleAsync();
        await Group("Said, and not in the EHR").GetByRole(AriaRole.Button, new() { Name = "Withdraw" }).First.ClickAsync();
        await Expect(Group("t3").Locator(".unavailable")).ToHaveCountAsync(0);

        await Button("What if…").ClickAsync();
        await Button("Show the emergency").ClickAsync();
        await Button("Apply: it has happened").ClickAsync();
        await ExpectLabelAsync(Page.Locator(".held .surgery"), "Emergency coming.*Held on a person's word");
        await Browser.AssertAccessibleAsync(Page);
    }

    [Fact]
    public async Task Each_step_of_a_case_and_a_surgeons_absence_can_be_told()
    {
        await StartAsync("Advise");
        await Hospital.OperateAsync("a", "08:15");
        await PollAsync("08:30");
        await OpenAsync();
        (string Case, string Button, string Heard)[] steps =
        [
            ("c", "Patient has arrived", "The patient has arrived"),
            ("b", "Patient sent for", "The patient has been sent for"),
            ("d", "It needs longer", "Surgery will go on until 09:00"),
            ("a", "It ended", "Surgery ended at 08:30"),
        ];
        foreach (var (id, button, heard) in steps)
        {
            await Bar(id).ClickAsync();
            await Button(button).ClickAsync();
            await Expect(Group("Said, and not in the EHR")).ToContainTextAsync(heard);
        }

        await Button("Tell…").ClickAsync();
        await Page.Locator("dialog select[name=person]").SelectOptionAsync("gen1");
        await Button("Mark as away").ClickAsync();
        await Expect(Group("Said, and not in the EHR")).ToContainTextAsync("gen1 is away until 10:30");
        await Expect(Group("Advice")).ToBeVisibleAsync();
        await Browser.AssertAccessibleAsync(Page);
    }

    [Fact]
    public async Task A_case_dropped_on_another_is_inserted_or_swapped_with_a_reason_and_then_undone()
    {
        await StartAsync("Automatic");
        await OpenAsync();
        await Bar("c").DragToAsync(Bar("a"), new() { Force = true, Steps = 3 });
        var prompt = Page.Locator("#moving");
        await Expect(prompt.GetByRole(AriaRole.Listitem))
            .ToHaveTextAsync([new Regex("a goes from 08:15 to 10:15"), new Regex("b goes from 10:15 to 12:15")]);
        await Expect(prompt).ToContainTextAsync("The patient is not expected before 11:15");
        await Button("Swap instead").ClickAsync();
        await Expect(prompt.GetByRole(AriaRole.Listitem)).ToHaveTextAsync([new Regex("a goes from 08:15 to 12:15")]);
        await Browser.AssertAccessibleAsync(Page);

        await Page.GetByLabel("Reason to override").FillAsync("She is here");
        await Button("Override and move").ClickAsync();
        await ExpectLabelAsync(Bar("a"), "t1, 12:15");
        await Button("Undo").ClickAsync();
        await ExpectLabelAsync(Bar("a"), "t1, 08:15");
        Assert.Equal("t1 gen1 12:15", await Hospital.PlaceAsync("c"));
    }

    [Fact]
    public async Task On_a_laptop_an_emergency_comes_first_in_the_title_the_panel_and_the_timeline_and_sounds()
    {
        await Task.WhenAll(Enumerable.Range(4, 30).Select(number => Hospital.TheatreAsync($"o{number}", Orthopaedic)));
        Settings["Hospital:ReservedTheatres"] = "o33";
        await StartAsync("Approve");
        await OpenAsync(size: new() { Width = 1366, Height = 768 });
        await Expect(Page.Locator(".lane").First).ToHaveAttributeAsync("data-lane", "o33");
        await Expect(Group("t3")).Not.ToBeInViewportAsync();
        await Button("Sound").ClickAsync();
        await Page.EvaluateAsync("() => { OscillatorNode.prototype.start = () => { document.body.dataset.sounded = 'yes'; }; }");
        await Page.EvaluateAsync("() => { OscillatorNode.prototype.stop = () => {}; }");

        await Hospital.EmergencyAsync("later", "07:40", new { priority = "asap" });
        await EmergencyAsync("x", "07:50");
        await Expect(Page).ToHaveTitleAsync("(2) Urgent: Theatre board");
        await Expect(Page.Locator("body")).ToHaveAttributeAsync("data-sounded", "yes");
        await Expect(Page.Locator(".proposed .surgery[data-id=x]")).ToBeInViewportAsync();
        await Expect(Button("Accept").First).ToBeInViewportAsync();
        await Expect(Page.Locator(".concern .link").First).ToHaveAttributeAsync("data-id", "x");
        await Browser.AssertAccessibleAsync(Page);
    }

    [Fact]
    public async Task Advice_ticks_itself_off_on_a_page_that_is_told_of_changes_and_never_polls()
    {
        await StartAsync("Advise");
        await OpenAsync(freezesTimers: true);
        await Expect(Bar("a")).ToBeVisibleAsync();
        await Hospital.ChangeAsync("ServiceRequest/e", new { status = "revoked" });
        await PollAsync("07:05");
        await Expect(Group("Advice").GetByRole(AriaRole.Img, new() { Name = "To do" })).ToHaveCountAsync(1);

        await Hospital.ChangeAsync("Appointment/booking-e", new { status = "cancelled" });
        await PollAsync("07:06");
        await Expect(Group("Advice").GetByRole(AriaRole.Img, new() { Name = "Done" })).ToHaveCountAsync(1);
        await Expect(Group("Advice")).ToContainTextAsync("All of it is in the EHR");
    }

    [Fact]
    public async Task A_phone_with_no_stream_gets_decisions_and_lists_books_by_hand_and_ticks_off_a_call()
    {
        await AdmitAsync("c", "Charlie Synthetic", "Ward 7");
        await StartAsync("Approve");
        await OpenAsync("about:blank", size: new() { Width = 390, Height = 844 });
        await Page.RouteAsync("**/api/events", route => route.AbortAsync());
        await OpenAsync();
        await Expect(Page.Locator("#agenda summary")).ToHaveCountAsync(3);
        await EmergencyAsync("x", "07:50");
        await Expect(Button("Accept").First).ToBeInViewportAsync();
        await Expect(Page.Locator(".surgery")).ToHaveCountAsync(0);
        Assert.Equal(390, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await Browser.AssertAccessibleAsync(Page);

        await Group("Emergencies waiting").GetByRole(AriaRole.Button).ClickAsync();
        await Group("Book it in a free place").GetByRole(AriaRole.Button).First.ClickAsync();
        await Expect(Page.Locator("#agenda [data-id=x]")).ToContainTextAsync("08:10");

        await Page.Locator("#agenda [data-id=c]").ClickAsync();
        await Button("Postpone…").ClickAsync();
        await Button("Postpone").ClickAsync();
        await Button("Show number").ClickAsync();
        var call = Page.GetByRole(AriaRole.Dialog);
        await Expect(call).ToContainTextAsync("Telephone5550 0100");
        await call.GetByRole(AriaRole.Button, new() { Name = "They have been told" }).ClickAsync();
        await Expect(Group("Needs attention")).ToContainTextAsync("Nothing needs you");
    }
}
