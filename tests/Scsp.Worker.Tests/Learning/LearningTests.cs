using Scsp.Core.Durations;
using Scsp.Records.Facts;
using Scsp.Service.Cycles;
using Scsp.Storage;
using Scsp.Worker.Hosting;

namespace Scsp.Worker.Tests.Learning;

public class LearningTests : HospitalTest
{
    private static readonly object Hernia = Code("49650", "Repair of inguinal hernia");

    protected override async Task ArrangeAsync() =>
        await Task.WhenAll(Hospital.TheatreAsync("t1", General), Hospital.SurgeonAsync("gen1"));

    [Fact]
    public async Task A_case_with_no_length_gets_what_such_cases_have_taken_even_after_a_restart_and_a_charting_error()
    {
        await Task.WhenAll(
            DoneAsync("a", "08:00-1", "08:40-1"),
            DoneAsync("b", "10:00-1", "10:42-1"),
            DoneAsync("c", "12:00-1", "12:38-1"),
            DoneAsync("d", "14:00-1", "14:40-1"),
            DoneAsync("left-open", "16:00-1", "06:00")
        );
        await SyncAsync("07:00");
        await Task.WhenAll(
            ((string[])["a", "b", "c", "d", "left-open"]).Select(id =>
                Hospital.ChangeAsync($"ServiceRequest/{id}", new { status = "completed" })
            )
        );
        await SyncAsync("07:00+4");
        Restart();

        await Hospital.OrderAsync(
            "x",
            fields: new
            {
                priority = "stat",
                authoredOn = Hospital.At("09:00+4"),
                code = Hernia,
                occurrenceTiming = (object?)null,
            }
        );
        await SyncAsync("09:00+4");
        Assert.InRange(await LengthAsync("x"), 40, 50);
    }

    [Fact]
    public async Task A_case_is_learned_once_and_as_last_charted_whichever_worker_looks()
    {
        await DoneAsync("a", "08:00", "08:04");
        await SyncAsync("09:00");
        await Hospital.OperateAsync("a", "08:00", "08:40");
        var clock = new SetClock(Hospital.At("09:05"));
        using var other = new CycleHost(Bound, clock);
        foreach (var time in (string[])["09:05", "09:00+1", "09:00+3", "09:00+6"])
        {
            clock.Set(Hospital.At(time));
            await other.RunAsync(new("sync") { Reconcile = true }, Cancellation);
            await SyncAsync(time);
        }

        var learned = Assert.Single(await FiledAsync());
        Assert.Equal((40, 90), (learned.Minutes, learned.Traits.Booked));
    }

    [Fact]
    public async Task Nothing_is_learned_from_a_case_whose_end_was_presumed()
    {
        await Task.WhenAll(DoneAsync("timed", "08:00", "08:40"), BookAsync("fulfilled", "10:00"), BookAsync("no-end", "12:00"));
        await Hospital.ChangeAsync("Appointment/booking-fulfilled", new { status = "fulfilled" });
        await Hospital.OperateAsync("no-end", "12:00", fields: new { status = "finished" });
        await SyncAsync("15:00");
        await SyncAsync("15:00+4");
        Assert.Equal([40], (await FiledAsync()).Select(past => past.Minutes));
    }

    [Theory]
    [InlineData(20, 150, 90)]
    [InlineData(80, 90, 90)]
    [InlineData(80, 150, 150)]
    public async Task A_booked_length_is_replaced_only_once_enough_past_cases_show_it_wrong(int cases, int took, int expected)
    {
        await Task.WhenAll(BookAsync("a", "08:15"), BookAsync("b", "11:15"));
        await SeedAsync(cases, took);
        await SyncAsync("07:00");
        Assert.Equal((expected, expected), (await LengthAsync("a"), await LengthAsync("b")));
        Assert.Empty(Appointments.Clashes(await Hospital.AllAsync("Appointment")));
    }

    [Fact]
    public async Task An_estimate_does_not_lengthen_a_booking_into_the_next_patients_time()
    {
        await Task.WhenAll(BookAsync("a", "08:15"), BookAsync("b", "10:15"));
        await SeedAsync(80, took: 150);
        await SyncAsync("07:00");
        Assert.Equal((90, 150), (await LengthAsync("a"), await LengthAsync("b")));
        Assert.Equal(Hospital.At("10:15"), (await Hospital.BookingAsync("b")).Start);
    }

    [Theory]
    [InlineData("Scheduling:ReplaceBookedLengths", "false", 0)]
    [InlineData("Scheduling:Mode", "Approve", 1)]
    public async Task A_hospital_may_keep_its_booked_lengths_or_approve_each_change(string setting, string value, int options)
    {
        await BookAsync("a", "08:15");
        await SyncAsync("06:50");
        Restart();
        Settings[setting] = value;
        await SeedAsync(80, took: 50);
        Assert.Equal(options, (await SyncAsync("07:00")).Options.Count);
        var slot = Assert.Single(await Hospital.AllAsync("Slot"));
        Assert.Equal((90, 90), (await LengthAsync("a"), (slot.End - slot.Start).TotalMinutes));
    }

    [Fact]
    public async Task Once_replaced_a_length_stays_whatever_is_learned_until_a_person_changes_it()
    {
        await BookAsync("a", "08:15");
        await SyncAsync("06:50");
        await SeedAsync(80, took: 50);
        await SyncAsync("07:00");
        Assert.Equal(50, await LengthAsync("a"));

        await SeedAsync(80, took: 150);
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:05"));
        LoseDatabase();
        await SeedAsync(80, took: 150);
        await AssertNothingIsWrittenAsync(() => SyncAsync("07:10"));

        await Hospital.MoveAsync("a", "08:15", 90);
        await SyncAsync("07:15");
        Assert.Equal(90, await LengthAsync("a"));
    }

    [Fact]
    public async Task A_length_that_we_wrote_is_learned_neither_as_booked_nor_as_taken()
    {
        await Task.WhenAll(BookAsync("a", "08:15"), BookAsync("echoed", "10:15"));
        await SeedAsync(80, took: 50);
        await SyncAsync("07:00");
        await Hospital.OperateAsync("a", "08:15", "09:10");
        await Hospital.OperateAsync("echoed", "10:15", "11:05");
        await SyncAsync("12:00");
        await SyncAsync("12:00+4");
        var learned = Assert.Single(await FiledAsync(), past => past.Traits.IsLive);
        Assert.Equal((55, 90), (learned.Minutes, learned.Traits.Booked));
    }

    [Fact]
    public async Task A_logged_procedure_is_known_by_its_code_and_an_unknown_one_keeps_its_length()
    {
        await Task.WhenAll(
            BookAsync("a", "08:15", Code("49650", "Hernioplasty")),
            BookAsync("b", "12:15", Code("47562", "Cholecystectomy"))
        );
        await SeedAsync(80, took: 50);
        await SyncAsync("07:00");
        Assert.Equal((50, 90), (await LengthAsync("a"), await LengthAsync("b")));
    }

    [Fact]
    public async Task The_words_of_an_order_are_never_stored()
    {
        await BookAsync("a", "08:15", new { text = "Hernia of Mrs Pemberton" });
        await Hospital.OperateAsync("a", "08:15", "09:00");
        await SyncAsync("10:00");
        var stored = await new StateStore(Bound.Database).LoadAsync(StateStore.Unknown, Cancellation);
        var all = string.Concat(stored!.Rows.Select(row => row.Json).Concat(stored.Documents.Values));
        Assert.Contains(Wording.OfProcedure("Hernia of Mrs Pemberton").Digest, all);
        Assert.DoesNotContain("Pemberton", all, StringComparison.OrdinalIgnoreCase);
    }

    private static object Code(string code, string display) =>
        new
        {
            coding = new[]
            {
                new
                {
                    system = "http://www.ama-assn.org/go/cpt",
                    code,
                    display,
                },
            },
        };

    private async Task BookAsync(string id, string start, object? code = null)
    {
        await Hospital.BookAsync(id, "t1", "gen1", start);
        await Hospital.ChangeAsync($"ServiceRequest/{id}", new { code = code ?? Hernia });
    }

    private async Task DoneAsync(string id, string began, string ended)
    {
        await BookAsync(id, began);
        await Hospital.OperateAsync(id, began, ended);
    }

    private async Task<int> LengthAsync(string id) =>
        await Hospital.BookingAsync(id) is var booking ? (int)(booking.End - booking.Start).TotalMinutes : 0;

    /// <summary>Logged hernia repairs that were booked for 90 minutes.</summary>
    private async Task SeedAsync(int cases, int took)
    {
        var traits = new CaseTraits
        {
            Procedure = Wording.OfProcedure("Inguinal hernia repair"),
            ProcedureCodes = Wording.OfNames("49650"),
            Booked = 90,
        };
        var history = new CaseHistory(Enumerable.Range(0, cases).Select(index => new PastCase(traits, took + (index % 5) - 2)));
        await Bound.Database.PrepareAsync(Cancellation);
        var store = new StateStore(Bound.Database);
        var state = await store.LoadAsync(StateStore.Unknown, Cancellation);
        await store.SaveAsync(
            state!.Generation,
            new([], [], new Dictionary<string, string> { [LearningDocuments.History] = history.Pack() }),
            Cancellation
        );
    }

    private async Task<IReadOnlyList<PastCase>> FiledAsync() =>
        CaseHistory
            .Unpack(
                (await new StateStore(Bound.Database).LoadAsync(StateStore.Unknown, Cancellation))!.Documents[
                    LearningDocuments.History
                ]
            )
            .Cases;
}
