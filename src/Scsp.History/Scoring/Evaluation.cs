using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Logs;

namespace Scsp.History.Scoring;

/// <summary>A log's cases, parted into those to learn from and those to be scored on.</summary>
internal sealed record TestSplit(IReadOnlyList<LoggedCase> Training, IReadOnlyList<LoggedCase> Test, DateOnly? TestFrom)
{
    public const int LeastCases = 4;

    /// <summary>The later quarter by date, in whole days; or, with no dates to go by, a random quarter.</summary>
    /// <exception cref="ScspException">There are too few cases.</exception>
    public static TestSplit Of(IReadOnlyList<LoggedCase> cases, long seed)
    {
        if (cases.Count < LeastCases)
        {
            throw new ScspException(
                $"The log has {cases.Count} usable cases, and it takes at least {LeastCases} to set a quarter aside."
            );
        }

        var dated = cases.Where(@case => @case.Date is not null).OrderBy(@case => @case.Date).ToList();
        if (dated.Count * 2 > cases.Count && dated[0].Date != dated[^1].Date)
        {
            // An undated case might be a late one, so it is on neither side.
            var from = dated.Skip(dated.Count * 3 / 4).First(@case => @case.Date != dated[0].Date).Date;
            return new TestSplit(dated.FindAll(@case => @case.Date < from), dated.FindAll(@case => @case.Date >= from), from);
        }

        var random = new SeededRandom(seed);
        var shuffled = cases.OrderBy(_ => random.NextDouble()).ToList();
        return new TestSplit(shuffled[(cases.Count / 4)..], shuffled[..(cases.Count / 4)], null);
    }

    /// <summary>What a hospital has without us: the booked length, else the specialty's mean, else the mean of all.</summary>
    public Func<LoggedCase, double> Baseline()
    {
        var means = Training
            .GroupBy(@case => @case.Traits.Specialty)
            .ToDictionary(same => same.Key, same => same.Average(@case => @case.Minutes));
        var overall = Training.Average(@case => @case.Minutes);
        return @case => @case.Traits.Booked ?? means.GetValueOrDefault(@case.Traits.Specialty, overall);
    }

    /// <summary>The estimator as <c>history import</c> would leave it, had the log ended before the test.</summary>
    public DurationEstimator Train() => new(new CaseHistory(Training.Select(@case => @case.ToPastCase())).Cases);
}

/// <summary>How far some predictions were from what cases took.</summary>
/// <param name="Bias">Positive if they were too long.</param>
internal sealed record Score(double MeanAbsoluteError, double Bias)
{
    public static Score Of(IEnumerable<double> predictions, IEnumerable<LoggedCase> cases)
    {
        var errors = predictions.Zip(cases, (predicted, @case) => predicted - @case.Minutes).ToList();
        return new Score(errors.Average(Math.Abs), errors.Average());
    }
}

/// <summary>The estimator's record on cases that it has not learned from.</summary>
/// <param name="Median">Of its best guess.</param>
/// <param name="Mean">Of the length that a plan allows.</param>
/// <param name="Coverage">The share of cases inside their 80% interval.</param>
/// <param name="Replaceable">The share of booked lengths that the service would have been allowed to replace.</param>
internal sealed record Evaluation(
    TestSplit Split,
    Score Baseline,
    Score Median,
    Score Mean,
    double Coverage,
    int Booked,
    double Replaceable
)
{
    public static Evaluation Of(TestSplit split)
    {
        var estimator = split.Train();
        var test = split.Test;
        var estimates = test.Select(@case => estimator.Estimate(@case.Traits)!).ToList();
        var booked = test.Count(@case => @case.Traits.Booked is not null);
        return new Evaluation(
            split,
            Score.Of(test.Select(split.Baseline()), test),
            Score.Of(estimates.Select(estimate => estimate.Median), test),
            Score.Of(estimates.Select(estimate => estimate.Mean), test),
            estimates.Zip(test, (estimate, @case) => estimate.Covers(@case.Minutes) ? 1 : 0).Average(),
            booked,
            estimates.Count(estimate => estimate.BeatsBooked) / (double)Math.Max(1, booked)
        );
    }
}
