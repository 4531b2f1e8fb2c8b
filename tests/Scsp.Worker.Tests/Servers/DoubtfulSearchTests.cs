using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Servers;

public class DoubtfulSearchTests : FaultTest
{
    private static readonly object ByGen2 = new { performer = new[] { Ref("Practitioner/gen2") } };

    [Theory]
    [InlineData("cut short")]
    [InlineData("stops at _count")]
    [InlineData("ends its offsets")]
    [InlineData("refuses _sort")]
    public async Task An_emergency_at_the_end_of_a_long_answer_is_found(string quirk)
    {
        await WaitingListAsync();
        await Hospital.EmergencyAsync("x", "07:00");
        Settings["Fhir:PageSize"] = quirk == "cut short" ? "500" : "10";
        Ehr.Fault = quirk switch
        {
            "cut short" => Ehr.CutsSearchesAt(10),
            "stops at _count" => Ehr.CutsSearchesAt(int.MaxValue),
            "ends its offsets" => Ehr.RefusesOffsetsFrom(15),
            _ => Ehr.Refusing(400, call => call.Query["_sort"] is not null),
        };
        Assert.Equal(26, (await SyncAsync("07:00")).View.Files.Count);
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    public async Task A_search_that_cannot_be_completed_soon_fails_the_cycle_and_nothing_is_written(int later)
    {
        await Hospital.EmergencyAsync("x", "07:00");
        for (var number = 0; number < later; number++)
        {
            await Hospital.OrderAsync($"waiting-{number}");
        }

        Ehr.Fault = Ehr.Altering(call => call.Searches("ServiceRequest"), answer => answer.Edit(WithholdEmergency));
        await AssertNothingIsWrittenAsync(async () =>
            Assert.StartsWith(
                $"A search of ServiceRequest is incomplete: the EHR gave {later + 5} of its {later + 6} matches",
                await FailureAsync("07:00")
            )
        );
        Assert.InRange(Ehr.Calls.Count(call => call.Searches("ServiceRequest")), 1, 40);

        static void WithholdEmergency(System.Text.Json.Nodes.JsonObject bundle) =>
            bundle["entry"]?.AsArray().RemoveAll(entry => $"{entry!["resource"]!["id"]}" == "x");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_emergency_that_slips_between_two_pages_is_found_although_the_total_stays_the_same(bool givesTotals)
    {
        Settings["Fhir:PageSize"] = "5";
        await Hospital.EmergencyAsync("x", "07:00");
        await WaitingListAsync();
        var hasShifted = 0;
        Ehr.Fault = async call =>
        {
            if (call.Searches("ServiceRequest") && call.Query["_offset"] == "5" && Interlocked.Exchange(ref hasShifted, 1) == 0)
            {
                await Task.WhenAll(
                    Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" }),
                    Hospital.OrderAsync("new")
                );
            }

            return await Ehr.Altering(_ => call.IsSearch && !givesTotals, page => page.Edit(bundle => bundle.Remove("total")))(
                call
            );
        };
        await SyncAsync("07:00");
        Assert.Equal(1, hasShifted);
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Fact]
    public async Task A_search_that_is_too_costly_or_too_long_is_asked_in_parts()
    {
        await Hospital.BreakDownAsync("t1");
        Ehr.Fault = call =>
            call.Query["actor"]?.Count(letter => letter == ',') > 1
                ? Answer(414)(call)
                : Ehr.Refusing(413, SpansOver100Days)(call);
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);

        static bool SpansOver100Days(EhrCall call) =>
            call.Query.GetValues("date") is [var from, var to]
            && (DateTimeOffset.Parse(to[2..], null) - DateTimeOffset.Parse(from[2..], null)).Days > 100;
    }

    [Theory]
    [InlineData("Location/t3")]
    [InlineData("Practitioner/gen2")]
    public async Task What_polls_have_missed_is_found_before_its_time_is_taken(string holder)
    {
        await SyncAsync("08:00");
        await Hospital.EmergencyAsync("x", "08:01", ByGen2);
        await Hospital.AppointmentAsync("missed", "08:00", 60, new { participant = new[] { Party(holder) } });
        Ehr.Fault = Ehr.FindingNothing(call => call.Searches("Appointment") && call.Query["_lastUpdated"] is not null);
        await PollAsync("08:01");
        var booking = await Hospital.BookingAsync("x");
        Assert.True(booking.Start >= Hospital.At("09:00") || !booking.ToJsonString().Contains(holder));
    }

    [Fact]
    public async Task Lists_of_references_that_find_nothing_are_asked_one_by_one()
    {
        await Hospital.BreakDownAsync("t1");
        Ehr.Fault = Ehr.FindsNothingByLists();
        Assert.Contains((await SyncAsync("07:00")).Notices, notice => notice.Contains("each is asked for alone"));
        await AssertPlacesAsync(MovedToT3);

        await Hospital.EmergencyAsync("x", "07:01");
        await PollAsync("07:01");
        Assert.Single(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData("a list finds nothing")]
    [InlineData("the parameter is refused")]
    public async Task Surgery_that_was_done_last_month_is_not_booked_again_whatever_is_wrong_with_based_on(string quirk)
    {
        await Hospital.EmergencyAsync("x", "07:00-30");
        var done = new
        {
            status = "completed",
            subject = Ref("Patient/patient-x"),
            basedOn = new[] { Ref("ServiceRequest/x") },
            location = Ref("Location/t1"),
            performedPeriod = new { start = Hospital.At("08:00-30"), end = Hospital.At("09:00-30") },
        };
        await Hospital.PutAsync("Procedure", "done", done);
        Ehr.Fault =
            quirk == "a list finds nothing"
                ? Ehr.FindingNothing(call => call.Searches("Procedure") && call.Query["based-on"]?.Contains(',') == true)
                : Ehr.Refusing(400, call => call.Query["based-on"] is not null);
        Assert.NotEmpty((await SyncAsync("07:00")).Notices);
        Assert.Empty(await Hospital.BookingsAsync("x"));
    }

    [Theory]
    [InlineData("Appointment", "actor")]
    [InlineData("ServiceRequest", "category")]
    [InlineData("PractitionerRole", "specialty")]
    public async Task A_parameter_that_finds_nothing_is_noticed_and_done_without(string type, string parameter)
    {
        await Hospital.EmergencyAsync("x", "08:30");
        await Hospital.AppointmentAsync("repair", "08:00", 60, new { participant = new[] { Party("Location/t3") } });
        Ehr.Fault = Ehr.FindingNothing(call => call.Searches(type) && call.Path.Contains(parameter));
        Assert.Contains((await SyncAsync("08:30")).Notices, notice =>
            notice.StartsWith($"A search of {type} by {parameter}", StringComparison.Ordinal)
        );
        await AssertPlacesAsync("x t3 gen2 09:15");
    }

    [Fact]
    public async Task Where_edits_never_show_under_lastUpdated_polls_read_in_full()
    {
        await Hospital.ChangeAsync("Location/t1", new { name = "Theatre 1" });
        Ehr.Fault = Ehr.Altering(
            call => call.Query["_lastUpdated"] is not null,
            answer => answer.Finding(found => found.Where(resource => resource.Id is not ("t1" or "c")))
        );
        Assert.Contains((await SyncAsync("07:00")).Notices, notice => notice.Contains("_lastUpdated misses a change"));
        await Task.WhenAll(Hospital.BreakDownAsync("t1"), Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" }));
        await PollAsync("07:01");
        await AssertPlacesAsync("a t3 gen1 08:15");
        Assert.Empty(await Hospital.BookingsAsync("c"));
    }

    [Fact]
    public async Task A_server_with_no_modifiers_or_chains_still_shows_last_weeks_leave()
    {
        await Hospital.AppointmentAsync(
            "leave",
            "08:00-20",
            30 * 1440,
            new { participant = new[] { Party("Practitioner/gen2") } }
        );
        await Hospital.EmergencyAsync("x", "08:30");
        Ehr.Fault = Ehr.Refusing(400, call => call.Query.AllKeys.Any(name => name!.Contains(':')));
        Assert.Contains((await SyncAsync("08:30")).Notices, notice => notice.Contains(":missing"));
        Assert.Equal("gen1", (await Hospital.BookingAsync("x")).Surgeon);
    }

    [Fact]
    public async Task A_server_with_nothing_wrong_gets_no_notice() => Assert.Empty((await SyncAsync("07:00")).Notices);

    private async Task WaitingListAsync()
    {
        for (var number = 0; number < 20; number++)
        {
            await Hospital.OrderAsync($"waiting-{number}");
        }
    }
}
