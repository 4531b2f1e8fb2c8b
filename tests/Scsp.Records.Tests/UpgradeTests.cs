using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class UpgradeTests : RecordTest
{
    [Theory]
    [MemberData(nameof(Policies))]
    public void An_upgraded_case_moves_its_own_Appointment_from_next_week(string policy)
    {
        Use(policy);
        Record.Book("a", "t1", "gen1", "10:15+7", "11:45+7");
        Sync("09:00");
        Record.Change("ServiceRequest/a", new { priority = "stat" });
        Sync("11:00");
        Assert.InRange(StartOf("a"), At("11:15"), At("12:00"));
        Assert.Single(Record.All("Appointment"));
        AssertNobodyMoves("11:01");
        Assert.Empty(Service.Tasks());
    }

    [Theory]
    [InlineData(null, "15:00")]
    [InlineData("11:30", "15:30")]
    public void Its_deadline_runs_from_when_we_first_saw_it_or_from_a_later_authoredOn(string? authored, string due)
    {
        Record.Book("a", "t1", "gen1", "13:00", "14:00");
        Sync("09:00");
        Record.Change(
            "ServiceRequest/a",
            Merge(new { priority = "asap", authoredOn = authored is null ? (DateTimeOffset?)null : At(authored) })
        );
        AssertNobodyMoves("11:00");
        Assert.Equal(Moment.Floor(At(due)), Service.Look("12:00").Snapshot.Find(new("a"))!.Due);
    }

    [Fact]
    public void An_order_raised_after_it_was_booked_is_an_upgrade_even_at_first_sight()
    {
        Record.Book("a", "t1", "gen1", "16:15", "17:15");
        Record.Change("ServiceRequest/a", new { priority = "stat", authoredOn = At("09:00") });
        Sync("09:00");
        Assert.InRange(StartOf("a"), At("09:15"), At("10:00"));
    }

    [Fact]
    public void An_upgrade_outranks_a_pin_and_a_later_move_by_a_person_outranks_the_upgrade()
    {
        Record.Book("a", "t1", "gen1", "15:00", "16:00");
        Sync("08:00");
        Record.Change("Appointment/a", TestRecord.Span("16:00", "17:00"));
        Sync("08:30");
        Record.Change("ServiceRequest/a", new { priority = "stat" });
        Sync("09:00");
        Assert.InRange(StartOf("a"), At("09:15"), At("10:00"));
        Record.Change("Appointment/a", TestRecord.Span("12:00", "13:00"));
        AssertNobodyMoves("09:02");
        AssertAsked("must start by 10:00");
    }
}
