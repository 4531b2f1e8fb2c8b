using System.Text.Json.Nodes;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Faults;

public class PagingTests : FaultTest
{
    private static readonly object Warning = new { resourceType = "OperationOutcome", id = "warning" };

    protected override async Task ArrangeAsync()
    {
        Settings["Fhir:PageSize"] = "2";
        await Hospital.OrdinaryDayAsync();
        await Hospital.BreakDownAsync("t1");
    }

    [Fact]
    public async Task Every_page_is_read_past_empty_ones_warnings_and_relative_links()
    {
        Ehr.Fault = async call =>
            !call.IsSearch || call.Query["_sort"] is null ? await Ehr.PassAsync(call)
            : !call.Path.Contains("_offset")
                ? (await Ehr.PassAsync(call))
                    .Edit(page => FhirClient.Merge(page, new { entry = new[] { new { resource = Warning } } }))
                    .Edit(page => LinkTo(page, $"{new Uri(Ehr.BaseUrl).AbsolutePath}/{call.Path}&_offset=0"))
            : await Ehr.PassAsync(call);
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);
    }

    [Fact]
    public async Task An_expired_link_starts_its_search_again()
    {
        var expired = Ehr.Next(1, call => call.Searches("Appointment") && call.Path.Contains("_offset=4"), Answer(410));
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);
        Assert.True(expired.IsCompleted);
    }

    [Fact]
    public async Task Neither_a_link_nor_a_redirect_takes_the_token_to_another_origin()
    {
        Settings["Fhir:Auth:Token"] = "secret";
        using var elsewhere = new FaultyEhr(Hospital.BaseUrl);
        _ = Ehr.Next(
            1,
            call => call.IsSearch,
            async call => (await Ehr.PassAsync(call)).Edit(page => LinkTo(page, $"{elsewhere.BaseUrl}/Location"))
        );
        Assert.Contains("not the origin of Fhir:BaseUrl", await FailureAsync("07:00"));

        Ehr.Fault = Answer(307, ("Location", $"{elsewhere.BaseUrl}/Location"));
        Assert.Contains("307", await FailureAsync("07:00"));
        Assert.Empty(elsewhere.Calls);
    }

    [Fact]
    public async Task A_poll_that_fails_on_a_later_page_loses_nothing()
    {
        await SyncAsync("07:00");
        await Task.WhenAll("xyz".Select(id => Hospital.EmergencyAsync($"{id}", "07:01")));
        _ = Ehr.Next(4, call => call.Searches("ServiceRequest") && call.Path.Contains("_offset"), Answer(500));
        await Assert.ThrowsAnyAsync<Core.ScspException>(() => PollAsync("07:01"));
        Restart();
        await PollAsync("07:02");
        await Task.WhenAll("xyz".Select(async id => Assert.Single(await Hospital.BookingsAsync($"{id}"))));
    }

    [Fact]
    public async Task Links_that_go_round_in_circles_or_past_the_limit_are_refused()
    {
        Ehr.Fault = async call => (await Ehr.PassAsync(call)).Edit(page => LinkTo(page, $"{Ehr.BaseUrl}/{call.Path}"));
        Assert.Contains("goes round in circles", await FailureAsync("07:00"));

        Ehr.Heal();
        Restart();
        Settings["Fhir:MaxPages"] = "2";
        Assert.Contains("runs past 2 pages", await FailureAsync("07:00"));
    }

    [Fact]
    public async Task A_poll_with_no_news_makes_twenty_requests_at_most_however_long_the_list()
    {
        await Task.WhenAll(Enumerable.Range(0, 60).Select(number => Hospital.OrderAsync($"waiting-{number}")));
        await SyncAsync("07:00");

        // The first poll reads back the Slots that the sync wrote.
        await PollAsync("07:00");
        for (var poll = 0; poll < 3; poll++)
        {
            Ehr.Calls.Clear();
            await PollAsync($"07:0{poll}");
            Assert.InRange(Ehr.Calls.Count, 1, 20);
            Assert.All(Ehr.Calls, call =>
                Assert.Equal(("no-cache", "handling=strict"), (call.Headers["Cache-Control"], call.Headers["Prefer"]))
            );
        }
    }

    [Fact]
    public async Task A_server_that_ignores_search_parameters_gives_the_same_plan()
    {
        await Hospital.EmergencyAsync("blood-test", "07:00", new { category = new[] { Concept("108252007") } });
        Ehr.Fault = call => Ehr.PassAsync(call.IsSearch ? call with { Path = $"{call.Path.Split('?')[0]}?_count=100" } : call);
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);
        Assert.Empty(await Hospital.BookingsAsync("blood-test"));
    }

    private static void LinkTo(JsonObject page, string url) =>
        FhirClient.Merge(page, new { link = new[] { new { relation = "next", url } } });
}
