using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class SlotTests : RecordTest
{
    public SlotTests()
    {
        Use("UC");
        Service.Engine.Reactions["D4"] = new() { ["R1a"] = 1 };
        Service.Engine.Reactions["D6"] = new() { ["R0"] = 1 };
    }

    [Theory]
    [InlineData("busy")]
    [InlineData("busy-tentative")]
    public void Anothers_busy_Slot_holds_its_time(string status)
    {
        Record.Slot("held", "Location/t1", status, "09:00", "17:00");
        Record.Slot("clinic", "Practitioner/gen1", status, "09:00", "17:00");
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t2 gen2 09:15");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_Slot_that_is_busy_with_the_booking_itself_is_never_in_its_way(bool isNamed)
    {
        Record.Surgeon("gen1", role: new { availableTime = new[] { new { allDay = false } } });
        Record.Slot("morning", "Practitioner/gen1", "busy", "08:00", "12:00");
        Record.Book("a", "t1", "gen1", "09:00", "10:30");
        Record.Change("Appointment/a", new { slot = isNamed ? Refs("Slot/morning") : null });
        AssertNobodyMoves("07:00");
    }

    [Fact]
    public void Slots_made_for_a_booking_move_with_it_and_its_buffers_keep_others_out()
    {
        BookWithSlots();
        Record.Operate("a", "t1", "08:45");
        Sync("08:46");
        AssertPlaces("b t1 gen1 10:45");
        Assert.Equal(("busy 10:45-12:15", "busy-unavailable 12:15-13:00"), (Describe("own"), Describe("after")));
        Assert.Equal(45, Service.Look("08:47").Snapshot.Find(new("b"))!.Cleanup);
        Assert.Empty(Service.Sync("08:47").Transactions);
    }

    [Fact]
    public void A_Slot_of_the_theatre_that_a_booking_leaves_is_freed_and_no_longer_named()
    {
        BookWithSlots();
        Record.BreakDown("t1");
        Sync("07:10");
        Assert.Equal(("free 10:15-11:45", "free 11:45-12:30"), (Describe("own"), Describe("after")));
        Assert.Single(Record["Appointment/b"]["slot"]!.AsArray());
    }

    [Fact]
    public void A_Slot_that_the_EHR_will_not_let_us_change_gets_a_Task()
    {
        BookWithSlots();
        Service.Refused.Add("Slot/own");
        Record.BreakDown("t1");
        Sync("07:10");
        Sync("07:11");
        AssertAsked("Slot/own still holds the booking's old time");
    }

    [Fact]
    public void A_free_Slot_is_taken_while_a_booking_of_ours_lies_over_it_and_then_given_back()
    {
        Record.Surgeon("gen1", role: new { availableTime = new[] { new { allDay = false } } });
        Record.Slot("shift", "Practitioner/gen1", "free", "09:00", "13:00");
        Record.Emergency("x", "09:00", Only("gen1"));
        Sync("09:00");
        Assert.Equal("busy 09:00-13:00", Describe("shift"));
        Assert.Empty(Service.Sync("09:01").Transactions);
        Record.Change("ServiceRequest/x", new { status = "revoked" });
        Sync("09:02");
        Assert.Equal("free 09:00-13:00", Describe("shift"));
        Assert.Null(Record["Slot/shift"]["extension"]);
    }

    [Fact]
    public void Our_own_freed_Slot_is_withdrawn_when_another_booking_comes_to_lie_over_it()
    {
        Record.BreakDown("t2");
        Record.Book("a", "t1", "gen1", "09:00", "10:30");
        Sync("07:00");
        Record.Change("ServiceRequest/a", new { status = "revoked" });
        Sync("08:00");
        Assert.Equal(["free"], Statuses());
        Record.Emergency("x", "08:40");
        Sync("08:40");
        Assert.Equal(["busy", "entered-in-error"], Statuses());

        IEnumerable<string?> Statuses() => Record.All("Slot").Select(slot => (string?)slot["status"]).Order();
    }

    private void BookWithSlots()
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t1", "gen1", "10:15", "11:45");
        Record.Slot("own", "Location/t1", "busy", "10:15", "11:45");
        Record.Slot("after", "Location/t1", "busy-unavailable", "11:45", "12:30");
        Record.Change("Appointment/b", new { slot = Refs("Slot/own", "Slot/after") });
        AssertNobodyMoves("07:00");
    }

    private string Describe(string id)
    {
        var slot = Record[$"Slot/{id}"];
        return $"{slot["status"]} {slot["start"]!.Instant():HH:mm}-{slot["end"]!.Instant():HH:mm}";
    }
}
