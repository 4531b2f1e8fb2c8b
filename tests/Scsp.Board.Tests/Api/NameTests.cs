using System.Collections.Concurrent;
using Scsp.Service.Days;
using Scsp.Worker.Settings;

namespace Scsp.Board.Tests.Api;

public class NameTests : BoardTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Names_come_in_batches_or_singly_and_are_audited_once_and_never_stored(bool refusesSearches)
    {
        await AdmitAsync("a", "Alfa Synthetic", "Ward 7");
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = ehr.BaseUrl;
        await StartAsync("Advise");
        ConcurrentQueue<string> asked = [];
        ehr.Fault = request =>
        {
            asked.Enqueue(request.Path);
            return refusesSearches && request.Path.Contains("_id=")
                ? Task.FromResult(new EhrAnswer(400))
                : ehr.PassAsync(request);
        };

        var wanted = new { cases = (string[])["a", "b", "c", "d", "e", "not-ours"] };
        var names = await Service.DoAsync("POST /api/names", wanted);
        await Service.DoAsync("POST /api/names", wanted);
        Assert.Equal(("Alfa Synthetic", "Ward 7", null), (names.Text("a.patient"), names.Text("a.ward"), names.Text("a.born")));
        Assert.Equal(("Private name b", null), (names.Text("b.patient"), names["not-ours"]));
        Assert.Equal(refusesSearches ? 15 : 4, asked.Count);
        Assert.Equal(["Looked at each patient's name for 5 cases: a, b, c, d, e"], await Service.AuditAsync());

        ehr.Heal();
        await PollAsync("07:01");
        var stored = string.Concat(StoredFiles());
        Assert.Contains("booking-a", stored);
        Assert.DoesNotMatch("Alfa|Private name", stored);
    }

    [Fact]
    public async Task Days_ahead_and_earlier_days_are_shown_for_as_long_as_they_are_kept()
    {
        await Hospital.BookAsync("next", "t3", "gen2", "09:00+2");
        await StartAsync("Automatic");
        Assert.Equal(["next booked"], await CasesOnAsync("2027-03-03"));

        await Hospital.OperateAsync("a", "08:20", "10:30");
        await PollAsync("07:00+1");
        string[] monday = ["a done", "b not-charted", "c not-charted", "d not-charted", "e not-charted"];
        Assert.Equal(monday, await CasesOnAsync("2027-03-01"));

        // Nothing runs on Thursday, so only its last decision is left of Wednesday.
        await PollAsync("07:00+2");
        await Service.DoAsync("POST /api/cases/next/move", new { start = "2027-03-03T09:30" });
        await PollAsync("07:00+6");
        Assert.Equal(monday, await CasesOnAsync("2027-03-01"));
        Assert.Equal(["next booked"], await CasesOnAsync("2027-03-03"));

        var kept = new KeptDays(ScspSettings.DatabaseIn(SettingSources.Merge([.. AllSettings])));
        Assert.Equal(1, await kept.RemoveBeforeAsync(new(2027, 3, 2), TestContext.Current.CancellationToken));
        Assert.Equal(404, (await Service.SendAsync("GET /api/days/2027-02-01")).Status);
        Assert.Equal(404, (await Service.SendAsync("GET /api/days/2027-06-01")).Status);
        Assert.Contains("date is not a date", (await Service.SendAsync("GET /api/days/monday")).Detail);
    }

    private async Task<List<string>> CasesOnAsync(string date) =>
        [
            .. (await Service.DoAsync($"GET /api/days/{date}"))["cases"]
                .Items()
                .Select(each => $"{each["id"]} {each["progress"]}")
                .Order(),
        ];
}
