using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <param name="Days">How many of the log's days, counting back from its last.</param>
/// <param name="Opens">A minute of the day, like <paramref name="Closes"/>; null to take it from the log.</param>
/// <param name="Learns">Whether estimates may replace booked lengths.</param>
internal sealed record ReplayOptions(int Days, int? Opens, int? Closes, bool Learns, long Seed);

/// <summary>A log's days, ready to be played under any policy and compared with no rescheduling at all.</summary>
internal sealed class Replay
{
    private readonly long _seed;
    private readonly List<PlayedCase> _control;

    /// <exception cref="ScspException">
    /// The log does not say when or where its cases were done, or the hours are wrong.
    /// </exception>
    public Replay(TheatreLog log, ReplayOptions options)
    {
        _seed = options.Seed;
        Dates = [.. LoggedHospital.DatesIn(log).TakeLast(options.Days)];
        Hospital = new LoggedHospital(log, Dates, options);
        Assumptions = [.. ReplayAssumptions.Of(log, Hospital, options)];
        Measures = [.. MeasuresFor([.. Hospital.Cases.Select(@case => @case.Logged).Where(@case => @case.IsNonElective)])];
        _control = new Playthrough(Hospital, engine: null).Run(_ => { });
        Control = Measured(ReplayRun.Control, _control);
        Logged = Measured(ReplayRun.Logged, Hospital.Cases.Select(AsLogged));
    }

    /// <summary>The measures for which a saving against the control is stated.</summary>
    public static IReadOnlyList<ReplayMeasure> Compared { get; } = [ReplayMeasure.Overtime, ReplayMeasure.PatientWait];

    public IReadOnlyList<DateOnly> Dates { get; }

    public LoggedHospital Hospital { get; }

    public IReadOnlyList<string> Assumptions { get; }

    /// <summary>Those that mean something for this log.</summary>
    public IReadOnlyList<ReplayMeasure> Measures { get; }

    public ReplayRun Logged { get; }

    /// <summary>The same lists in the same order, under the same assumptions as the policies.</summary>
    public ReplayRun Control { get; }

    /// <summary>Plays a policy with the service's default settings. It is safe to call from many threads.</summary>
    public ReplayRun Play(string policy, Action dayDone, CancellationToken cancellation)
    {
        var settings = new EngineSettings { Policy = policy, Seed = _seed }.AsLive();
        var daysLeft = new Queue<DateOnly>(Dates);
        var played = new Playthrough(Hospital, new Engine(settings)).Run(now =>
        {
            cancellation.ThrowIfCancellationRequested();
            ReportDaysBefore(Hospital.Hospital.Calendar.DateOf(now));
        });
        ReportDaysBefore(DateOnly.MaxValue);
        return Measured(policy, played);

        void ReportDaysBefore(DateOnly today)
        {
            while (daysLeft.Count > 0 && daysLeft.Peek() < today)
            {
                daysLeft.Dequeue();
                dayDone();
            }
        }
    }

    private static PlayedCase AsLogged(ReplayCase @case)
    {
        var played = new PlayedCase(@case);
        played.Begin(@case.Booking, @case.LoggedStart, @case.LoggedStart);
        return played;
    }

    private static IEnumerable<ReplayMeasure> MeasuresFor(List<LoggedCase> emergencies)
    {
        yield return ReplayMeasure.Utilisation;
        yield return ReplayMeasure.Overtime;
        yield return ReplayMeasure.PatientWait;
        yield return ReplayMeasure.ElectiveDelay;
        yield return ReplayMeasure.EmergencyDelay;
        if (emergencies.Count > 0 && emergencies.TrueForAll(@case => @case.Arrival is not null))
        {
            yield return ReplayMeasure.EmergencyWait(emergencies.Count);
        }

        if (emergencies.Exists(@case => @case.Deadline is not null))
        {
            yield return ReplayMeasure.MissedDeadlines;
        }

        if (emergencies.Exists(@case => @case.Deadline is null))
        {
            yield return ReplayMeasure.ExtraTeams;
        }

        yield return ReplayMeasure.Treated;
        yield return ReplayMeasure.Untreated;
        yield return ReplayMeasure.Reassignments;
        yield return ReplayMeasure.Retimings;
    }

    private ReplayRun Measured(string name, IEnumerable<PlayedCase> played) =>
        new(name, [.. played.Zip(_control, (@case, control) => new MeasuredCase(@case, control, Hospital.Hospital.Calendar))]);
}
