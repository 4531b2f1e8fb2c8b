using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>A case that has begun. Nothing moves it.</summary>
/// <param name="Surgeon">Null when the record does not say who operates.</param>
/// <param name="End">Null while it is under way.</param>
internal sealed record Surgery(Case Case, TheatreId Theatre, SurgeonId? Surgeon, Moment Start, Moment? End = null)
{
    /// <summary>How much longer a surgery is given each time its expected end passes.</summary>
    public const int OverrunStep = 15;

    /// <summary>The anaesthetist and equipment that it has, as far as the record says.</summary>
    public IReadOnlyList<ResourceId> Resources { get; init; } = [];

    public Moment ExpectedEnd() => Start + Case.Duration;

    /// <summary>The real end if there is one; else the expected end, revised until it is after <paramref name="now"/>.</summary>
    public Moment EndAsOf(Moment now) =>
        End ?? (now < ExpectedEnd() ? ExpectedEnd() : ExpectedEnd() + (((now - ExpectedEnd()) / OverrunStep) + 1) * OverrunStep);

    /// <summary>The patient's time, as far as it is known.</summary>
    public Window TimeAsOf(Moment now) => new(Start, EndAsOf(now));

    /// <summary>The theatre's and the surgeon's time, as far as it is known.</summary>
    public Window HeldAsOf(Moment now) => new(Start - Case.Setup, EndAsOf(now) + Case.Cleanup);
}
