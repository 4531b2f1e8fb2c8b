using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Scsp.Board.Tests.Pages.Browser))]

namespace Scsp.Board.Tests.Pages;

/// <summary>The one Chromium that all tests share. It starts when a test first needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly Lazy<Task<IBrowser>> Shared = new(async () =>
    {
        var path = Chromium.Find();
        SetDefaultExpectTimeout(60_000);
        return await (await Playwright.CreateAsync()).Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--no-proxy-server"] }
        );
    });

    /// <summary>A page of its own, far from the hospital's time zone.</summary>
    /// <param name="faults">Gets every script error and every breach of the Content-Security-Policy.</param>
    public static async Task<IPage> NewPageAsync(ICollection<string> faults, ViewportSize size)
    {
        var page = await (await Shared.Value).NewPageAsync(
            new()
            {
                TimezoneId = "America/Los_Angeles",
                ViewportSize = size,
            }
        );
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                faults.Add(message.Text);
            }
        };
        return page;
    }

    public static async Task AssertAccessibleAsync(IPage page)
    {
        var findings = (await page.RunAxe()).Violations.Where(finding => finding.Impact is "serious" or "critical");
        Assert.Empty(findings.SelectMany(finding => finding.Nodes, (finding, node) => $"{finding.Id} {node.Target}").ToList());
    }

    public async ValueTask DisposeAsync()
    {
        if (Shared is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await Shared.Value).CloseAsync();
        }
    }
}
