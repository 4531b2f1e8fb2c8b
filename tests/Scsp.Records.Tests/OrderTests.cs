using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class OrderTests : RecordTest
{
    [Theory]
    [InlineData("proposal", 0)]
    [InlineData("plan", 0)]
    [InlineData("option", 0)]
    [InlineData("filler-order", 1)]
    public void Only_an_order_is_booked(string intent, int bookings)
    {
        Record.Emergency("x", "09:00", new { intent });
        Sync("09:00");
        Assert.Equal(bookings, Record.All("Appointment").Count());
    }

    [Fact]
    public void An_order_that_asks_only_for_a_surgeon_has_its_surgeons_specialty()
    {
        Record.Theatre("t3", Orthopaedic);
        Record.Surgeon("orth1", Orthopaedic);
        Record.Emergency("x", "09:00", Merge(Only("orth1"), new { performerType = Concept("304292004") }));
        Sync("09:00");
        AssertPlaces("x t3 orth1 09:15");
    }

    [Fact]
    public void A_chain_of_orders_is_one_case()
    {
        Record.Emergency("x", "09:00");
        Record.Emergency(
            "copy",
            "09:00",
            new
            {
                basedOn = Refs("ServiceRequest/x"),
                subject = Ref("Patient/p-x"),
                intent = "filler-order",
            }
        );
        Sync("09:00");
        Sync("09:01");
        Assert.Single(Record.All("Appointment"));
    }

    [Fact]
    public void A_booking_of_any_order_of_a_chain_is_the_cases()
    {
        Record.Emergency("x", "09:00");
        Record.Book("copy", "t1", "gen1", "09:30", "10:30");
        Record.Change("ServiceRequest/copy", new { basedOn = Refs("ServiceRequest/x"), subject = Ref("Patient/p-x") });
        Record.Seat("copy", 0, Party("Patient/p-x"));
        AssertNobodyMoves("09:05");
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void A_return_to_theatre_is_a_case_of_its_own_although_it_is_based_on_the_first()
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Operate("a", "t1", "08:15", "09:45");
        Record.Emergency("x", "13:00", new { basedOn = Refs("ServiceRequest/a"), subject = Ref("Patient/p-a") });
        Sync("13:00");
        Assert.Equal(At("13:15"), StartOf("x"));
    }

    [Theory]
    [InlineData("modifierExtension", "modifierExtension")]
    [InlineData("status", "status is unknown")]
    public void An_urgent_order_that_we_cannot_be_sure_of_is_flagged_and_not_booked(string element, string words)
    {
        object value =
            element == "status" ? "unknown" : new[] { new { url = "https://ehr.example/only-if", valueBoolean = true } };
        Record.Emergency("x", "09:00", new Dictionary<string, object> { [element] = value });
        Sync("09:00");
        AssertPlaces("x nowhere");
        AssertAsked(words);
    }

    [Fact]
    public void An_order_never_starts_before_its_occurrence_and_is_not_late_until_then()
    {
        Record.Emergency(
            "x",
            "09:00",
            new
            {
                priority = "urgent",
                occurrenceTiming = (object?)null,
                occurrenceDateTime = At("10:00+2"),
            }
        );
        Sync("09:00");
        Assert.InRange(StartOf("x"), At("10:00+2"), At("10:00+3"));
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void A_patient_who_has_died_is_not_booked_or_called_and_a_booking_of_theirs_is_flagged()
    {
        Record.Emergency("x", "09:00");
        Record.Order("w", new { extension = Notice(60) });
        Record.Book("a", "t1", "gen1", "10:15", "11:45");
        Array.ForEach(["x", "w", "a"], id => Record.Change($"Patient/p-{id}", new { deceasedDateTime = "2027-02-10" }));
        AssertNobodyMoves("09:00");
        Assert.Empty(Service.Look("09:00").Snapshot.Waiting.Cases);
        Assert.Equal(2, Service.Tasks().Count(task => task.Contains("the patient has died")));
    }

    [Theory]
    [InlineData("fulfilled", "Practitioner/anaes")]
    [InlineData("booked", "Practitioner/gen1")]
    [InlineData("fulfilled", "Location/clinic")]
    public void A_call_or_a_visit_that_is_based_on_the_order_is_not_the_surgery(string status, string with)
    {
        Record.Emergency("x", "09:00", Only("gen2"));
        Record.Appointment("call", "08:00", "08:15", "Patient/p-x", with);
        Record.Change("Appointment/call", new { status, basedOn = Refs("ServiceRequest/x") });
        Assert.Equal("x", Assert.Single(Service.Sync("09:00").Moves, move => move.From is null).Case.Id.Value);
    }

    [Theory]
    [InlineData("80146002", "80146002", null, "done")]
    [InlineData("80146002", "56333001", "anaes", "booked")]
    [InlineData("80146002", "56333001", null, "booked")]
    [InlineData("80146002", "56333001", "gen1", "asked")]
    [InlineData(null, "56333001", "anaes", "booked")]
    [InlineData(null, "80146002", "gen1", "done")]
    [InlineData("80146002", null, null, "done")]
    public void A_Procedure_ends_a_case_only_if_it_is_the_ordered_one(string? ordered, string? done, string? by, string expected)
    {
        Record.Surgeon("anaes", Anaesthetics);
        Record.Emergency("x", "08:00", new { code = ordered is null ? null : Concept(ordered) });
        var procedure = new
        {
            status = "completed",
            basedOn = Refs("ServiceRequest/x"),
            code = done is null ? null : Concept(done),
            performer = by is null ? null : new[] { new { actor = Ref($"Practitioner/{by}") } },
            performedPeriod = TestRecord.Span("08:10", "08:25"),
        };
        Record.Put("Procedure/p", procedure);
        Sync("08:30");
        Assert.Equal(
            (expected == "booked" ? 1 : 0, expected == "asked" ? 1 : 0),
            (Service.Bookings("x").Count, Service.Tasks().Count)
        );
    }

    [Theory]
    [InlineData(null, "09:15")]
    [InlineData("Practitioner/physician", "13:00")]
    public void A_stay_in_a_bed_is_not_in_the_way_of_surgery_but_a_treatment_is(string? with, string expected)
    {
        Record.Emergency("x", "09:00");
        Record.Appointment("bed", "07:00", "13:00", ["Patient/p-x", "Location/ward", .. with is null ? (object[])[] : [with]]);
        Sync("09:00");
        Assert.Equal(At(expected), StartOf("x"));
    }

    [Fact]
    public void An_urgent_order_is_not_lost_in_a_combined_booking_that_was_entered_in_error()
    {
        Record.Emergency("first", "09:00", new { status = "completed" });
        Record.Emergency("x", "09:00");
        Record.BookBare("wrong", "t1", "gen1", "09:30", "10:30");
        Record.Change(
            "Appointment/wrong",
            new { status = "entered-in-error", basedOn = Refs("ServiceRequest/first", "ServiceRequest/x") }
        );
        Sync("09:00");
        Assert.Single(Service.Bookings("x"));
    }
}
