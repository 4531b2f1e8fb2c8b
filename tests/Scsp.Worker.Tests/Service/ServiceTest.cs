using System.Collections.Concurrent;

namespace Scsp.Worker.Tests.Service;

/// <summary>The ordinary day on Medplum, looked after by <c>scsp serve</c> on PostgreSQL and the real clock.</summary>
public abstract class ServiceTest : HospitalTest
{
    private readonly ConcurrentBag<ScspProcess> _workers = [];

    /// <summary>The time of day at which the test begins.</summary>
    protected virtual string Now => "07:10";

    public override async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_workers.Select(worker => worker.DisposeAsync().AsTask()));
        await base.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected static async Task<(int Status, string Body)> SendAsync(
        HttpMethod method,
        string url,
        params (string Name, string Value)[] headers
    )
    {
        using var request = new HttpRequestMessage(method, url);
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        using var reply = await Machine.Http.SendAsync(request, Cancellation);
        return ((int)reply.StatusCode, await reply.Content.ReadAsStringAsync(Cancellation));
    }

    protected static Task<(int Status, string Body)> GetAsync(string url, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Get, url, headers);

    protected override async Task ArrangeAsync()
    {
        Hospital.MakeItNow(Now);
        Settings["ConnectionStrings:Scsp"] = await (await Postgres.SharedAsync()).NewDatabaseAsync();
        Settings["Scheduling:PollSeconds"] = "1";

        // The day's times are shifted to fit the real clock, so the theatres open early enough for any shift.
        Settings["Hospital:Opens"] = "06:00";
        await Hospital.OrdinaryDayAsync();
    }

    protected async Task<ScspProcess> ServeAsync(bool untilReady = true)
    {
        var worker = await ScspProcess.ListeningAsync(AllSettings, "serve");
        _workers.Add(worker);
        await (untilReady ? worker.UntilAsync(worker.IsReadyAsync, "it to be ready") : Task.CompletedTask);
        return worker;
    }

    protected Task UntilBookedAsync(ScspProcess worker, string id) =>
        worker.UntilAsync(async () => (await Hospital.BookingsAsync(id)).Count > 0, $"{id} to be booked");
}
