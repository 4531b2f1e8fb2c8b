using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Planning;

public class BlockSchedulingTests
{
    [Fact]
    public void Untimed_electives_keep_their_block_in_order_of_due_date()
    {
        var ward = Untimed().Change("b", b => b with { Due = At("12:00+1") });
        Assert.Equal("b T2 S1 08:15, a T2 S1 10:15", ward.Decide(Reacting()).Lists());
    }

    [Fact]
    public void The_list_of_a_broken_theatre_goes_to_any_suitable_one() =>
        Assert.Equal("a T1 S1 08:15, b T1 S1 10:15", Untimed().BreakDown("T2").Decide(Reacting()).Lists());

    [Fact]
    public void Non_electives_fill_the_reserved_theatres_first_by_longest_wait()
    {
        var ward = new Ward()
            .Theatre("T1")
            .Theatre("T2", theatre => theatre with { Reserved = true })
            .Surgeon("S1")
            .Surgeon("S2")
            .Emergency("x", "06:50")
            .Emergency("y", "06:40");
        Assert.Equal("x T1 S2 07:15, y T2 S1 07:15", ward.Decide(Reacting()).Lists());
    }

    [Theory]
    [InlineData(false, "a T1 S1 08:15, b T1 S1 10:15, c T1 S1 12:15")]
    [InlineData(true, "c T1 S1 08:15, a T1 S1 10:15, b T1 S1 12:15")]
    public void A_sound_list_is_resequenced_only_on_request(bool resequence, string expected)
    {
        var ward = WithOneList().Change("c", c => c with { Due = At("12:00+1") });
        Assert.Equal(expected, ward.Decide(Reacting() with { ResequenceAtStartOfDay = resequence }).Lists());
    }

    private static Ward Untimed() =>
        new Ward().Theatre("T1").Theatre("T2").Surgeon("S1").Elective("a", "T2", "S1", null).Elective("b", "T2", "S1", null);
}
