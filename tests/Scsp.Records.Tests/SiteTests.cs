using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class SiteTests : RecordTest
{
    public SiteTests()
    {
        Record.Site("north", ["t1"], ["gen1"]);
        Record.Site("south", ["t2"], ["gen2"]);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_breakdown_sends_nobody_to_another_site(string policy)
    {
        Use(policy);
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.BreakDown("t1");
        Sync("07:00");
        AssertPlaces("a t1 gen1 08:15");
        AssertAsked("cannot be placed");
    }

    [Theory]
    [InlineData("locationReference", "Location/south-ward")]
    [InlineData("performer", "Practitioner/gen2")]
    [InlineData("performer", "Organization/south")]
    public void An_emergency_is_booked_at_the_site_that_its_order_points_to(string element, string target)
    {
        Record.Put("Location/south-ward", new { partOf = Ref("Location/south") });
        Record.Emergency("x", "09:00", new Dictionary<string, object> { [element] = Refs(target) });
        Sync("09:00");
        AssertPlaces("x t2 gen2 09:15");
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void An_emergency_of_no_known_site_holds_a_place_until_a_person_says_where_it_is()
    {
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t1 gen1 09:15");
        AssertAsked("north hospital is assumed");
        Record.Change("ServiceRequest/x", new { locationReference = Refs("Location/south") });
        Sync("09:02");
        Assert.StartsWith("t2 gen2", Service.Place("x"));
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void Sites_may_be_told_apart_by_their_organisations_alone()
    {
        Record.Change("Location/t1", new { partOf = (object?)null, managingOrganization = Ref("Organization/north") });
        Record.Change("Location/t2", new { partOf = (object?)null, managingOrganization = Ref("Organization/south") });
        Record.Emergency("x", "09:00", Only("gen2"));
        Sync("09:00");
        AssertPlaces("x t2 gen2 09:15");
    }

    [Fact]
    public void Two_wings_of_one_hospital_are_one_site()
    {
        Array.ForEach(["north", "south"], wing => Record.Put($"Location/{wing}", new { partOf = Ref("Location/hospital") }));
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.BreakDown("t1");
        Sync("07:00");
        AssertPlaces("a t2 gen1 08:15");
    }

    [Fact]
    public void A_surgeon_who_works_at_two_sites_is_at_the_one_where_their_list_is()
    {
        Record.Change("PractitionerRole/role-gen1", new { location = Refs("Location/north", "Location/south") });
        Record.Change("Practitioner/gen2", new { active = false });
        Record.Book("a", "t1", "gen1", "14:00", "15:00");
        Record.Emergency("x", "09:00", new { locationReference = Refs("Location/south") });
        Sync("09:00");
        AssertPlaces("x nowhere");
    }

    [Fact]
    public void A_site_that_the_settings_leave_out_is_not_ours_to_plan()
    {
        Service.Hospital = Service.Hospital with { Sites = "north" };
        Record.Book("b", "t2", "gen2", "10:15", "11:45");
        Record.BreakDown("t2");
        Record.Emergency("x", "09:00", new { locationReference = Refs("Location/south") });
        Assert.Empty(Service.Sync("09:00").Transactions);
    }

    [Fact]
    public void Limits_are_counted_for_each_site()
    {
        Service.Limits = new() { RecoveryBeds = 1, StaffedTheatres = "00:00=1" };
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t2", "gen2", "08:15", "09:45");
        AssertNobodyMoves("07:00");
        Assert.Equal(2, Record.All("List").Count());
    }

    [Fact]
    public void A_site_may_have_limits_of_its_own()
    {
        Service.Limits = new() { RecoveryBeds = 4, SiteLimits = { ["south"] = new() { RecoveryBeds = 1 } } };
        Assert.Equal([4, 1], Service.Look("07:00").Snapshot.Hospital.Resources.Select(beds => beds.Capacity));
    }
}
