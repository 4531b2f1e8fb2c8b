using Microsoft.Extensions.DependencyInjection;
using Scsp.Fhir.Client;
using Scsp.Service.Cycles;
using Scsp.Worker.Hosting;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Servers;

public class ReconciliationTests : FaultTest
{
    private ServiceProvider _worker = null!;

    private ReconciliationHealth Health => _worker.GetRequiredService<ReconciliationHealth>();

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Settings["Scheduling:PollSeconds"] = "60";
        _worker = CycleHost.Register(new ServiceCollection(), Bound, new SetClock(Hospital.At("07:00"))).BuildServiceProvider();
        await CycleAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await _worker.DisposeAsync();
        await base.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task An_emergency_is_booked_while_a_reconciliation_waits_and_what_that_read_earlier_undoes_nothing()
    {
        TaskCompletionSource reached = new(),
            released = new();
        _ = Ehr.Next(1, IsWaitingList, async call =>
        {
            var answer = await Ehr.PassAsync(call);
            reached.SetResult();
            await released.Task;
            return answer;
        });
        await Hospital.ChangeAsync("ServiceRequest/c", new { note = (object?)null });
        var reconciling = ReconcileAsync();
        await reached.Task;

        await Task.WhenAll(
            Hospital.EmergencyAsync("x", "07:00"),
            Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" })
        );
        await CycleAsync();
        Assert.Single(await Hospital.BookingsAsync("x"));

        await AssertNothingIsWrittenAsync(() => Task.WhenAll(Task.Run(released.SetResult, Cancellation), reconciling));
        Assert.Empty(await Hospital.BookingsAsync("c"));
        Assert.Equal(0, Health.Missed);
    }

    [Fact]
    public async Task What_polls_missed_is_counted_and_acted_on_and_a_deletion_is_not_counted()
    {
        await Task.WhenAll(Hospital.EmergencyAsync("x", "07:00"), Hospital.DeleteAsync("Appointment/booking-e"));
        Ehr.Fault = Ehr.FindingNothing(call => call.Query["category"] is not null && call.Query["_lastUpdated"] is not null);
        await CycleAsync();
        Assert.Empty(await Hospital.BookingsAsync("x"));

        await ReconcileAsync();
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.Equal(1, Health.Missed);
        Assert.DoesNotContain((await CycleAsync()).View.Bookings, booked => booked.Case.Id.Value == "e");
    }

    [Fact]
    public async Task A_failed_reconciliation_is_not_hidden_by_a_good_poll_and_is_not_tried_again_at_once()
    {
        Ehr.Fault = Ehr.Refusing(403, IsWaitingList);
        await Assert.ThrowsAsync<EhrException>(ReconcileAsync);
        await CycleAsync();
        Assert.Contains("a search of ServiceRequest with 403", Health.Failure);

        Ehr.Heal();
        Ehr.Calls.Clear();
        await ReconcileAsync();
        Assert.Empty(Ehr.Calls);

        Health.RetrySoon();
        await ReconcileAsync();
        Assert.Null(Health.Failure);
    }

    private static bool IsWaitingList(EhrCall call) => call.Searches("ServiceRequest") && call.Query["status"] == "active";

    private Task<CycleReport> CycleAsync() => _worker.GetRequiredService<CycleRunner>().RunAsync(new("poll"), Cancellation);

    private Task ReconcileAsync() => _worker.GetRequiredService<Reconciler>().RunAsync("reconcile", Cancellation);
}
