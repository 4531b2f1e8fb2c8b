using Scsp.Core.Time;
using Scsp.Service.Admissions;
using Scsp.Service.Requests;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Profiles;

public class OfferProfileTests : FaultTest
{
    [Fact]
    public async Task An_offered_date_and_its_Task_are_valid()
    {
        Settings["Planning:Enabled"] = "true";
        await Hospital.OrderAsync("w");
        await SyncAsync("07:00");
        using var reader = new Fhir.Ehr(Bound.Contract, TimeProvider.System, writes: false);
        var now = Moment.Floor(Hospital.At("07:00"));
        var plan = await WeekPlanner.ReadAndPlanAsync(reader, database: null, Bound.Planning, now, Cancellation);

        Ehr.Calls.Clear();
        await RunAsync("07:01", new("board") { Pending = new PendingRequest(new OfferDates(plan.Offers), "clerk") });

        var written = Ehr.Calls.SelectMany(call => call.Written).ToList();
        Assert.Contains(written, resource => resource.ToJsonString().Contains("/answer-by", StringComparison.Ordinal));
        Assert.Contains(written, resource => resource.ToJsonString().Contains("\"offer-date\"", StringComparison.Ordinal));
        Conformance.AssertValid(written);
    }
}
