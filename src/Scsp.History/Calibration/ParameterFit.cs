using MathNet.Numerics.Statistics;
using Scsp.Core.Durations;
using Scsp.History.Logs;
using Scsp.Simulation.Generation;

namespace Scsp.History.Calibration;

/// <summary>The generator's parameters for weeks like those in a log.</summary>
/// <param name="Assumptions">Each figure that the log does not give, and what stands in for it.</param>
internal sealed record ParameterFit(GeneratorParameters Parameters, IReadOnlyList<string> Assumptions)
{
    private const int MostSpecialties = 100;

    private static readonly GeneratorParameters Usual = new();

    public static ParameterFit Of(TheatreLog log)
    {
        List<string> assumptions =
        [
            "Urgency categories, deadlines, notice, breakdowns and the risk of overtime are the defaults.",
        ];
        var cases = log.Cases;
        var usualDay = UsualDay.Of(cases);
        var weeks = cases.Where(@case => @case.Date is not null).GroupBy(@case => PastCase.WeekOf(@case.Date)).ToList();
        var rooms = Math.Min(
            1000,
            InUse(@case => @case.SiteAndTheatre)
                ?? Assume(Usual.Rooms, "The log names no theatres, so their number is the default.")
        );
        var perWeek = WeeklyCases(weeks)
            ?? Assume(
                (Usual.ElectiveRequestsPerWeek + Usual.NonElectivesPerWeek) * rooms / Usual.Rooms,
                "The log has no dates, so cases per theatre and week are the default."
            );
        var urgent = cases.Count(@case => @case.IsNonElective) / (double)cases.Count;
        var cancelled = log.Cancellations.Count;
        var (spread, caseMix) = Spreads(cases);
        var specialties = Specialties(cases);
        var electives = Math.Round(Math.Min(10_000, perWeek * (1 - urgent)), 1);
        var parameters = Usual with
        {
            Rooms = rooms,
            ReservedRooms = Math.Min(rooms - 1, cases.GroupBy(@case => @case.Theatre).Count(IsForNonElectives)),

            // The generator gives each specialty a rota of three.
            Surgeons = Math.Clamp(
                InUse(@case => @case.Traits.Surgeon.Digest)
                    ?? Assume(rooms * Usual.Surgeons / Usual.Rooms, "The log names no surgeons, so there are five to a theatre."),
                3 * specialties.Count,
                5000
            ),
            Opens = usualDay.Opens ?? Assume(Usual.Opens, "The log has no times by theatre, so opening hours are the default."),
            Closes = usualDay.Closes ?? Usual.Closes,
            Setup = usualDay.Turnover is null
                ? Assume(Usual.Setup, "The log shows no turnover, so setup and clean-up are the default.")
                : usualDay.Setup,
            Cleanup = usualDay.Cleanup,
            ElectiveRequestsPerWeek = Assume(
                electives,
                "Electives are requested as fast as they were treated, and the waiting list is of the default length in weeks."
            ),
            WaitingList = Math.Round(electives * Usual.WaitingList / Usual.ElectiveRequestsPerWeek),
            NonElectivesPerWeek =
                urgent > 0
                    ? Math.Round(Math.Min(10_000, perWeek * urgent), 1)
                    : Assume(0, "No case is marked as non-elective, so none arrives."),
            CancellationChance = log.ShowsCancellations
                ? Math.Round(cancelled / Math.Max(1, cancelled + (cases.Count * (1 - urgent))), 3)
                : Assume(Usual.CancellationChance, "The log has no column for cancellations, so their chance is the default."),
            Spread = spread,
            CaseMixSpread = caseMix,
            Specialties = specialties,
        };
        return new ParameterFit(
            parameters with
            {
                BlockShare = BlockShare(cases, rooms - parameters.ReservedRooms) ?? Usual.BlockShare,
            },
            assumptions
        );

        T Assume<T>(T value, string assumption)
        {
            assumptions.Add(assumption);
            return value;
        }

        // In a typical week; or, with no dates, as many as do nearly all the work.
        int? InUse(Func<LoggedCase, string> name)
        {
            var counts = cases
                .Select(name)
                .Where(known => known.Length > 0)
                .CountBy(known => known)
                .Select(count => count.Value)
                .OrderDescending()
                .ToList();
            if (counts.Count == 0)
            {
                return null;
            }

            if (weeks.Count == 0)
            {
                return FewestThatDoNearlyAll(counts);
            }

            var weekly = weeks.Select(week => (double)week.Select(name).Where(known => known.Length > 0).Distinct().Count());
            return Math.Max(1, (int)Math.Round(weekly.Median()));
        }
    }

    private static int FewestThatDoNearlyAll(List<int> descendingCounts)
    {
        var left = 0.95 * descendingCounts.Sum();
        var taken = 0;
        while (left > 0)
        {
            left -= descendingCounts[taken++];
        }

        return taken;
    }

    // The first and last weeks may be partial, and a mistyped year must not stretch the log.
    private static double? WeeklyCases(List<IGrouping<int, LoggedCase>> weeks)
    {
        var counts = weeks.OrderBy(week => week.Key).Select(week => (double)week.Count()).ToList();
        var whole = counts.Count > 2 ? counts[1..^1] : counts;
        var least = whole.Median() / 10;
        return whole.Count == 0 ? null : whole.Where(count => count >= least).Average();
    }

    private static bool IsForNonElectives(IGrouping<string, LoggedCase> theatre) =>
        theatre.Key.Length > 0 && theatre.Count() >= 10 && theatre.Count(@case => @case.IsNonElective) > 0.8 * theatre.Count();

    private static double? BlockShare(IReadOnlyList<LoggedCase> cases, int rooms)
    {
        var lists = cases
            .Where(@case =>
                @case
                    is { IsNonElective: false, Theatre.Length: > 0, Date.DayOfWeek: not (DayOfWeek.Saturday or DayOfWeek.Sunday) }
            )
            .Select(@case => (@case.Date, @case.Theatre))
            .Distinct()
            .CountBy(list => list.Date!.Value)
            .ToList();
        return lists.Count == 0 ? null : Math.Round(Math.Min(1, lists.Average(day => day.Value) / rooms), 2);
    }

    // What the estimator cannot foresee, and how much what it foresees varies within a specialty.
    private static (double Spread, double CaseMix) Spreads(IReadOnlyList<LoggedCase> cases)
    {
        var history = new CaseHistory(cases.Select(@case => @case.ToPastCase())).Cases;
        var estimator = new DurationEstimator(history);
        var estimates = history.ToLookup(past => past.Traits.Specialty, past => estimator.Estimate(past.Traits)!);
        var variance =
            estimates.Sum(same => same.Count() * same.Select(estimate => Math.Log(estimate.Mean)).PopulationVariance())
            / history.Count;
        return (
            Math.Round(estimates.SelectMany(same => same).Average(estimate => estimate.Sigma), 2),
            Math.Round(Math.Sqrt(Math.Max(0, variance)), 2)
        );
    }

    private static List<SpecialtyProfile> Specialties(IReadOnlyList<LoggedCase> cases) =>
        [
            .. cases
                .GroupBy(@case => @case.Specialty.Length > 0 ? @case.Specialty : "Unspecified")
                .OrderByDescending(same => same.Count())
                .Take(MostSpecialties)
                .Select(same => new SpecialtyProfile(
                    same.Key,
                    Math.Max(0.0001, Math.Round(same.Count() / (double)cases.Count, 4)),
                    MeanOf(same, isNonElective: false),
                    MeanOf(same, isNonElective: true)
                )),
        ];

    private static double MeanOf(IEnumerable<LoggedCase> cases, bool isNonElective)
    {
        var ofKind = cases.Where(@case => @case.IsNonElective == isNonElective).ToList();
        var sample = ofKind.Count > 0 ? ofKind : cases;
        return Math.Round(sample.Average(@case => @case.Minutes), 1);
    }
}
