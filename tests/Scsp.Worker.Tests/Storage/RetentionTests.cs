using Scsp.Records.Facts;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;
using Scsp.Worker.Jobs;

namespace Scsp.Worker.Tests.Storage;

public class RetentionTests : HospitalTest
{
    [Theory]
    [InlineData("07:00+7", 1)]
    [InlineData("07:01+7", 0)]
    public async Task A_decision_is_kept_for_the_days_that_are_set(string now, int kept)
    {
        Settings["Storage:RetentionDays"] = "7";
        await Hospital.BreakDownAsync("t1");
        await SyncAsync("07:00");
        var jobs = new RecurringJobs(
            null!,
            null!,
            null!,
            new DecisionLog(Bound.Database),
            Bound,
            new(new SetClock(Hospital.At(now)))
        );
        await jobs.CleanUpAsync(Cancellation);
        Assert.Equal(kept, (await new DecisionLog(Bound.Database).LatestAsync(9, "a", Cancellation)).Count);
    }

    [Fact]
    public async Task The_mirror_forgets_a_finished_case_after_two_days()
    {
        await Hospital.OperateAsync("a", "08:15", "09:45");
        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "completed" });
        await SyncAsync("10:00");
        Assert.NotEqual(0, await RowsAboutAsync("patient-a"));
        await SyncAsync("10:00+2");
        Assert.Equal(0, await RowsAboutAsync("patient-a"));
    }

    private Task<int> RowsAboutAsync(string text) =>
        Bound.Database.UseAsync(context => Task.FromResult(context.Mirror.Count(row => row.Json.Contains(text))));
}
