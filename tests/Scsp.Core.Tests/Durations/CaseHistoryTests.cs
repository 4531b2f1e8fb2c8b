using Scsp.Core.Durations;

namespace Scsp.Core.Tests.Durations;

public class CaseHistoryTests
{
    private static readonly CaseTraits Hernia = new()
    {
        Procedure = Wording.OfProcedure("Hernia + mesh"),
        Surgeon = Wording.OfNames("Ng"),
        Booked = 60,
    };

    [Fact]
    public void It_is_the_same_after_packing()
    {
        var history = new CaseHistory([
            new(Hernia, 70, 105_000),
            new(Hernia with { IsLive = true, Booked = null }, 1440),
            new(new(), 1),
        ]);
        Assert.Equal(history.Cases, CaseHistory.Unpack(history.Pack()).Cases);
        Assert.Contains("--replace", Assert.Throws<ScspException>(() => CaseHistory.Unpack(history.Pack()[..40])).Message);
    }

    [Fact]
    public void An_overlapping_log_adds_only_what_is_new_and_cases_that_are_alike_all_count()
    {
        var merged = new CaseHistory([new(Hernia, 70, 1), new(Hernia, 70, 1)]).Merge([
            new(Hernia, 70, 1),
            new(Hernia, 70, 1),
            new(Hernia, 70, 1),
            new(Hernia, 70, 2),
        ]);
        Assert.Equal([1, 1, 1, 2], merged.Cases.Select(past => past.Week));
    }

    [Fact]
    public void It_keeps_the_latest_and_of_an_undated_log_sorted_by_length_a_fair_sample()
    {
        var cases = Enumerable
            .Range(0, 2 * CaseHistory.Capacity)
            .Select(index => new PastCase(Hernia with { Booked = index % 97 }, 1 + (index / 100)))
            .ToList();
        var undated = new CaseHistory(cases);
        Assert.Equal(400, undated.Cases.Average(past => past.Minutes), 10.0);
        Assert.Equal(undated.Cases, undated.Merge(cases).Cases);
        Assert.Equal(401, new CaseHistory(cases.Select(past => past with { Week = past.Minutes })).Cases[0].Week);
    }

    [Theory]
    [InlineData("Smith, Jo", "Dr. Jo SMITH")]
    [InlineData("Trauma & Orthopaedics", "trauma and orthopedic")]
    [InlineData("Müller", "Mu\u0308ller")]
    [InlineData("00470", "470")]
    public void One_name_may_be_written_in_several_ways(string one, string other) =>
        Assert.Equal(Assert.Single(Wording.OfNames(one).Keys(";")), Assert.Single(Wording.OfNames(other).Keys(";")));

    [Fact]
    public void Stored_digests_never_change() =>
        Assert.Equal("e40c292c;e70c2de5,e60c2c52 e10c2473", Wording.OfProcedure("Left A + b with c of d").Digest);
}
