using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class ActingTests : PageTest
{
    [Fact]
    public async Task An_approval_reaches_the_fhir_server_in_the_coordinators_name()
    {
        await RequireSignInAsync();
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");
        await SignInAsync("coordinator");
        await ExpectLabelAsync(Page.Locator(".proposed .surgery[data-id=x]"), "Proposed, not written");
        Assert.Empty(await Hospital.BookingsAsync("x"));

        await Button("Accept").First.ClickAsync();
        await ExpectLabelAsync(Bar("x"), "Booked");
        Assert.Equal("booked", (await Hospital.BookingAsync("x")).Status);
        Assert.Equal(["coordinator"], await ApproversAsync());
        await Expect(Group("Latest changes")).ToContainTextAsync("approved by coordinator");
        await Button("Audit").ClickAsync();
        await Expect(Page.Locator(".audit")).ToContainTextAsync("coordinatorAccepted the option \"Recommended\"");
    }

    [Fact]
    public async Task One_theatres_part_of_an_option_is_accepted_and_the_other_stays_on_offer()
    {
        Settings["Scheduling:Policy"] = "balanced";
        await StartAsync("Approve");
        await Task.WhenAll(Hospital.OperateAsync("a", "08:45"), Hospital.OperateAsync("d", "08:45"));
        await PollAsync("09:00");
        await OpenAsync();
        await Button("Hide from timeline").ClickAsync();
        await ExpectLabelAsync(Bar("e"), "Expected at 11:");

        await Button("Only t2").First.ClickAsync();
        await Expect(Button("Only t2")).ToHaveCountAsync(0);
        Assert.True((await Hospital.BookingAsync("e")).Start > Hospital.At("11:00"));
        Assert.Equal(Hospital.At("10:15"), (await Hospital.BookingAsync("b")).Start);
        await Expect(Button("Accept").First).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_stale_approval_is_refused_and_new_options_take_its_place()
    {
        await StartAsync("Approve");
        await EmergencyAsync("x", "07:50");
        await OpenAsync();
        await Expect(Button("Accept").First).ToBeVisibleAsync();

        await Hospital.EmergencyAsync("y", "07:50");
        await Button("Accept").First.ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Status)).ToContainTextAsync("Events have overtaken this option");
        await Expect(Page.Locator(".proposed .surgery[data-id=y]")).ToBeVisibleAsync();
        Assert.Empty(await Hospital.BookingsAsync("x"));
    }

    [Fact]
    public async Task A_drag_is_refused_with_its_reason_or_is_written_once_confirmed()
    {
        await StartAsync("Automatic");
        await OpenAsync();
        await DragAsync("c", lanes: 1, minutes: 120);
        await Expect(Page.Locator("#moving")).ToContainTextAsync("Not moved. t2 is not equipped for this specialty.");

        await Button("Close").ClickAsync();
        await DragAsync("c", lanes: 2, minutes: 120);
        await Expect(Page.Locator("#moving")).ToContainTextAsync("c to t3, 14:15, gen1?The patient was given 12:15");
        Assert.Equal("t1 gen1 12:15", await Hospital.PlaceAsync("c"));
        await Button("Move").ClickAsync();
        await ExpectLabelAsync(Bar("c"), "t3, 14:15.*Pinned");
        Assert.Equal("t3 gen1 14:15", await Hospital.PlaceAsync("c"));
    }

    [Fact]
    public async Task The_keyboard_moves_unpins_and_postpones_a_case()
    {
        await StartAsync("Automatic");
        await OpenAsync();
        await Bar("c").FocusAsync();
        foreach (var key in (string[])["ArrowDown", "ArrowDown", "Shift+ArrowRight", "ArrowRight", "Enter"])
        {
            await Page.Keyboard.PressAsync(key);
        }

        await ExpectLabelAsync(Bar("c"), "t3, 12:50.*Pinned");
        await Expect(Page.Locator("#moving")).ToBeEmptyAsync();
        await Expect(Bar("c")).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("Moved by hand to t3, 12:50");
        await Page.GetByLabel("Start", new() { Exact = true }).FillAsync("2027-03-01T06:30");
        await Button("Move").PressAsync("Enter");
        await Expect(Page.Locator("#refusal")).ToContainTextAsync("It is too late to start at 06:30");

        await Button("Unpin").PressAsync("Enter");
        await ExpectLabelAsync(Bar("c"), "^(?!.*Pinned)");
        await Bar("c").PressAsync("Enter");
        await Button("Postpone…").PressAsync("Enter");
        await Button("Postpone").PressAsync("Enter");
        await Expect(Bar("c")).ToHaveCountAsync(0);
        Assert.Empty(await Hospital.BookingsAsync("c"));
    }

    [Fact]
    public async Task An_add_on_is_confirmed_and_a_what_if_is_drawn()
    {
        await StartWithAddOnAsync();
        await OpenAsync();
        await Expect(Bar("w").Locator(".icon-offered")).ToBeVisibleAsync();
        await Button("Confirm").ClickAsync();
        await ExpectLabelAsync(Bar("w"), "Booked");

        await Button("What if…").ClickAsync();
        await Button("Show the closure").ClickAsync();
        await Expect(Group("t3").Locator(".proposed .surgery[data-id=a]")).ToBeVisibleAsync();
        await Expect(Group("t1").Locator(".imagined")).ToBeVisibleAsync();
        Assert.Equal("t1 gen1 08:15", await Hospital.PlaceAsync("a"));
    }

    private async Task DragAsync(string id, int lanes, int minutes)
    {
        await Expect(Bar(id)).ToBeVisibleAsync();
        var (bar, lane) = ((await Bar(id).BoundingBoxAsync())!, (await Group("t1").BoundingBoxAsync())!);
        await Page.Mouse.MoveAsync(bar.X + 20, bar.Y + 10);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(
            bar.X + 20 + (bar.Width / 90 * minutes),
            bar.Y + 10 + (lane.Height * lanes),
            new() { Steps = 3 }
        );
        await Page.Mouse.UpAsync();
    }
}
