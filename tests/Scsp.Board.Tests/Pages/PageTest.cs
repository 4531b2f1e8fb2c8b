using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

/// <summary>The board in Chromium. A script error fails whichever test it happens in.</summary>
public abstract class PageTest : BoardTest
{
    private readonly List<string> _faults = [];
    private IPage? _page;

    protected IPage Page => _page!;

    public override async ValueTask DisposeAsync()
    {
        await (_page?.CloseAsync() ?? Task.CompletedTask);
        await base.DisposeAsync();
        GC.SuppressFinalize(this);
        Assert.Empty(_faults);
    }

    /// <param name="freezesTimers">Whether the page's timers never fire, so that it cannot poll.</param>
    protected async Task OpenAsync(string? address = null, ViewportSize? size = null, bool freezesTimers = false)
    {
        _page ??= await Browser.NewPageAsync(_faults, size ?? new() { Width = 1920, Height = 1080 });
        if (freezesTimers)
        {
            await _page.AddInitScriptAsync("window.setTimeout = () => 0;");
        }

        await _page.GotoAsync(address ?? Service.Address);
    }

    protected async Task SignInAsync(string role)
    {
        await OpenAsync();
        await Page.FillAsync("[name=login]", role);
        await Page.FillAsync("[name=password]", "any");
        await Button("Sign-in").ClickAsync();
        await Button("Continue").ClickAsync();
        await Expect(Page).ToHaveURLAsync($"{Service.Address}/");
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected ILocator Group(string name) => Page.GetByRole(AriaRole.Group, new() { Name = name, Exact = true });

    /// <summary>A case's booking on the timeline.</summary>
    protected ILocator Bar(string id) => Page.Locator($".case:not(.proposed) .surgery[data-id='{id}']");

    protected static Task ExpectLabelAsync(ILocator element, string part) =>
        Expect(element).ToHaveAttributeAsync("aria-label", new System.Text.RegularExpressions.Regex(part));
}
