using System.Diagnostics;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Faults;

public class ServerErrorTests : FaultTest
{
    [Theory]
    [InlineData(500, false)]
    [InlineData(503, false)]
    [InlineData(429, false)]
    [InlineData(599, false)]
    [InlineData(500, true)]
    [InlineData(429, true)]
    [InlineData(599, true)]
    public async Task A_passing_error_is_ridden_out(int status, bool onWrite)
    {
        await Hospital.BreakDownAsync("t1");
        var struck = Ehr.Next(2, call => call.IsWrite == onWrite, Answer(status));
        await SyncAsync("07:00");
        await AssertPlacesAsync(MovedToT3);
        Assert.True(struck.IsCompleted);
    }

    [Theory]
    [InlineData(599)]
    [InlineData(504)]
    public async Task A_write_whose_reply_is_lost_is_read_back_and_not_sent_again(int status)
    {
        await SyncAsync("07:00");
        await Hospital.EmergencyAsync("x", "07:01");
        _ = Ehr.Next(1, call => call.IsWrite, async call => await Ehr.PassAsync(call) with { Status = status, Body = "" });
        await PollAsync("07:01");
        var booking = await Hospital.BookingAsync("x");
        Assert.Single(Ehr.Calls.SelectMany(call => call.Written), resource => resource.Id == booking.Id);
        Assert.Single(await Hospital.AllAsync("Provenance", $"target=Appointment/{booking.Id}"));
    }

    [Fact]
    public async Task A_plan_that_went_stale_during_an_outage_is_made_again_and_not_sent()
    {
        await SyncAsync("07:00");
        await Hospital.BreakDownAsync("t1");
        _ = Ehr.Next(1, call => call.IsWrite, call => (Ehr.Fault = Answer(503))(call));
        await Assert.ThrowsAnyAsync<Core.ScspException>(() => PollAsync("07:01"));

        await Hospital.ChangeAsync("Location/t1", new { status = "active" });
        Ehr.Heal();
        Restart();
        await AssertNothingIsWrittenAsync(() => PollAsync("07:30"));
    }

    [Fact]
    public async Task Nothing_is_asked_until_Retry_After_has_passed()
    {
        var (clock, retried) = (new Stopwatch(), TimeSpan.Zero);
        _ = Ehr.Next(
            2,
            _ => true,
            call =>
            {
                (retried, var isFirst) = (clock.Elapsed, !clock.IsRunning);
                clock.Start();
                return isFirst ? Answer(429, ("Retry-After", "1"))(call) : Ehr.PassAsync(call);
            }
        );
        await SyncAsync("07:00");
        Assert.True(retried.TotalSeconds > 0.95, $"Asked again after {retried}");
    }

    [Fact]
    public async Task A_long_Retry_After_ends_the_cycle_and_keeps_later_ones_away()
    {
        Ehr.Fault = Answer(503, ("Retry-After", "120"));
        Assert.Contains("asked to be left alone", await FailureAsync("07:00"));
        Assert.Contains("asked to be left alone", await FailureAsync("07:01"));
        Assert.Single(Ehr.Calls);
    }

    [Fact]
    public async Task A_server_that_keeps_failing_is_left_alone_and_never_quoted()
    {
        Ehr.Fault = Answer(500);
        string[] messages = [await FailureAsync("07:00"), await FailureAsync("07:00"), await FailureAsync("07:00")];
        Assert.Equal("The EHR answered a search of Location with 500 InternalServerError, and went on doing so.", messages[0]);
        Assert.Contains("it is being left alone", messages[2]);
        Assert.Equal(8, Ehr.Calls.Count);
    }

    [Fact]
    public async Task A_server_that_hangs_is_timed_out()
    {
        Settings["Fhir:TimeoutSeconds"] = "3";
        await Hospital.BreakDownAsync("t1");
        var never = new TaskCompletionSource<EhrAnswer>();
        _ = Ehr.Next(1, call => call.IsWrite, _ => never.Task);
        await SyncAsync("07:00");
        never.SetResult(EhrAnswer.Dropped);
        await AssertPlacesAsync(MovedToT3);
    }

    [Theory]
    [InlineData("[", 2 << 20, "sent more than 1 MB in one response")]
    [InlineData("[", 65, "nested more than 64 deep")]
    [InlineData("<html>", 1, "is not JSON")]
    [InlineData("{}", 1, "something other than a Bundle")]
    public async Task An_answer_past_a_limit_or_of_the_wrong_kind_is_refused_at_once(string text, int times, string expected)
    {
        Settings["Fhir:MaxResponseMegabytes"] = "1";
        var body = string.Concat(Enumerable.Repeat(text, times)) + (text == "[" ? new string(']', times) : "");
        Ehr.Fault = _ => Task.FromResult(new EhrAnswer(200, body));
        Assert.Contains(expected, await FailureAsync("07:00"));
        Assert.Single(Ehr.Calls);
    }
}
