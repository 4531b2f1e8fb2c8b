using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Rules;

public class RuleCheckerTests
{
    private readonly Ward _ward = WithOneList();

    [Fact]
    public void A_list_with_exact_turnovers_breaks_no_rule() => Assert.Empty(Broken());

    [Fact]
    public void NoPreEmption() =>
        Assert.Contains("NoPreEmption a", Broken(_ward.Operate("a"), Booking("a", "T2", "S1", "15:00")));

    [Fact]
    public void EveryCaseBooked() => Assert.Equal(["EveryCaseBooked x"], Broken(_ward.Emergency("x", "07:00")));

    [Theory]
    [InlineData("13:59", "TheatreInUse c")]
    [InlineData("14:00")]
    public void TheatreInUse(string closes, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Theatre("T1", theatre => theatre with { Closed = [Between(closes, "18:00")] })));

    [Fact]
    public void TheatreEquipped() =>
        Assert.Equal(["TheatreEquipped b"], Broken(_ward.Change("b", b => b with { Specialty = new Specialty("eyes") })));

    [Fact]
    public void SurgeonQualified() => Assert.Equal(["SurgeonQualified c"], Broken(_ward, Booking("c", "T1", "S2", "12:15")));

    [Theory]
    [InlineData("12:01")]
    [InlineData("12:00", "SurgeonAvailable c")]
    public void SurgeonAvailable_when_setup_begins(string leaves, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Surgeon("S1", surgeon => surgeon with { Available = [Between("08:00", leaves)] })));

    [Fact]
    public void SurgeonAvailable_forgives_only_a_published_start_at_the_beginning_of_a_shift()
    {
        _ward.Surgeon("S1", surgeon => surgeon with { Available = [Between("08:15", "18:00")] });
        Assert.Empty(Broken());
        Assert.Equal(["SurgeonAvailable a"], Broken(_ward, Booking("a", "T2", "S1", "08:15")));
    }

    [Fact]
    public void SurgeonAvailable_throughout_when_leave_begins() =>
        Assert.Equal(
            ["SurgeonAvailable c"],
            Broken(_ward.Surgeon("S1", surgeon => surgeon with { Away = [Between("13:00", "18:00")] }))
        );

    [Fact]
    public void TheatreFree_counts_cleanup_and_setup() =>
        Assert.Equal(["TheatreFree d"], Broken(_ward.Elective("d", "T1", "S2", "14:14")));

    [Fact]
    public void SurgeonFree_counts_cleanup_and_setup() =>
        Assert.Equal(["SurgeonFree d"], Broken(_ward.Elective("d", "T2", "S1", "14:14")));

    [Fact]
    public void TheatreFree_and_SurgeonFree_count_an_overrun() =>
        Assert.Equal(["TheatreFree b", "SurgeonFree b"], Broken(WithOneList("09:45").Operate("a")));

    [Fact]
    public void PatientFree_with_two_cases() =>
        Assert.Equal(
            ["PatientFree d"],
            Broken(_ward.Elective("d", "T2", "S2", "09:00").Change("d", d => d with { Patient = new("a") }))
        );

    [Fact]
    public void A_commitment_blocks_whoever_it_names()
    {
        _ward
            .Commit(new(Between("09:00", "09:10"), Theatre: new("T1")))
            .Commit(new(Between("11:00", "11:10"), Surgeon: new("S1")))
            .Commit(new(Between("13:00", "13:10"), Patient: new("c")));
        Assert.Equal(["TheatreFree a", "SurgeonFree b", "PatientFree c"], Broken());
    }

    [Fact]
    public void NotInThePast()
    {
        Assert.Empty(Broken(WithOneList("08:10")));
        Assert.Equal(["NotInThePast a"], Broken(WithOneList("08:10"), Booking("a", "T2", "S1", "08:15")));
        Assert.Equal(["NotInThePast a"], Broken(WithOneList("08:16")));
    }

    [Theory]
    [InlineData("09:14", "NotBeforeArrival x")]
    [InlineData("09:15")]
    public void NotBeforeArrival(string start, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Emergency("x", "09:00"), Booking("x", "T2", "S2", start)));

    [Theory]
    [InlineData("08:14")]
    [InlineData("07:00+1")]
    public void WithinAllowedTimes(string start) =>
        Assert.Equal(["WithinAllowedTimes a"], Broken(_ward, Booking("a", "T1", "S1", start)));

    [Theory]
    [InlineData(480)]
    [InlineData(481, "NoticeGiven w")]
    public void NoticeGiven(int notice, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Waiting("w", notice), Booking("w", "T1", "S1", "15:00")));

    [Theory]
    [InlineData("17:00")]
    [InlineData("17:01", "AddOnWithinHours w")]
    public void AddOnWithinHours(string start, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Waiting("w", 60), Booking("w", "T1", "S1", start)));

    [Theory]
    [InlineData("10:15")]
    [InlineData("10:16", "PatientReady b")]
    public void PatientReady(string ready, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Change("b", b => b with { Ready = At(ready) })));

    [Theory]
    [InlineData("A1 A2")]
    [InlineData("A1", "NeedsMet a")]
    [InlineData("A2 A3", "NeedsMet a")]
    [InlineData("A1 A2 retired", "NeedsMet a")]
    public void NeedsMet_each_by_a_resource_of_its_own(string named, params string[] expected)
    {
        _ward
            .Anaesthetist("A1")
            .Anaesthetist("A2")
            .Anaesthetist("A3")
            .Needs(Need.Anaesthetist([new("A1"), new("A2")]), "a")
            .Needs(Need.Anaesthetist([new("A1")]), "a");
        Assert.Equal(expected, Broken(_ward.Assign("a", named.Split(' '))));
    }

    [Fact]
    public void NeedsMet_only_by_a_pool_that_the_hospital_has() =>
        Assert.Equal(["NeedsMet a"], Broken(_ward.Needs(Need.RecoveryBed(60), "a")));

    [Theory]
    [InlineData("08:00", "12:01")]
    [InlineData("12:15", "18:00")]
    [InlineData("08:00", "12:00", "ResourceAvailable c")]
    [InlineData("12:16", "18:00", "ResourceAvailable c")]
    public void ResourceAvailable(string from, string to, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Anaesthetist("A1", Between(from, to)).Assign("c", "A1")));

    [Theory]
    [InlineData(1, 120)]
    [InlineData(2, 240)]
    [InlineData(1, 121, "WithinCapacity a", "WithinCapacity b", "WithinCapacity c")]
    public void WithinCapacity_of_a_pool(int beds, int stay, params string[] expected) =>
        Assert.Equal(expected, Broken(_ward.Has(Resource.RecoveryBeds(beds)).Needs(Need.RecoveryBed(stay))));

    [Theory]
    [InlineData(120)]
    [InlineData(121, "WithinCapacity a", "WithinCapacity c")]
    public void WithinCapacity_counts_turnaround(int minutes, params string[] expected) =>
        Assert.Equal(
            expected,
            Broken(_ward.Has(Resource.Equipment(new("D"), "D", minutes, [])).Assign("a", "D").Assign("c", "D"))
        );

    [Fact]
    public void WithinCapacity_counts_leave_and_other_commitments()
    {
        _ward.Anaesthetist("A1", null, Between("09:59", "10:00")).Assign("a", "A1").Assign("b", "A1").Assign("c", "A1");
        Assert.Equal(
            ["WithinCapacity a", "WithinCapacity c"],
            Broken(_ward.Commit(new(Between("13:00", "13:01"), Resource: new("A1"))))
        );
    }

    [Theory]
    [InlineData("13:45")]
    [InlineData("13:46", "WithinCapacity c")]
    public void WithinCapacity_blames_no_booking_for_a_ward_that_is_overfull_before_it(string until, params string[] expected)
    {
        var ward = WithOneList("12:00")
            .Has(Resource.RecoveryBeds(1))
            .Needs(Need.RecoveryBed(200))
            .Operate("a", "09:45")
            .Operate("b", "10:20");
        Assert.Equal(expected, Broken(ward.Commit(new(Between("09:00", until), Resource: ResourceId.RecoveryBeds))));
    }

    [Fact]
    public void A_plan_cannot_book_a_case_twice() =>
        Assert.Throws<ArgumentException>(() => new Plan([Booking("a", "T1", "S1", "08:15"), Booking("a", "T2", "S1", "14:15")]));

    private string[] Broken(Ward? ward = null, Booking? changed = null)
    {
        var snapshot = (ward ?? _ward).Snapshot;
        var plan = changed is null
            ? snapshot.Published
            : new Plan([.. snapshot.Published.Bookings.Where(b => b.Case != changed.Case), changed]);
        return [.. RuleChecker.Check(snapshot, plan).Select(violation => $"{violation.Rule} {violation.Case}")];
    }
}
