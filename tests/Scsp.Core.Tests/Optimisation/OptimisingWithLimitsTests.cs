using Scsp.Core.Limits;
using Scsp.Core.Optimisation.Costs;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Optimisation;

public class OptimisingWithLimitsTests
{
    private static readonly Need Anaesthetist = Need.Anaesthetist([new("A1"), new("A2")]);

    [Fact]
    public void List_order_outweighs_the_liking_for_short_cases_first()
    {
        var ward = new Ward()
            .Theatre("T1")
            .Surgeon("S1")
            .Elective("a", "T1", "S1", null, 30)
            .Elective("b", "T1", "S1", null, 90)
            .Elective("c", "T1", "S1", null, 240)
            .Change("a", a => a with { Place = ListPlace.Last })
            .Change("c", c => c with { Place = ListPlace.Early });
        string Order(double weight) =>
            string.Concat(
                ward.Decide(new() { Weights = new() { ["ListOrder"] = weight } }).Plan.Bookings.Select(booking => booking.Case)
            );
        Assert.Equal("cba", Order(20));
        Assert.StartsWith("a", Order(0));
    }

    [Fact]
    public void An_emergency_takes_the_only_robot_from_an_elective_in_another_theatre()
    {
        var robot = new Need("robot", [new("R")]);
        var decision = WithOneList("09:30")
            .Operate("a")
            .Emergency("x", "09:30", 60, "S2")
            .Has(Resource.Equipment(new("R"), "Robot", 10, []))
            .Needs(robot, "b", "x")
            .Assign("b", "R")
            .Decide(new());
        Assert.Equal(At("09:45"), decision.Plan.Of(new("x"))!.Start);
        Assert.True(decision.Plan.Of(new("b"))!.Start >= At("11:25"));
        Assert.StartsWith("A non-elective case must start by 10:30, and no robot is free;", decision.ReasonFor("b"));
    }

    [Fact]
    public void A_list_slides_as_one_when_it_holds_the_only_staffed_theatre()
    {
        var ward = WithOneList("09:30")
            .Emergency("x", "09:30", 60, "S1")
            .Has(new Resource(Scsp.Core.Model.ResourceId.StaffedTheatres, "Staffed theatres", ResourceKind.StaffedTheatres, 1))
            .Needs(Need.StaffedTheatre)
            .Operate("a");
        var plan = ward.Decide(new()).Plan;
        Assert.Equal(At("10:15"), plan.Of(new("x"))!.Start);
        Assert.Equal(3, plan.Bookings.Count(booking => booking.Start < At("16:00")));
    }

    [Fact]
    public void A_handover_and_a_change_from_the_published_anaesthetist_each_cost()
    {
        var snapshot = WithOneList()
            .Anaesthetist("A1")
            .Anaesthetist("A2")
            .Needs(Anaesthetist)
            .Assign("a", "A1")
            .Assign("b", "A1")
            .Assign("c", "A1")
            .Snapshot;
        var changed = snapshot.Published.Bookings.Select(each =>
            each.Case.Value == "c" ? each with { Resources = [new("A2")] } : each
        );
        var engine = new Core.Decisions.Engine(new());
        Assert.Equal(0, engine.CostOf(snapshot, snapshot.Published).Of(CostTerm.AnaesthetistChange).Amount);
        Assert.Equal(2, engine.CostOf(snapshot, new([.. changed])).Of(CostTerm.AnaesthetistChange).Amount);
    }

    [Theory]
    [InlineData(12, "A2")]
    [InlineData(0, "A1")]
    public void A_booking_keeps_its_anaesthetist_though_another_would_spare_two_handovers(double weight, string anaesthetist)
    {
        var decision = WithOneList()
            .Anaesthetist("A1")
            .Anaesthetist("A2")
            .Needs(Anaesthetist)
            .Assign("a", "A1")
            .Assign("b", "A2")
            .Assign("c", "A1")
            .Elective("d", "T1", "S1", "14:15")
            .Cancel("d")
            .Decide(new() { Weights = new() { ["Restaffing"] = weight } });
        Assert.Equal($"a T1 S1 08:15 A1, b T1 S1 10:15 {anaesthetist}, c T1 S1 12:15 A1", decision.Lists());
    }

    [Fact]
    public void Only_a_booking_that_could_have_kept_its_anaesthetist_is_charged_for_losing_them()
    {
        var ward = WithAnAnaesthetistDelayed().Elective("c", "T3", "S3", "10:45").Needs(Anaesthetist, "c").Assign("c", "A2");
        var snapshot = ward.Snapshot;
        var swapped = ward.Assign("b", "A2").Assign("c", "A1").Snapshot.Published;
        Assert.Equal(1, new Core.Decisions.Engine(new()).CostOf(snapshot, swapped).Of(CostTerm.Restaffing).Amount);
    }

    [Fact]
    public void A_case_does_not_wait_for_its_own_anaesthetist_while_another_is_spare() =>
        Assert.Equal("b T2 S2 10:15 A2", WithAnAnaesthetistDelayed().Decide(new()).Lists());

    private static Ward WithAnAnaesthetistDelayed() =>
        new Ward("09:00")
            .Theatre("T2")
            .Theatre("T3")
            .Surgeon("S2")
            .Surgeon("S3")
            .Anaesthetist("A1", away: Between("09:00", "10:20"))
            .Anaesthetist("A2")
            .Elective("b", "T2", "S2", "10:15")
            .Needs(Anaesthetist)
            .Assign("b", "A1");
}
