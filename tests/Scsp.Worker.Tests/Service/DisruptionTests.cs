using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Service;

/// <summary>Each of the paper's disruptions, caused through FHIR with nobody watching, and its reaction read back.</summary>
public class DisruptionTests : ServiceTest
{
    protected override string Now => "09:30";

    [Fact]
    public async Task An_arrival_a_breakdown_and_a_cancellation_get_their_reactions()
    {
        Reactions["D5"] = "R1";
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15"), Hospital.OperateAsync("d", "08:15"));
        var worker = await ServeAsync();

        await Hospital.ChangeAsync("ServiceRequest/b", new { status = "revoked" });
        await UntilReactedAsync(worker, "D5 R1");
        await AssertPlacesAsync("c t1 gen1 11:15");
        Assert.Equal("cancelled", (await Hospital.GetAsync("Appointment/booking-b")).Status);

        await Hospital.BreakDownAsync("t2");
        await UntilReactedAsync(worker, "D2 R1");
        await AssertPlacesAsync("d t2 orth1 08:15, e t3 orth1 10:45");

        await Hospital.TheatreAsync("t4");
        await Hospital.EmergencyAsync("x", "09:30");
        await UntilReactedAsync(worker, "D1 R1");
        var emergency = await Hospital.BookingAsync("x");
        Assert.Equal(("booked", "t4", "gen2"), (emergency.Status, emergency.Theatre, emergency.Surgeon));
        Assert.InRange(emergency.Start, Hospital.At("09:45"), Hospital.At("10:30"));
    }

    [Fact]
    public async Task An_overrun_puts_its_list_back_and_an_early_finish_brings_its_list_forward()
    {
        Reactions["D3"] = "R1a";
        await Task.WhenAll(
            Hospital.MoveAsync("a", "08:15", 70),
            Hospital.MoveAsync("b", "09:55"),
            Hospital.MoveAsync("e", "10:55", 120)
        );
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15", "09:25"), Hospital.OperateAsync("d", "08:15"));
        var worker = await ServeAsync();

        await Hospital.OperateAsync("d", "08:15", "09:00");
        await UntilReactedAsync(worker, "D3 R1a");
        await AssertPlacesAsync("e t2 orth1 09:55");

        // The end that was charted is taken back.
        await Hospital.OperateAsync("a", "08:15");
        await UntilReactedAsync(worker, "D4 R1a");
        await AssertPlacesAsync("b t1 gen1 10:10");
    }

    [Fact]
    public async Task Time_to_spare_gets_an_add_on_and_expected_overtime_gets_its_list_closed_up()
    {
        (Reactions["D6"], Reactions["D7"], Settings["Hospital:ElectiveDays"]) = ("R1", "R1b", "mon,tue,wed,thu,fri,sat,sun");
        await Task.WhenAll(Hospital.OperateAsync("a", "08:15"), Hospital.OperateAsync("d", "08:15"));
        await Hospital.OrderAsync("w", 60, new { extension = Notice(120), performerType = Concept(Orthopaedic) });
        var worker = await ServeAsync();

        await Hospital.OperateAsync("d", "08:15", "09:00");
        await UntilReactedAsync(worker, "D6 R1");
        Assert.Equal("proposed", (await Hospital.BookingAsync("w")).Status);

        await Hospital.ChangeAsync("ServiceRequest/w", new { status = "revoked" });
        await Hospital.ChangeAsync("ServiceRequest/c", new { performer = (object?)null });
        await Hospital.MoveAsync("b", "10:15", minutes: 480);
        await Hospital.OperateAsync("a", "08:15", "09:20");
        await UntilReactedAsync(worker, "D7 R1b");
        Assert.True((await Hospital.BookingAsync("c")).End < Hospital.At("17:00"));
    }

    private Task UntilReactedAsync(ScspProcess worker, string expected) =>
        worker.UntilAsync(
            async () =>
                (await Hospital.AllAsync("Provenance"))
                    .SelectMany(provenance => provenance["extension"]?.AsArray() ?? [])
                    .Select(response => response!["extension"]!)
                    .Any(parts =>
                        $"{parts[0]!["valueCodeableConcept"]!["coding"]![0]!["code"]} {parts[1]!["valueCoding"]!["code"]}"
                        == expected
                    ),
            expected
        );
}
