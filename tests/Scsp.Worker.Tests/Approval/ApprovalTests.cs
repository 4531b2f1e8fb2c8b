using Scsp.Service.Cycles;
using Scsp.Service.Requests;

namespace Scsp.Worker.Tests.Approval;

public class ApprovalTests : HospitalTest
{
    [Fact]
    public async Task One_theatres_changes_can_be_accepted_and_the_others_stay_on_offer()
    {
        await RunBothListsLateAsync(routineMinutes: 0);
        var parts = (await SyncAsync("09:00")).Options[0].Parts;
        Assert.Equal(2, parts.Count);

        var (first, second) = (parts[0].Outcome.Changes[0], parts[1].Outcome.Changes[0]);
        var report = await AcceptAsync(parts[0].Id);
        var published = report.View.Snapshot.Published;
        Assert.Equal((first.After, second.Before), (published.Of(first.Case), published.Of(second.Case)));
        Assert.Equal(parts[1].Outcome.Changes, report.Options[0].Outcome.Changes);
    }

    [Fact]
    public async Task Lists_that_only_slide_are_written_with_a_window_and_an_emergency_is_asked_about()
    {
        await RunBothListsLateAsync(routineMinutes: 90);
        await Hospital.EmergencyAsync("x", "09:00");
        var report = await SyncAsync("09:00");

        var booking = await Hospital.BookingAsync("e");
        var window = Assert.Single(booking["extension"]!.AsArray())!["valuePeriod"]!;
        Assert.True((DateTimeOffset)booking["start"]! >= Hospital.At("11:15"));
        Assert.Equal((DateTimeOffset)booking["start"]!, (DateTimeOffset)window["start"]!);
        Assert.Empty(await Hospital.BookingsAsync("x"));

        var effect = report.Options[0].Outcome.Effect!;
        Assert.Equal((1, effect.Before.MeanWaitMinutes), (effect.NewEmergencies, effect.After.MeanWaitMinutes));
    }

    private async Task RunBothListsLateAsync(int routineMinutes)
    {
        Settings["Scheduling:Policy"] = "balanced";
        Settings["Scheduling:Mode"] = "Approve";
        Settings["Scheduling:Approval:RoutineMinutes"] = $"{routineMinutes}";
        await Task.WhenAll(Hospital.OperateAsync("a", "08:45"), Hospital.OperateAsync("d", "08:45"));
    }

    private Task<CycleReport> AcceptAsync(string id) =>
        RunAsync("09:00", new("board") { Pending = new PendingRequest(new AcceptOption(id), "coordinator") });
}
