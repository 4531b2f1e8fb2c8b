using Scsp.Admissions.Model;

namespace Scsp.Admissions.Searching;

/// <summary>A patient as the search sees them.</summary>
/// <param name="Index">Its place among the model's cases.</param>
internal sealed record PlannedCase(int Index, ListedPatient Patient)
{
    public ListLength Length { get; } = ListLength.Of(Patient);

    /// <summary>Where a promise that stands holds it.</summary>
    public int PromisedPost { get; init; } = Post.None;

    /// <summary>Why its promise cannot be kept where it is; null if it has none, or it can.</summary>
    public string? Displacement { get; init; }

    /// <summary>The posts that the rules would allow it in an empty hospital, in order of day.</summary>
    public int[] Posts { get; init; } = [];

    /// <summary>What it takes besides its session's and its surgeon's time.</summary>
    public Draw[] Draws { get; init; } = [];

    /// <summary>The cost of giving it each day.</summary>
    public double[] DayCosts { get; init; } = [];

    public double WaitingCost { get; init; }

    /// <summary>Roughly what the aims gain by giving it a date. It sets the scale of the search.</summary>
    public double Worth { get; init; }

    public bool ComesFirst => Displacement is not null || Patient.PostponedDay is not null;
}

/// <summary>A demand on one row of the <see cref="PlanUsage"/>.</summary>
internal readonly record struct Draw(int Row, int Amount, int Days);
