namespace Scsp.Records.Tests;

/// <summary>Two general theatres, t1 and t2, and two general surgeons who are always on duty, gen1 and gen2.</summary>
public abstract class RecordTest
{
    protected RecordTest()
    {
        Service = new TestService(Record);
        Record.Theatre("t1");
        Record.Theatre("t2");
        Record.Surgeon("gen1");
        Record.Surgeon("gen2");
    }

    public static TheoryData<string> Policies => ["balanced", "fast-access", "UC", "UP3"];

    private protected TestRecord Record { get; } = new();

    private protected TestService Service { get; }

    protected static DateTimeOffset At(string clock) => TestRecord.At(clock);

    protected static object Only(string surgeon) => new { performer = Refs($"Practitioner/{surgeon}") };

    protected void Sync(string clock) => Service.Sync(clock);

    protected void Use(string policy) => Service.Engine = Service.Engine with { Policy = policy };

    /// <summary>"a t1 gen1 08:15, b nowhere" for the cases a and b.</summary>
    protected void AssertPlaces(string expected) =>
        Assert.Equal(
            expected,
            string.Join(", ", expected.Split(", ").Select(each => each.Split(' ')[0]).Select(id => $"{id} {Service.Place(id)}"))
        );

    protected void AssertNobodyMoves(string clock) => Assert.Empty(Service.Sync(clock).Moves.Select(move => move.Reason));

    /// <summary>The only open Task says this.</summary>
    protected void AssertAsked(string words) => Assert.Contains(words, Assert.Single(Service.Tasks()));

    protected DateTimeOffset StartOf(string id) => Assert.Single(Service.Bookings(id))["start"]!.Instant();
}

internal static class JsonTimes
{
    public static DateTimeOffset Instant(this System.Text.Json.Nodes.JsonNode node) =>
        DateTimeOffset.Parse(node.ToString(), System.Globalization.CultureInfo.InvariantCulture);
}
