using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Durations;
using Scsp.History.Calibration;
using Scsp.History.Logs;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.History.Replays;

/// <param name="Days">How many of the log's days, counting back from its last.</param>
/// <param name="Opens">A minute of the day, like <paramref name="Closes"/>; null to take it from the log.</param>
/// <param name="Learns">Whether estimates may replace booked lengths.</param>
internal sealed record ReplayOptions(int Days, int? Opens, int? Closes, bool Learns, long Seed);

/// <summary>A log's days, ready to be played under any policy.</summary>
internal sealed class Replay
{
    /// <summary>The estimator is made again after this many played days, from all the days before.</summary>
    private const int DaysBetweenFits = 20;
    private const int UsualMinutes = 90;
    private const double UsualSpread = 0.35;
    private const int MostCasesInDay = 2000;

    private readonly List<LoggedDay> _days = [];
    private readonly long _seed;
    private int _estimated;

    /// <exception cref="ScspException">The log does not say when or where its cases were done, or the hours are the wrong way round.</exception>
    public Replay(TheatreLog log, ReplayOptions options)
    {
        var placed = log.Cases.Where(@case => @case is { Start: not null, Theatre.Length: > 0 }).ToList();
        var dates = placed
            .GroupBy(@case => DateOnly.FromDateTime(@case.Start!.Value))
            .OrderBy(day => day.Key)
            .TakeLast(options.Days)
            .ToList();
        if (dates.Count == 0 || dates.Exists(day => day.Count() > MostCasesInDay))
        {
            throw new ScspException(
                dates.Count > 0
                    ? $"A day of the log has more than {MostCasesInDay:N0} cases, which is too many to replay. Check its dates, or export one hospital."
                    : "A replay needs each case's date, start time and theatre, and the log gives no case all three. "
                        + "If it has such columns, name them: --map \"date=COLUMN,start=COLUMN,theatre=COLUMN\"."
            );
        }

        var routine = Routine.Of(placed);
        var specialties = placed
            .Select(@case => (@case.Theatre, @case.Specialty))
            .Distinct()
            .ToLookup(pair => pair.Theatre, pair => pair.Specialty);
        var setting = new Setting(
            options.Opens ?? routine.Opens ?? 480,
            options.Closes ?? routine.Closes ?? 1080,
            routine.Setup,
            routine.Cleanup,
            specialties
        );
        if (setting.Closes <= setting.Opens)
        {
            throw new ScspException(
                $"Theatres would open at {Clock(setting.Opens)} and close at {Clock(setting.Closes)}. Give --opens and --closes."
            );
        }

        foreach (var stretch in dates.Chunk(DaysBetweenFits))
        {
            var earlier = log.Cases.Where(@case => @case.Date < stretch[0].Key).Select(@case => @case.ToPastCase());
            var estimator = new DurationEstimator(new CaseHistory(earlier).Cases);
            _days.AddRange(
                stretch.Select(day => LoggedDay.Of(day, setting, @case => Expect(@case.Traits, estimator, options.Learns)))
            );
        }

        var played = dates.SelectMany(day => day).ToList();
        (_seed, First, Last, Cases) = (options.Seed, dates[0].Key, dates[^1].Key, played.Count);
        KnowsArrivals =
            played.Exists(@case => @case.IsNonElective)
            && played.TrueForAll(@case => !@case.IsNonElective || @case.Arrival is not null);
        Assumptions = [.. Assume(played, log.Cases.Count - placed.Count, setting, options)];
    }

    public DateOnly First { get; }

    public DateOnly Last { get; }

    public int Days => _days.Count;

    public int Cases { get; }

    /// <summary>Whether non-electives' waits mean anything.</summary>
    public bool KnowsArrivals { get; }

    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>What really happened.</summary>
    public Outcome Logged() => Total([.. _days.Select(day => Outcome.Of(day.Scenario, day.Trace))]);

    public Outcome Play(string policy, Action dayDone, CancellationToken cancellation) =>
        Total([
            .. _days
                .AsParallel()
                .AsOrdered()
                .WithCancellation(cancellation)
                .Select(
                    (day, index) =>
                    {
                        var settings = new EngineSettings { Policy = policy, Seed = SeededRandom.Derive(_seed, index) };
                        var outcome = Outcome.Of(
                            day.Scenario,
                            Simulator.Run(day.Scenario, settings, new SimulationOptions { AddOns = false }, cancellation)
                        );
                        dayDone();
                        return outcome;
                    }
                ),
        ]);

    private static string Clock(int minute) => $"{minute / 60:00}:{minute % 60:00}";

    private (int, double) Expect(CaseTraits traits, DurationEstimator estimator, bool learns)
    {
        var estimate = estimator.Estimate(traits);
        var isUsed = traits.Booked is null ? estimate is not null : learns && estimate?.BeatsBooked == true;
        _estimated += isUsed ? 1 : 0;
        return (
            isUsed ? (int)Math.Round(estimate!.Mean) : traits.Booked ?? UsualMinutes,
            estimate is { IsInformed: true } ? estimate.Sigma : UsualSpread
        );
    }

    private Outcome Total(List<Outcome> days)
    {
        var arrivals = _days.ConvertAll(day =>
            day.Scenario.Future.Arrivals.Count(@case => @case.Kind == ScenarioCaseKind.NonElective)
        );
        return new Outcome
        {
            UtilisationHours = days.Sum(day => day.UtilisationHours),
            OvertimeHours = days.Sum(day => day.OvertimeHours),
            NonElectiveWaitHours =
                days.Zip(arrivals, (day, count) => day.NonElectiveWaitHours * count).Sum() / Math.Max(1, arrivals.Sum()),
            PatientsTreated = days.Sum(day => day.PatientsTreated),
            Reassignments = days.Sum(day => day.Reassignments),
            Retimings = days.Sum(day => day.Retimings),
            Untreated = days.Sum(day => day.Untreated),
        };
    }

    private IEnumerable<string> Assume(List<LoggedCase> played, int unplaced, Setting setting, ReplayOptions options)
    {
        var hours = options is { Opens: null } or { Closes: null }
            ? " These hours are inferred from the log; --opens and --closes set them."
            : "";
        yield return $"Theatres are open from {Clock(setting.Opens)} to {Clock(setting.Closes)}, and time held outside that is overtime.{hours}";
        yield return $"Each case holds its theatre and surgeon for {setting.Setup} min before and {setting.Cleanup} min after: "
            + "the log's median turnover. Under a policy nothing else delays a case, "
            + "whereas the logged days include waits for patients, beds and staff. This favours the policies.";
        yield return "Each day is played on its own, with the theatres used that day, and no add-ons, cancellations or breakdowns. "
            + "A theatre takes the specialties that it ever took in the log. Every case takes as long as it really did.";
        yield return $"A policy expects a learned length for {_estimated:N0} cases, from earlier days alone, "
            + $"and for the rest the booked length, or else {UsualMinutes} min.";
        yield return played.Exists(@case => @case.Traits.Surgeon.IsEmpty)
            ? "Where the log names no surgeon, each theatre's list has one of its own, who is there from its first case."
            : "Each case keeps its surgeon, who is there from their first case and is never in two theatres at once.";
        if (played.Exists(@case => @case.IsNonElective))
        {
            yield return KnowsArrivals
                ? "A non-elective arrives when the log says, or at midnight if that was on an earlier day, and is due within 24 hours."
                : "The log does not say when every non-elective arrived, "
                    + "so one without a time arrives as its logged setup began, and waits are not compared.";
        }

        yield return "Logged cases that overlap in a theatre both count in full; a policy must do them one after the other.";
        if (unplaced > 0)
        {
            yield return $"{unplaced:N0} cases have no start time or theatre, and are left out.";
        }
    }
}
