using System.Text.Json.Nodes;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Faults;

public class ConflictTests : FaultTest
{
    [Theory]
    [InlineData(null)]
    [InlineData(409)]
    [InlineData(412)]
    [InlineData(400)]
    public async Task A_persons_edit_that_lands_just_before_our_write_wins_however_the_server_says_so(int? status)
    {
        await SyncAsync("07:00");
        await Hospital.BreakDownAsync("t1");
        _ = Ehr.Next(
            1,
            call => call.IsWrite,
            async call =>
            {
                await Hospital.ChangeAsync(
                    "Appointment/booking-c",
                    new
                    {
                        comment = "Latex allergy",
                        start = Hospital.At("15:00"),
                        end = Hospital.At("16:30"),
                    }
                );
                return status is { } forced ? new EhrAnswer(forced) : await Ehr.PassAsync(call);
            }
        );
        await PollAsync("07:01");
        await AssertPlacesAsync("a t3 gen1 08:15, b t3 gen1 10:15, c t3 gen1 15:00");
        Assert.Equal("Latex allergy", (string?)(await Hospital.BookingAsync("c"))["comment"]);
    }

    [Fact]
    public async Task An_edit_that_searches_do_not_show_survives_a_server_that_ignores_If_Match()
    {
        await SyncAsync("07:00");
        await Task.WhenAll(
            Hospital.BreakDownAsync("t1"),
            Hospital.ChangeAsync("Appointment/booking-c", new { status = "cancelled" })
        );
        Ehr.Fault = async call =>
            call.Searches("Appointment")
                ? (await Ehr.PassAsync(call)).Finding(_ => [])
                : await Ehr.PassAsync(call with { Body = call.Body?.Replace("\"ifMatch\"", "\"id\"") });
        await PollAsync("07:01");
        await AssertPlacesAsync("a t3 gen1 08:15");
        Assert.Empty(await Hospital.BookingsAsync("c"));
    }

    [Fact]
    public async Task Every_update_names_the_version_that_it_replaces()
    {
        await SyncAsync("07:00");
        var versions = (await Hospital.AllAsync("Appointment")).ToDictionary(
            booking => $"Appointment/{booking.Id}",
            booking => $"W/\"{booking["meta"]!["versionId"]}\""
        );
        await Hospital.BreakDownAsync("t1");
        Ehr.Calls.Clear();
        await PollAsync("07:01");
        var requests = JsonNode.Parse(Assert.Single(Ehr.Calls, call => call.IsWrite).Body!)!["entry"]!
            .AsArray()
            .Select(entry => entry!["request"]!)
            .Where(request => versions.ContainsKey($"{request["url"]}"))
            .ToList();
        Assert.Equal(3, requests.Count);
        Assert.All(requests, request => Assert.Equal(versions[$"{request["url"]}"], $"{request["ifMatch"]}"));
    }

    [Fact]
    public async Task A_revision_too_large_for_one_transaction_vacates_time_before_it_takes_it()
    {
        Settings["Fhir:MaxTransactionEntries"] = "2";
        await SyncAsync("07:00");
        await Hospital.AppointmentAsync("meeting", "08:00", 60, new { participant = new[] { Party("Practitioner/gen1") } });
        List<string> clashes = [];
        Ehr.Fault = async call =>
        {
            var answer = await Ehr.PassAsync(call);
            clashes.AddRange(
                call.IsWrite
                    ? Appointments.Clashes((await Hospital.AllAsync("Appointment")).Where(booking => booking.Case is not null))
                    : []
            );
            return answer;
        };
        await PollAsync("07:01");
        await AssertPlacesAsync("a t1 gen1 09:15, b t1 gen1 11:15, c t1 gen1 13:15");
        Assert.Empty(clashes);
        Assert.All(Ehr.Calls, call => Assert.InRange(call.Written.Count, 0, 2));
    }

    [Fact]
    public async Task A_server_that_chooses_its_own_ids_gets_conditional_creates_and_books_nobody_twice()
    {
        await Hospital.EmergencyAsync("x", "07:00");
        Ehr.Fault = call =>
            call.Written.Exists(resource => $"{resource["id"]}".StartsWith("scsp-", StringComparison.Ordinal))
                ? Answer(405)(call)
                : Ehr.PassAsync(call);
        await SyncAsync("07:00");
        var slot = await Hospital.GetAsync($"{(await Hospital.BookingAsync("x"))["slot"]![0]!["reference"]}");
        Assert.NotNull(await Hospital.GetAsync($"{slot["schedule"]!["reference"]}"));

        LoseDatabase();
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:01"));
    }

    [Fact]
    public async Task A_server_that_takes_no_Provenance_still_gets_the_bookings()
    {
        await Hospital.BreakDownAsync("t1");
        Ehr.Fault = call =>
            call.Written.Exists(resource => $"{resource["resourceType"]}" == "Provenance")
                ? Answer(403)(call)
                : Ehr.PassAsync(call);
        var refusal = Assert.Single((await SyncAsync("07:00")).Refusals);
        Assert.StartsWith("The EHR refused to take a Provenance (403 Forbidden). Grant", refusal);
        await AssertPlacesAsync(MovedToT3);
    }

    [Fact]
    public async Task A_read_only_server_is_named_as_such()
    {
        Ehr.Fault = call => call.IsWrite ? Answer(403)(call) : Ehr.PassAsync(call);
        Assert.EndsWith("Grant this client write access, or set Scheduling:Mode to Advise.", await FailureAsync("07:00"));
    }
}

/// <summary>The same, on a server that runs a transaction as a batch, and so keeps the part of it that succeeded.</summary>
public class ConflictTestsWithoutRollback : ConflictTests
{
    protected override bool IsAtomic => false;
}
