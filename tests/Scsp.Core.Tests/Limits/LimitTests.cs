using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Limits;

public class LimitTests
{
    private static readonly Need AnyAnaesthetist = Need.Anaesthetist([new("A1"), new("A2")]);
    private static readonly Need Robot = new("robot", [new("R")]);

    [Fact]
    public void Bookings_with_the_same_resources_are_equal_in_whatever_order_they_name_them()
    {
        var booking = Booking("a", "T1", "S1", "08:15");
        Assert.Equal(booking with { Resources = [new("A"), new("B")] }, booking with { Resources = [new("B"), new("A")] });
        Assert.NotEqual(booking with { Resources = [new("A")] }, booking with { Resources = [new("B")] });
    }

    [Fact]
    public void A_booking_gets_its_anaesthetist_without_moving_even_once_setup_has_begun()
    {
        var decision = WithOneList("08:10").Anaesthetist("A1").Needs(AnyAnaesthetist, "a").Decide(Reacting());
        Assert.Equal("a T1 S1 08:15 A1, b T1 S1 10:15, c T1 S1 12:15", decision.Lists());
        Assert.Equal("The case had no anaesthetist; stays at 08:15; A1 assigned", decision.ReasonFor("a"));
    }

    [Fact]
    public void An_anaesthetist_stays_with_a_list()
    {
        var ward = WithOneList()
            .Elective("d", "T2", "S2", "08:15", 30)
            .Elective("e", "T2", "S2", "10:00", 30)
            .Elective("f", "T2", "S2", "14:30");
        Assert.Equal(
            "a T1 S1 08:15 A1, d T2 S2 08:15 A2, e T2 S2 10:00 A2, b T1 S1 10:15 A1, c T1 S1 12:15 A1, f T2 S2 14:30 A2",
            ward.Anaesthetist("A1").Anaesthetist("A2").Needs(AnyAnaesthetist).Decide(Reacting()).Lists()
        );
    }

    [Fact]
    public void An_anaesthetist_is_not_taken_from_a_later_booking_while_another_is_free()
    {
        var ward = WithOneList()
            .Elective("d", "T2", "S2", "09:00")
            .Anaesthetist("A1")
            .Anaesthetist("A2")
            .Needs(AnyAnaesthetist, "a", "d");
        Assert.Equal("a", Assert.Single(ward.Assign("d", "A1").Decide(Reacting()).Changes).After.Case.Value);
    }

    [Fact]
    public void A_case_that_joins_another_list_takes_its_anaesthetist()
    {
        var ward = TwoAtOnce()
            .Anaesthetist("A1")
            .Anaesthetist("A2")
            .Needs(AnyAnaesthetist)
            .Assign("a", "A1")
            .Assign("b", "A2")
            .BreakDown("T2");
        Assert.Equal("a T1 S1 08:15 A1, b T1 S2 10:15 A1", ward.Decide(Reacting()).Lists());
    }

    [Fact]
    public void An_anaesthetist_on_leave_is_replaced()
    {
        var ward = WithOneList()
            .Anaesthetist("A1", null, Between("11:00", "18:00"))
            .Anaesthetist("A2")
            .Needs(AnyAnaesthetist, "b")
            .Assign("b", "A1");
        Assert.Equal("A1 is not free for this case; stays at 10:15; A2 assigned", ward.Decide(Reacting()).ReasonFor("b"));
    }

    [Fact]
    public void No_surgery_is_planned_to_end_without_a_recovery_bed()
    {
        var decision = TwoAtOnce().Has(Resource.RecoveryBeds(1)).Needs(Need.RecoveryBed(45)).Decide(Reacting());
        Assert.Equal("No recovery bed is free; put back to 09:00", decision.ReasonFor("b"));
    }

    [Fact]
    public void A_case_waits_for_an_intensive_care_bed()
    {
        var ward = TwoAtOnce()
            .Has(Resource.IntensiveCareBeds(1))
            .Needs(Need.IntensiveCareBed(1440), "b")
            .Commit(new(Between("00:00", "14:00"), Resource: ResourceId.IntensiveCareBeds));
        Assert.Equal("No intensive-care bed is free; put back to 12:30", ward.Decide(Reacting()).ReasonFor("b"));
    }

    [Fact]
    public void A_device_is_given_time_to_be_moved()
    {
        var decision = TwoAtOnce().Has(Resource.Equipment(new("R"), "Robot 1", 40, [])).Needs(Robot).Decide(Reacting());
        Assert.Equal("No robot is free; put back to 10:55; Robot 1 assigned", decision.ReasonFor("b"));
    }

    [Fact]
    public void A_booking_whose_devices_meet_its_needs_either_way_round_is_left_alone()
    {
        var ward = TwoAtOnce()
            .Needs(new("camera", [new("D1"), new("D2"), new("D3")]), "a")
            .Needs(new("scope", [new("D1"), new("D3")]), "a")
            .Assign("a", "D1", "D2");
        Array.ForEach<string>(["D1", "D2", "D3"], id => ward.Has(Resource.Equipment(new(id), id, 0, [])));
        Assert.Empty(new Engine(Reacting()).Decide(ward.Snapshot, EngineMemory.None, force: true).Changes);
    }

    [Theory]
    [InlineData(ListPlace.Any, true)]
    [InlineData(ListPlace.Last, false)]
    internal void No_add_on_is_called_to_follow_a_case_that_should_be_last(ListPlace place, bool isCalled)
    {
        var ward = WithOneList("09:00")
            .Operate("a", "09:00")
            .Cancel("c")
            .Change("b", b => b with { Place = place })
            .Waiting("w", 60);
        Assert.Equal(isCalled, ward.Decide(Reacting(("D6", "R1"))).Plan.Of(new("w")) is not null);
    }

    [Fact]
    public void A_case_whose_device_is_out_of_use_for_good_is_flagged()
    {
        var ward = TwoAtOnce()
            .Has(Resource.Equipment(new("R"), "R", 0, [new(At("06:00"), Moment.DistantFuture)]))
            .Needs(Robot, "b");
        Assert.Equal(
            "The case cannot be placed: no robot is free; one more robot would let it be booked (rule WithinCapacity)",
            Assert.Single(ward.Decide(Reacting()).Flags).Reason
        );
    }

    [Fact]
    public void No_more_theatres_run_at_night_than_are_staffed()
    {
        var decision = AtNight()
            .Emergency("x", "23:00", 240)
            .Emergency("y", "23:00", 240)
            .Needs(Need.StaffedTheatre)
            .Decide(Reacting());
        Assert.Equal("x T1 S1 23:15, y T1 S1 00:45", decision.Lists());
    }

    [Fact]
    public void Staffing_follows_the_wall_clock_and_stays_at_its_lowest_past_the_horizon()
    {
        var london = new HospitalCalendar("Europe/London", new(8, 0), new(18, 0));
        Moment On(int day, int hour, int minute = 0) => london.At(new(2027, 3, day), new(hour, minute));
        var staffed = Resource.StaffedTheatres(
            london,
            [new(new(22, 0), 1), new(new(8, 0), 5), new(new(18, 0), 2)],
            new(On(27, 3), On(29, 12))
        );
        Moment[] times = [On(27, 3), On(28, 7, 59), On(28, 8), On(28, 18), On(28, 22), On(29, 11), On(29, 12), On(31, 12)];
        Assert.Equal([1, 1, 5, 2, 1, 5, 1, 1], times.Select(staffed.CapacityAt));
    }

    [Fact]
    public void A_case_waits_until_its_patient_is_ready() =>
        Assert.Equal(
            "The patient is not fasted or ready until 13:00; put back to 13:00",
            WithOneList().Change("c", c => c with { Ready = At("13:00") }).Decide(Reacting()).ReasonFor("c")
        );

    [Fact]
    public void Lists_are_drawn_up_with_children_first_and_infectious_cases_last()
    {
        var ward = new Ward()
            .Theatre("T1")
            .Surgeon("S1")
            .Elective("a", "T1", "S1", null)
            .Elective("b", "T1", "S1", null)
            .Elective("c", "T1", "S1", null)
            .Change("a", a => a with { Place = ListPlace.Last })
            .Change("c", c => c with { Place = ListPlace.Early });
        Assert.Equal("c T1 S1 08:15, b T1 S1 10:15, a T1 S1 12:15", ward.Decide(Reacting()).Lists());
    }

    [Fact]
    public void An_emergency_goes_ahead_of_a_child()
    {
        var ward = new Ward("08:00")
            .Theatre("T1")
            .Surgeon("S1")
            .Elective("a", "T1", "S1", "08:15")
            .Change("a", a => a with { Place = ListPlace.Early })
            .Emergency("x", "08:00", 30)
            .Change("x", x => x with { Place = ListPlace.Last, Cleanup = 45 });
        Assert.Equal("x T1 S1 08:15, a T1 S1 10:15", ward.Decide(Reacting() with { ProtectDeadlines = true }).Lists());
    }

    [Theory]
    [MemberData(nameof(Decisions.EngineTests.AllPolicies), MemberType = typeof(Decisions.EngineTests))]
    public void A_limit_that_makes_an_emergency_late_is_named_with_its_remedy(string policy)
    {
        var ward = AtNight()
            .Emergency("x", "23:00")
            .Needs(Need.StaffedTheatre)
            .Commit(new(Between("22:00", "01:00+1"), Resource: ResourceId.StaffedTheatres));
        var decision = new Engine(new() { Policy = policy }).Decide(ward.Snapshot, EngineMemory.None);
        Assert.Contains(", and no staffed theatre is free; booked in", decision.ReasonFor("x"), StringComparison.Ordinal);
        Assert.EndsWith(
            ": no staffed theatre is free; one more staffed theatre would let it start in time",
            decision.Flags.Single(flag => flag.Kind == FlagKind.DeadlineAtRisk).Reason,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_flag_names_the_booking_that_could_give_way()
    {
        var ward = WithOneList("07:30")
            .Has(Resource.Equipment(new("R"), "R", 0, []))
            .Emergency("x", "07:30", 60, "S2")
            .Needs(Robot, "a", "x")
            .Assign("a", "R");
        Assert.Equal(
            "The case must start by 08:30, and is planned for 10:15: no robot is free; "
                + "one more robot, or putting back the case in T1 at 08:15, would let it start in time",
            Assert.Single(ward.Decide(Reacting()).Flags).Reason
        );
        Assert.Empty(ward.Decide(Reacting() with { ProtectDeadlines = true }).Flags);
    }

    [Fact]
    public void The_flag_does_not_wait_for_the_next_update()
    {
        var ward = AtNight().Emergency("x", "23:00").Change("x", x => x with { Ready = At("02:00+1") });
        var decision = ward.Decide(new() { Policy = "UP4" });
        Assert.False(decision.IsUpdate);
        Assert.EndsWith(
            "a clinician's decision to go ahead sooner would let it start in time",
            Assert.Single(decision.Flags).Reason,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_limit_is_not_blamed_for_a_surgeon_who_is_away()
    {
        var ward = AtNight()
            .Surgeon("S1", surgeon => surgeon with { Away = [Between("22:00", "02:00+1")] })
            .Emergency("x", "23:00", 60, "S1");
        var decision = ward.Needs(Need.StaffedTheatre).Decide(Reacting());
        Assert.DoesNotContain(
            "staffed",
            Assert.Single(decision.Flags).Reason + decision.ReasonFor("x"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_ward_is_told_who_is_coming_and_how_full_it_will_be()
    {
        var snapshot = WithOneList("10:20")
            .Has(Resource.RecoveryBeds(2))
            .Needs(Need.RecoveryBed(150))
            .Operate("a", "09:40")
            .Operate("b")
            .Commit(new(Between("09:00", "11:00"), Resource: ResourceId.RecoveryBeds))
            .Snapshot;
        var forecast = Assert.Single(WardForecast.Of(snapshot, snapshot.Published));
        Assert.Equal(
            [
                ("a", At("09:40"), ArrivalStage.Arrived),
                ("b", At("11:45"), ArrivalStage.InTheatre),
                ("c", At("13:45"), ArrivalStage.Planned),
            ],
            forecast.Arrivals.Select(arrival => (arrival.Case.Value, arrival.Stay.Start, arrival.Stage))
        );
        Assert.Equal(
            ["10:20 2/2", "11:00 1/2", "11:45 2/2", "12:10 1/2", "13:45 2/2", "14:15 1/2"],
            forecast.Occupancy.Select(step => $"{snapshot.Describe(step.Time.Start)} {step.Patients}/{step.Beds}")
        );
    }

    private static Ward TwoAtOnce() =>
        new Ward()
            .Theatre("T1")
            .Theatre("T2")
            .Surgeon("S1")
            .Surgeon("S2")
            .Elective("a", "T1", "S1", "08:15")
            .Elective("b", "T2", "S2", "08:15");

    private static Ward AtNight()
    {
        var ward = new Ward("23:00").Theatre("T1").Theatre("T2").Surgeon("S1").Surgeon("S2");
        return ward.Has(
            Resource.StaffedTheatres(
                ward.Snapshot.Hospital.Calendar,
                [new(new(8, 0), 2), new(new(22, 0), 1)],
                Between("00:00", "00:00+3")
            )
        );
    }
}
