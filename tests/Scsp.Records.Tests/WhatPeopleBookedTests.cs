using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Tests;

public class WhatPeopleBookedTests : RecordTest
{
    [Theory]
    [MemberData(nameof(Policies))]
    public void A_list_booked_back_to_back_stays_and_shows_as_likely_to_run_late(string policy)
    {
        Use(policy);
        BackToBack();
        AssertNobodyMoves("07:00");
        var snapshot = Service.Look("07:01").Snapshot;
        var outlook = Assert.Single(new Engine(Service.Engine).Forecast(snapshot, snapshot.Published));
        Assert.True(outlook.LikelyFinish >= Moment.Floor(At("12:15")));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_tight_list_that_runs_to_time_never_moves(string policy)
    {
        Use(policy);
        BackToBack();
        Record.Operate("a", "t1", "08:15");
        AssertNobodyMoves("08:20");
        Record.Operate("a", "t1", "08:15", "09:15");
        AssertNobodyMoves("09:15");
        AssertNobodyMoves("09:20");
        AssertNobodyMoves("10:20");
    }

    [Fact]
    public void A_late_start_puts_a_tight_list_back_by_that_much_and_only_once()
    {
        BackToBack();
        Sync("07:00");
        Record.Operate("a", "t1", "08:35");
        Record.BreakDown("t2");
        Sync("08:36");
        AssertNobodyMoves("08:37");
        Assert.InRange(StartOf("b"), At("09:35"), At("09:45"));
        Assert.InRange(StartOf("c") - StartOf("b"), TimeSpan.FromMinutes(60), TimeSpan.FromMinutes(70));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void An_emergency_that_breaks_into_a_tight_list_gets_the_whole_turnover(string policy)
    {
        Use(policy);
        BackToBack();
        Record.BreakDown("t2");
        Record.Operate("a", "t1", "08:15");
        Record.Emergency("x", "08:50", Only("gen2"));
        Sync("08:50");
        Assert.Equal(At("09:45"), StartOf("x"));
        Assert.All("bc", id => Assert.True(StartOf($"{id}") >= At("11:15")));
    }

    [Fact]
    public void Two_patients_on_one_table_are_news()
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t1", "gen2", "09:30", "10:30");
        Assert.Single(Service.Sync("07:00").Moves);
    }

    [Theory]
    [InlineData("09:45", 0)]
    [InlineData("09:30", 0)]
    [InlineData("08:45", 1)]
    public void A_surgeon_may_alternate_between_two_theatres_but_not_be_in_both(string second, int moved)
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t2", "gen1", second, "11:15");
        Assert.Equal(moved, Service.Sync("07:00").Moves.Count);
    }

    [Theory]
    [InlineData("", "10:15")]
    [InlineData("gen1", "09:45")]
    public void A_setting_spares_a_surgeon_the_wait_for_another_theatres_cleaning(string alternating, string expected)
    {
        Service.Hospital = Service.Hospital with { AlternatingSurgeons = alternating };
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Operate("a", "t1", "08:15");
        Record.Emergency("x", "08:50", Only("gen1"));
        Sync("08:50");
        Assert.Equal(At(expected), StartOf("x"));
    }

    [Theory]
    [InlineData("PractitionerRole/role-gen1", "availableTime")]
    [InlineData("Location/t1", "hoursOfOperation")]
    [InlineData("HealthcareService/in-t1", "specialty")]
    [InlineData("ServiceRequest/a", "performer")]
    public void A_rule_that_a_booking_broke_when_we_found_it_is_waived_and_one_that_it_breaks_later_is_news(
        string path,
        string element
    )
    {
        object value = element switch
        {
            "availableTime" => new[] { new { availableStartTime = "13:00:00", availableEndTime = "17:00:00" } },
            "hoursOfOperation" => new[] { new { openingTime = "13:00:00", closingTime = "17:00:00" } },
            "specialty" => Concepts(Orthopaedic),
            _ => Refs("Practitioner/gen2"),
        };
        Record.Book("a", "t1", "gen1", "09:00", "10:00");
        Sync("06:50");
        var booked = Record["Appointment/a"];
        Record.Change(path, new Dictionary<string, object> { [element] = value });
        Assert.Single(Service.Sync("07:00").Moves);

        Record.Put("Appointment/a", booked, new { slot = (object?)null });
        Service.LoseDatabase();
        AssertNobodyMoves("07:01");
        AssertNobodyMoves("07:02");
    }

    [Theory]
    [InlineData("10:00", "a t1 gen1 10:00")]
    [InlineData("10:30", "a t1 gen1 10:45")]
    public void A_clinic_moves_a_case_only_if_it_runs_into_the_surgery_itself(string ends, string expected)
    {
        Use("UC");
        Record.Book("a", "t1", "gen1", "10:00", "11:00");
        Record.Appointment("clinic", "08:00", ends, "Practitioner/gen1", "Patient/outpatient", "Location/clinic");
        Sync("07:00");
        AssertPlaces(expected);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1)]
    public void A_closure_that_ends_as_surgery_starts_is_news_only_if_it_came_after_the_booking(bool wasThere, int moved)
    {
        Record.Book("a", "t1", "gen1", "10:00", "11:00");
        Record.Slot("repairs", "Location/t1", "busy-unavailable", "08:00", wasThere ? "10:00" : "09:00");
        AssertNobodyMoves("06:50");
        Record.Change("Slot/repairs", new { end = At("10:00") });
        Assert.Equal(moved, Service.Sync("07:00").Moves.Count);
    }

    [Fact]
    public void A_case_that_we_put_behind_an_early_finish_shows_no_tight_gap_and_no_alternating()
    {
        Record.Book("a", "t1", "gen1", "08:15", "10:00");
        Record.Operate("a", "t1", "08:15", "09:15");
        Record.BreakDown("t1");
        Record.Emergency("x", "09:20", Only("gen1"));
        Sync("09:20");
        AssertPlaces("x t2 gen1 09:45");
        Service.LoseDatabase();
        var snapshot = Service.Look("09:21").Snapshot;
        Assert.Empty(snapshot.BookedGaps);
        Assert.DoesNotContain(snapshot.Hospital.Surgeons, surgeon => surgeon.Alternates);
    }

    [Theory]
    [InlineData("Surgery", "09:45", 60)]
    [InlineData("WheelsIn", "09:30", 75)]
    [InlineData("WithTurnover", "09:15", 90)]
    public void A_new_booking_counts_turnover_as_the_hospital_does(string bookedTime, string start, int minutes)
    {
        Service.Hospital = Service.Hospital with { BookedTime = Enum.Parse<BookedTime>(bookedTime) };
        Record.BreakDown("t2");
        Record.Book("a", "t1", "gen1", "08:15", "09:15");
        Record.Emergency("x", "08:50");
        Sync("08:50");
        Assert.Equal((At(start), At(start).AddMinutes(minutes)), (StartOf("x"), Service.Bookings("x")[0]["end"]!.Instant()));
    }

    private void BackToBack()
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:15");
        Record.Book("b", "t1", "gen1", "09:15", "10:15");
        Record.Book("c", "t1", "gen1", "10:15", "11:15");
    }

    [Fact]
    public void A_booking_that_is_lengthened_into_its_turnover_keeps_the_gap_that_people_had_left()
    {
        Use("UC");
        Record.Book("a", "t1", "gen1", "08:15", "09:15");
        Record.Book("b", "t1", "gen1", "09:35", "10:35");
        Record.BreakDown("t2");
        AssertNobodyMoves("07:00");

        Record.Change("Appointment/a", new { end = At("09:30") });
        Sync("07:05");

        AssertPlaces("a t1 gen1 08:15, b t1 gen1 09:50");
    }
}
