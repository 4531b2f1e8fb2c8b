using Scsp.Core.Durations;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>How long the service would have expected cases to take, had it learned from the log's earlier days.</summary>
/// <param name="learns">Whether estimates may replace booked lengths.</param>
internal sealed class ExpectedLengths(TheatreLog log, DateOnly before, bool learns)
{
    public const int UsualMinutes = 90;

    private const double UsualSpread = 0.35;

    private readonly DurationEstimator _estimator = new(
        new CaseHistory(log.Cases.Where(@case => @case.Date < before).Select(@case => @case.ToPastCase())).Cases
    );

    public ExpectedLength Of(LoggedCase @case)
    {
        var booked = @case.Traits.Booked;
        var estimate = _estimator.Estimate(@case.Traits);
        var isLearned = estimate is not null && (booked is null || (learns && estimate.BeatsBooked));
        var minutes = isLearned ? Math.Max(1, (int)Math.Round(estimate!.Mean)) : booked ?? UsualMinutes;
        return new ExpectedLength(minutes, estimate is { IsInformed: true } ? estimate.Sigma : UsualSpread, isLearned);
    }
}

internal sealed record ExpectedLength(int Minutes, double Spread, bool IsLearned);
