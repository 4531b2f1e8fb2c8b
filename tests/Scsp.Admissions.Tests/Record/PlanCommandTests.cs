using System.Text.Json.Nodes;
using Scsp.Testing;

namespace Scsp.Admissions.Tests.Record;

/// <summary>Runs <c>scsp plan</c> as a person would, against Medplum.</summary>
public class PlanCommandTests
{
    private const string Monday = "--now=2027-03-01T07:00:00+10:00";

    [Fact]
    public async Task Plan_reads_further_ahead_than_a_cycle_does_and_writes_nothing()
    {
        var hospital = await TestHospital.OnMedplumAsync();
        await hospital.TheatreAsync("t1", General);
        await hospital.SurgeonAsync("gen1");
        await hospital.OrderAsync("a");
        await hospital.OrderAsync("b");
        await hospital.PutAsync("Patient", "patient-b", new { deceasedBoolean = true });
        await hospital.AppointmentAsync("clinic", "08:00+16", 600, With("Practitioner/gen1"));
        await hospital.AppointmentAsync("scan", "09:00+23", 30, With("Patient/patient-a"));
        var before = await hospital.VersionsAsync();
        var storage = Path.Combine(Path.GetTempPath(), $"scsp-{Guid.NewGuid()}");
        var settings = hospital.Settings();
        settings["Storage:Directory"] = storage;
        settings["Hospital:Sessions:weekly:Theatre"] = "t1";
        settings["Hospital:Sessions:weekly:Days"] = "wed";
        settings["Hospital:Sessions:weekly:Surgeons"] = "gen1";
        settings["Planning:NoticeDays"] = "14";

        var text = await ScspProcess.RunAsync(settings, "plan", Monday);
        Assert.Equal((0, ""), (text.ExitCode, text.Errors.Trim()));
        Assert.Contains("ServiceRequest/a  Wed 31 Mar 08:15, t1", text.Output);
        Assert.Contains("ServiceRequest/b  No date can be offered, because the record says that the patient has", text.Output);

        var json = JsonNode.Parse((await ScspProcess.RunAsync(settings, "plan", Monday, "--json")).Output)!;
        var first = json["patients"]![0]!;
        Assert.Equal("offered 2027-03-31 t1@2027-03-31T08:00+10:00", $"{first["verdict"]} {first["date"]} {first["session"]}");
        Assert.Equal(before, await hospital.VersionsAsync());
        Assert.False(Directory.Exists(storage));
    }

    [Fact]
    public async Task Plan_writes_only_the_offers_that_it_is_told_to()
    {
        var hospital = await TestHospital.OnMedplumAsync();
        await hospital.TheatreAsync("t1", General);
        await hospital.SurgeonAsync("gen1");
        await Task.WhenAll(hospital.OrderAsync("a"), hospital.OrderAsync("b"));
        var settings = hospital.Settings();
        settings["Planning:Enabled"] = "true";

        var unknown = await ScspProcess.RunAsync(settings, "plan", Monday, "--accept", "a", "--accept", "z");
        Assert.Contains("--accept 'z' is no case or session with an offer in this plan.", unknown.Errors);
        Assert.Empty(await hospital.BookingsAsync("a"));

        var run = await ScspProcess.RunAsync(settings, "plan", Monday, "--save", "--accept", "ServiceRequest/a");
        Assert.Equal((0, ""), (run.ExitCode, run.Errors.Trim()));
        Assert.Equal("proposed", (await hospital.BookingAsync("a")).Status);
        Assert.Empty(await hospital.BookingsAsync("b"));
    }

    [Theory]
    [InlineData("--save", "--save and --accept need planning to be on.")]
    [InlineData("--Planning:Weeks=9", "Planning:Weeks is 9, and must be from 1 to 8.")]
    [InlineData("--Planning:Weights:Turns=1", "Planning:Weights:Turns is not a setting.")]
    [InlineData("--Planning:NoticeDays=50", "Planning:NoticeDays is 50, so no day is left to plan.")]
    public async Task A_wrong_setting_is_named(string flag, string message)
    {
        var hospital = await TestHospital.OnMedplumAsync();
        var run = await ScspProcess.RunAsync(hospital.Settings(), "plan", flag);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Errors);
    }

    private static object With(string actor) => new { participant = new[] { TestHospital.Party(actor) } };
}
