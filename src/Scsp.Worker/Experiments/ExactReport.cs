using Scsp.Core.Model;
using Scsp.Exact;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Worker.Experiments;

/// <param name="Best">In hours, or patients.</param>
/// <param name="Unplaced">Cases that would fit nowhere, even alone.</param>
internal sealed record ExactDay(
    int Day,
    int NonElectives,
    double Best,
    double Bound,
    bool IsOptimal,
    double Seconds,
    IReadOnlyList<string> Unplaced,
    IReadOnlyList<TraceBooking> Bookings
)
{
    public static ExactDay Of(int day, Snapshot problem, ExactResult result, Objective objective, TimeSpan took, Staging staging)
    {
        var unit = objective == Objective.Patients ? 1 : 60.0;
        return new ExactDay(
            day,
            result.Plan.Bookings.Count(booking => problem.Find(booking.Case)!.Kind == CaseKind.NonElective),
            Math.Round(result.Value / unit, 4),
            Math.Round(result.Bound / unit, 4),
            result.IsOptimal,
            Math.Round(took.TotalSeconds, 1),
            [.. problem.Cases.Where(@case => result.Plan.Of(@case.Id) is null).Select(@case => @case.Id.Value)],
            [.. result.Plan.Bookings.Select(booking => TraceBooking.Of(booking, staging))]
        );
    }
}

/// <param name="Measures">Of all the days' plans together, when they can be played as they stand.</param>
internal sealed record ExactReport(string Objective, IReadOnlyList<ExactDay> Days, RunMeasures? Measures)
{
    public double Best => Total(day => day.Best);

    public double Bound => Total(day => day.Bound);

    public string Describe()
    {
        var unit = Objective == "patients" ? "" : " (h)";
        string[] Row(string name, int cases, double best, double bound, bool isOptimal, double seconds) =>
            [
                name,
                $"{cases}",
                Shown(best),
                Shown(bound),
                isOptimal ? "optimal" : $"{100 * Math.Abs(best - bound) / Math.Max(best, bound):F1}%",
                $"{seconds:F1}",
            ];
        string Shown(double value) => unit.Length == 0 ? $"{value:F0}" : $"{value:F2}";

        var table = TextTable.Of([
            ["Day", "Cases", $"Best {Objective}{unit}", $"Bound{unit}", "Gap", "Seconds"],
            .. Days.Select(day => Row($"{day.Day}", day.Bookings.Count, day.Best, day.Bound, day.IsOptimal, day.Seconds)),
            Row(
                "All",
                Days.Sum(day => day.Bookings.Count),
                Best,
                Bound,
                Days.All(day => day.IsOptimal),
                Days.Sum(day => day.Seconds)
            ),
        ]);
        var unplaced = Days.Where(day => day.Unplaced.Count > 0)
            .Select(day => $"\nDay {day.Day}: there is no place, even alone, for {string.Join(", ", day.Unplaced)}.");
        var measures = Measures is null
            ? ""
            : $"\n\nThe plans together\n{SimulateCommand.Describe(Measures, Measure.All.Where(IsOfPlans))}";
        return table + string.Concat(unplaced) + measures;
    }

    private static bool IsOfPlans(Measure measure) => !measure.Key.StartsWith("update", StringComparison.Ordinal);

    // Waits are means, so their total is the mean over all the non-electives.
    private double Total(Func<ExactDay, double> value) =>
        Math.Round(
            Objective == "wait"
                ? Days.Sum(day => value(day) * day.NonElectives) / Math.Max(1, Days.Sum(day => day.NonElectives))
                : Days.Sum(value),
            4
        );
}
