using Scsp.Core.Model;

namespace Scsp.Core.Disruptions;

/// <summary>Algorithm 3's disruptions, numbered as there.</summary>
internal enum DisruptionKind
{
    /// <summary>Anything else that breaks a published booking: a late start, a surgeon's absence, a person's edit.</summary>
    Conflict = 0,
    NonElectiveArrival = 1,
    Breakdown = 2,
    Underrun = 3,
    Overrun = 4,
    Cancellation = 5,
    ExpectedUndertime = 6,
    ExpectedOvertime = 7,
}

/// <param name="Key">Names the event, so that it is reacted to once however often it is seen.</param>
/// <param name="Description">In plain words, with no patient detail.</param>
internal sealed record Disruption(DisruptionKind Kind, string Key, string Description)
{
    public CaseId? Case { get; init; }

    public TheatreId? Theatre { get; init; }

    public SurgeonId? Surgeon { get; init; }

    /// <summary>By how much a surgery ran under or over.</summary>
    public int Minutes { get; init; }

    /// <summary>"D1" to "D7", or "conflict".</summary>
    public static string CodeOf(DisruptionKind kind) => kind == DisruptionKind.Conflict ? "conflict" : $"D{(int)kind}";
}
