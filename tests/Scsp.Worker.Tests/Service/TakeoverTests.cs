using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Service;

public class TakeoverTests : ServiceTest
{
    [Theory]
    [InlineData("KILL")]
    [InlineData("STOP")]
    public async Task When_a_worker_is_killed_or_frozen_in_a_cycle_another_takes_over_and_the_old_one_does_no_harm(string signal)
    {
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = ehr.BaseUrl;
        var old = await ServeAsync();

        // It is stopped with its plan made, at its last look before writing.
        var stopped = ehr.Next(
            1,
            call => call.Path.StartsWith("Appointment/scsp-", StringComparison.Ordinal),
            async call =>
            {
                await old.SignalAsync(signal);
                return await ehr.PassAsync(call);
            }
        );
        await Hospital.EmergencyAsync("x", "07:10");
        await stopped.WaitAsync(TimeSpan.FromMinutes(1), Cancellation);

        var heir = await ServeAsync();
        var booked = await Hospital.ChangeAsync(
            $"Appointment/{(await Hospital.BookingAsync("x")).Id}",
            new { comment = "Fasted since midnight" }
        );
        await heir.DisposeAsync();
        if (signal == "STOP")
        {
            await old.SignalAsync("CONT");
            await old.UntilAsync(() => Task.FromResult(old.Errors.Contains("Cycles are succeeding again")), "it to recover");
            Assert.Matches("lost its hold on the cycle lock|Another worker has taken over", old.Errors);
        }

        Assert.Equal(booked.ToJsonString(), (await Hospital.BookingAsync("x")).ToJsonString());
    }

    [Fact]
    public async Task Workers_that_share_a_database_never_overlap_their_cycles()
    {
        using var ehr = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = ehr.BaseUrl;
        var (searching, overlaps) = (0, 0);
        ehr.Fault = async call =>
        {
            // A poll sends its searches together, and has one of these among them.
            var isPoll = call.Searches("Location") && call.Query["type"] is not null && call.Query["_lastUpdated"] is not null;
            Interlocked.Add(ref overlaps, isPoll && Interlocked.Increment(ref searching) > 1 ? 1 : 0);
            await Task.Delay(30);
            var answer = await ehr.PassAsync(call);
            Interlocked.Add(ref searching, isPoll ? -1 : 0);
            return answer;
        };
        var workers = await Task.WhenAll(ServeAsync(), ServeAsync());
        await Task.WhenAll("xyz".Select(id => Hospital.EmergencyAsync($"{id}", "07:10")));
        await Task.WhenAll("xyz".Select(id => UntilBookedAsync(workers[0], $"{id}")));
        Assert.Equal(0, overlaps);
        Assert.Equal(8, (await Hospital.AllAsync("Appointment")).Count);
    }
}
