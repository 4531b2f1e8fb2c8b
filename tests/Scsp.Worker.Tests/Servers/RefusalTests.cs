using System.Text.Json.Nodes;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Servers;

public class RefusalTests : FaultTest
{
    protected override bool IsAtomic => false;

    [Theory]
    [InlineData("ServiceRequest", "a")]
    [InlineData("Appointment", "booking-a")]
    public async Task A_record_that_becomes_forbidden_is_set_aside_and_holds_its_time(string type, string id)
    {
        await SyncAsync("07:00");
        Ehr.Fault = call =>
            call.Path == $"{type}/{id}"
                ? Answer(403)(call)
                : Ehr.Altering(_ => call.Searches(type), page => page.Finding(found => found.Where(each => each.Id != id)))(call);
        await Hospital.EmergencyAsync("x", "08:00");
        var report = await SyncAsync("08:00");
        Assert.Contains(report.View.SetAside, aside => $"{aside.Key}" == $"{type}/{id}" && aside.Reason.Contains("403"));
        await AssertPlacesAsync("a t1 gen1 08:15, x t3 gen2 08:15");
    }

    [Fact]
    public async Task An_emergency_whose_past_is_forbidden_goes_to_a_person_while_another_is_booked()
    {
        await Task.WhenAll(Hospital.EmergencyAsync("sealed", "07:00"), Hospital.EmergencyAsync("x", "07:00"));
        Ehr.Fault = Ehr.Refusing(403, call => call.Path.Contains("ServiceRequest/sealed"));
        await SyncAsync("07:00");
        await PollAsync("07:01");
        Assert.Single(await Hospital.BookingsAsync("x"));
        Assert.Empty(await Hospital.BookingsAsync("sealed"));
        Assert.Contains(await Hospital.TasksAsync(), task => task.Contains("403"));
    }

    [Theory]
    [InlineData("Patient", 403)]
    [InlineData("Patient", 401)]
    [InlineData("Practitioner", 403)]
    public async Task A_client_that_may_not_read_people_works_and_says_so_until_it_may(string type, int status)
    {
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Fault = Ehr.Refusing(status, call => call.Path.Split('/', '?')[0] == type);
        var report = await SyncAsync("07:00");
        Assert.StartsWith($"This client may not read {type}", Assert.Single(report.Notices));
        Assert.Empty(report.View.SetAside);
        Assert.Single(await Hospital.BookingsAsync("x"));
        await PollAsync("07:01");

        Ehr.Heal();
        Assert.Empty((await SyncAsync("07:02")).Notices);
    }

    [Fact]
    public async Task A_gateway_that_forbids_any_question_about_a_patient_stops_no_booking()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Fault = Ehr.Refusing(403, call => call.Path.Contains("Patient"));
        Assert.Contains((await SyncAsync("07:00")).View.SetAside, aside => aside.Key.Id == "patient-x");
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Fact]
    public async Task A_whole_type_that_scheduling_needs_fails_the_cycle_when_forbidden()
    {
        Ehr.Fault = Ehr.Refusing(403, call => call.Searches("Procedure"));
        Assert.Contains("a search of Procedure with 403 Forbidden. Grant this client access", await FailureAsync("07:00"));
    }

    [Fact]
    public async Task A_conditional_create_that_answers_with_nothing_is_looked_up()
    {
        Settings["Fhir:ClientIds"] = "false";
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Fault = Ehr.Altering(call => call.Headers.ContainsKey("If-None-Exist"), _ => new EhrAnswer(200));
        await SyncAsync("07:00");
        Assert.NotNull((await Hospital.BookingAsync("x"))["slot"]);
        await AssertEverySlotThatIsNamedExistsAsync();
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_server_that_refuses_our_profile_gets_the_emergency_without_it(bool takesOurIds)
    {
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Fault = Ehr.Refusing(422, call =>
            call.Written.Exists(each => each["meta"]?["profile"] is not null || (!takesOurIds && HasOurId(each)))
        );
        var report = await SyncAsync("07:00");
        Assert.Contains(report.Notices, notice => notice.Contains("meta.profile"));
        Assert.Empty(report.Refusals);
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData(422, "validation")]
    [InlineData(405, "does not offer create and update")]
    [InlineData(413, "Fhir:MaxTransactionEntries")]
    [InlineData(415, "application/fhir+json")]
    public async Task Each_refusal_of_our_writes_has_its_own_remedy(int status, string remedy)
    {
        Ehr.Fault = Ehr.Refusing(status, call => call.IsWrite);
        var failure = await FailureAsync("07:00");
        Assert.Contains(remedy, failure);
        Assert.DoesNotContain("write access", failure);
    }

    [Theory]
    [InlineData("any id of ours")]
    [InlineData("any Slot")]
    [InlineData("one Slot")]
    public async Task No_booking_is_left_naming_a_Slot_that_a_server_with_no_rollback_refused(string refused)
    {
        await Hospital.BreakDownAsync("t1");
        Ehr.Fault = Ehr.RefusingWithoutRollback(400, resource => refused switch
            {
                "any id of ours" => HasOurId(resource),
                "any Slot" => $"{resource["resourceType"]}" == "Slot",
                _ => $"{resource["resourceType"]}" == "Slot" && $"{resource["start"]}".Contains("T12:15"),
            });
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);
        await AssertEverySlotThatIsNamedExistsAsync();
    }

    [Fact]
    public async Task The_report_tells_of_what_a_partial_transaction_moved()
    {
        await SyncAsync("07:00");
        await Hospital.BreakDownAsync("t1");
        _ = Ehr.Next(1, call => call.IsWrite, Ehr.RefusingWithoutRollback(409, resource => resource.Id == "booking-c"));
        var changes = (await SyncAsync("07:01")).Outcome.Changes;
        Assert.Equal(
            "a t1 t3, b t1 t3, c t1 t3",
            string.Join(", ", changes.Select(each => $"{each.Case} {each.Before!.Theatre} {each.After!.Theatre}").Order())
        );
    }

    private static bool HasOurId(JsonObject resource) => $"{resource["id"]}".StartsWith("scsp-", StringComparison.Ordinal);

    private async Task AssertEverySlotThatIsNamedExistsAsync()
    {
        var named = (await Hospital.AllAsync("Appointment")).SelectMany(booking => booking["slot"]?.AsArray() ?? []);
        var existing = (await Hospital.AllAsync("Slot")).Select(slot => $"Slot/{slot.Id}");
        Assert.Empty(named.Select(slot => $"{slot!["reference"]}").Except(existing));
    }
}
