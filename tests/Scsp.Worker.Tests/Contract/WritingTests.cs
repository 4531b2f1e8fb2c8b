using System.Text.Json.Nodes;
using Scsp.Core.Decisions;
using Scsp.Records.Facts;
using Scsp.Service;
using Scsp.Storage.Decisions;

namespace Scsp.Worker.Tests.Contract;

public class WritingTests : HospitalTest
{
    public static TheoryData<string> AllPolicies => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(AllPolicies))]
    public async Task A_sound_list_stays_and_neither_time_passing_nor_our_own_writes_are_news(string policy)
    {
        Settings["Scheduling:Policy"] = policy;
        Reactions.Clear();
        Assert.Empty((await SyncAsync("07:00")).Outcome.Changes);
        await AssertNothingIsWrittenAsync(() => PollAsync("07:20"));

        await Task.WhenAll(Hospital.BreakDownAsync("t1"), Hospital.EmergencyAsync("x", "07:21"));
        await SyncAsync("07:21");
        await AssertNothingIsWrittenAsync(() => PollAsync("07:21"));
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:22"));
        Assert.Empty(Appointments.Clashes(await Hospital.AllAsync("Appointment")));
    }

    [Fact]
    public async Task Each_booking_has_a_busy_Slot_on_its_theatres_Schedule_for_the_day_and_they_follow_it()
    {
        await Hospital.BookAsync("f", "t2", "orth1", "09:00+3", specialty: Orthopaedic);
        await SyncAsync("07:00");
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:10");
        foreach (var booking in await Hospital.AllAsync("Appointment"))
        {
            var slot = await Hospital.GetAsync((string)Assert.Single(booking["slot"]!.AsArray())!["reference"]!);
            var schedule = await Hospital.GetAsync((string)slot["schedule"]!["reference"]!);
            Assert.Equal(("busy", booking.Start, booking.End), (slot.Status, slot.Start, slot.End));
            Assert.Equal($"Location/{booking.Theatre}", (string?)schedule["actor"]![0]!["reference"]);
        }

        Assert.Equal(6, (await Hospital.AllAsync("Slot")).Count);
        var lists = (await Hospital.AllAsync("Schedule", "active=true")).Select(list =>
            (list["planningHorizon"]!.AsObject().Start, list["planningHorizon"]!.AsObject().End)
        );
        Assert.Equal(
            [
                (Hospital.At("08:15"), Hospital.At("12:45")),
                (Hospital.At("08:15"), Hospital.At("13:45")),
                (Hospital.At("09:00+3"), Hospital.At("10:30+3")),
            ],
            lists.Order()
        );
    }

    [Fact]
    public async Task Only_times_Slot_and_theatre_change_in_a_moved_Appointment()
    {
        var before = await Hospital.ChangeAsync("Appointment/booking-b", booking =>
        {
            FhirClient.Merge(
                booking,
                new
                {
                    extension = new[] { new { url = "urn:ward", valueDecimal = 4.5 } },
                    priority = 3,
                    meta = new { versionId = (string?)booking["meta"]!["versionId"], tag = new[] { new { code = "theirs" } } },
                }
            );
            booking["_comment"] = FhirClient.Json(new { extension = new[] { new { url = "urn:author", valueString = "ward" } } });
            booking["participant"]![2]!["required"] = "required";
            booking["participant"]!.AsArray().Add(Party("Practitioner/nurse"));
        });
        await Task.WhenAll(Hospital.BreakDownAsync("t1"), Hospital.MoveAsync("a", "08:15", minutes: 130));
        await SyncAsync("07:00");
        var after = await Hospital.BookingAsync("b");
        await AssertPlacesAsync("b t3 gen1 10:55");
        foreach (var version in (JsonObject[])[before, after])
        {
            FhirClient.Merge(
                version,
                new
                {
                    start = "",
                    end = "",
                    slot = (object?)null,
                    meta = version["meta"]!["tag"],
                }
            );
            version["participant"]![2]!["actor"] = "";
        }

        Assert.True(JsonNode.DeepEquals(before, after), after.ToJsonString());
    }

    [Fact]
    public async Task Provenance_names_the_targets_the_disruption_and_the_reaction()
    {
        await SyncAsync("07:00");
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:10");
        var provenance = Assert.Single(await Hospital.AllAsync("Provenance"), candidate => candidate["reason"] is not null);
        Assert.Equal(
            ["Appointment/booking-a", "Appointment/booking-b", "Appointment/booking-c"],
            provenance["target"]!.AsArray().Select(target => (string?)target!["reference"])
        );
        Assert.Equal("t1 is out of use; moved to t3, 08:15", (string?)provenance["target"]![0]!["extension"]![0]!["valueString"]);
        var response = provenance["extension"]![0]!["extension"]!;
        Assert.Equal(
            ("D2", "R1"),
            ((string?)response[0]!["valueCodeableConcept"]!["coding"]![0]!["code"], (string?)response[1]!["valueCoding"]!["code"])
        );
    }

    [Fact]
    public async Task A_Task_that_a_person_closed_is_not_raised_again_even_after_a_lost_database()
    {
        await Hospital.EmergencyAsync("x", "07:00", new { performerType = Concept("no-such-specialty") });
        await SyncAsync("07:00");
        await Hospital.ChangeAsync($"Task/{Assert.Single(await Hospital.AllAsync("Task")).Id}", new { status = "completed" });
        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:05"));
    }

    [Fact]
    public async Task A_lost_database_creates_nothing_twice()
    {
        await Hospital.EmergencyAsync("x", "06:55");
        await SyncAsync("07:00");
        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:01"));
    }

    [Fact]
    public async Task Advise_is_the_default_and_it_writes_nothing_and_stores_the_same_advice_once()
    {
        Settings["Scheduling:Mode"] = "Advise";
        Assert.Equal(Mode.Advise, new ServiceSettings().Mode);
        await Hospital.BreakDownAsync("t1");
        await AssertNothingIsWrittenAsync(async () =>
        {
            await SyncAsync("07:00");
            Assert.Equal(3, (await PollAsync("07:05")).Outcome.Changes.Count);
        });
        Assert.Equal(
            DecisionStatus.Advised,
            Assert.Single(await new DecisionLog(Bound.Database).LatestAsync(9, null, Cancellation)).Status
        );
    }

    [Fact]
    public async Task Under_a_periodic_strategy_an_urgent_case_waits_for_the_update_and_a_stat_one_at_night_does_not()
    {
        Settings["Scheduling:Policy"] = "UP4";
        await PollAsync("05:00");
        await Hospital.EmergencyAsync("y", "05:10", new { priority = "urgent" });
        await PollAsync("05:10");
        Assert.Empty(await Hospital.BookingsAsync("y"));
        await Hospital.EmergencyAsync("x", "05:20");
        await PollAsync("05:20");
        Assert.True((await Hospital.BookingAsync("x")).Start <= Hospital.At("06:20"));
    }
}
