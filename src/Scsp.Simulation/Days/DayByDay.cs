using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Days;

/// <summary>What a planner who plans each day once may know.</summary>
internal enum Knowledge
{
    /// <summary>
    /// Section 6.1: real durations, every cancellation and breakdown, and the non-electives who come by closing.
    /// </summary>
    Perfect,

    /// <summary>Expected durations, and only what has happened by the start of the day.</summary>
    Morning,
}

/// <summary>
/// A scenario as a series of one-day problems for the exact model. A non-elective that misses one day's problem waits for
/// the next, and each day's plan is a given for the days after it.
/// </summary>
internal sealed class DayByDay(Scenario scenario, Knowledge knowledge, bool addOns)
{
    private readonly Staging _staging = new(scenario);
    private readonly List<(int Day, Surgery Surgery)> _planned = [];

    /// <summary>The scenario's days, and as many more as it takes to reach the last night's arrivals.</summary>
    public IEnumerable<int> Days =>
        Enumerable.Range(0, scenario.AllCases().Select(DayOf).Append(scenario.Days - 1).Max()!.Value + 1);

    /// <summary>A day's problem, at the start of that day.</summary>
    public Snapshot Problem(int day)
    {
        var now = StartOf(day);
        var hours = _staging.OpeningHours(day);
        var horizon = knowledge == Knowledge.Perfect ? int.MaxValue : now;
        var planned = _planned.Select(entry => entry.Surgery.Case.Id.Value).ToHashSet();
        var live = scenario
            .AllCases()
            .Where(@case =>
                !planned.Contains(@case.Id) && !(scenario.Future.Cancellations.TryGetValue(@case.Id, out var at) && at <= horizon)
            )
            .ToList();
        var waiting = live.Where(@case => addOns && @case.Kind == ScenarioCaseKind.Waiting && (@case.At ?? 0) <= now);
        return new Snapshot
        {
            Now = _staging.At(now),
            Hospital = _staging.With(scenario.Future.Breakdowns.Where(breakdown => breakdown.From <= horizon)),
            Cases = [.. live.Where(@case => DayOf(@case) == day).Select(AsKnown)],
            Surgeries =
            [
                .. _planned.Select(entry => entry.Surgery).Where(surgery => _staging.Release(surgery) > _staging.At(now)),
            ],
            Commitments = _staging.Occupancy,

            // Even with hindsight, an add-on must be one that was expected to end by closing.
            Waiting = new([
                .. waiting.Select(@case => AsKnown(@case) with { Allowed = hours with { End = hours.End - @case.Expected + 1 } }),
            ]),
            AddOnHours = addOns && scenario.ElectiveDays.Contains(day) ? [hours] : [],
        };
    }

    /// <summary>Fixes the plan for a day's <see cref="Problem"/>.</summary>
    public void Adopt(int day, Snapshot problem, Plan plan) =>
        _planned.AddRange(
            from booking in plan.Bookings
            let @case = problem.Find(booking.Case)!
            let end = booking.Start + @case.Duration
            select (
                day,
                new Surgery(@case, booking.Theatre, booking.Surgeon, booking.Start, end) { Resources = booking.Resources }
            )
        );

    /// <summary>
    /// The adopted plans as a trace, each booking published as soon as its day has begun and its patient has arrived.
    /// </summary>
    /// <exception cref="InvalidOperationException">Knowledge is not perfect, so the plans are not what would happen.</exception>
    public Trace ToTrace()
    {
        if (knowledge != Knowledge.Perfect)
        {
            throw new InvalidOperationException("Only plans made with perfect knowledge can be played as they stand.");
        }

        var surgeries = _planned.ConvertAll(entry =>
            (
                At: Math.Max(
                    StartOf(entry.Day),
                    entry.Surgery.Case is { Kind: CaseKind.NonElective, Listed: var at } ? _staging.MinuteOf(at) : 0
                ),
                Done: TraceSurgery.Of(entry.Surgery, _staging)
            )
        );
        var updates = surgeries
            .GroupBy(surgery => surgery.At, surgery => surgery.Done)
            .Select(told => new TraceUpdate(
                told.Key,
                0,
                [
                    .. told.Select(done => new TraceBooking(done.Case, done.Room, done.Surgeon, done.Start)
                    {
                        Resources = done.Resources,
                    }),
                ]
            ));
        return new Trace(
            [.. updates.OrderBy(update => update.At)],
            [.. surgeries.Select(surgery => surgery.Done).OrderBy(done => done.Start)]
        );
    }

    private int StartOf(int day) =>
        Math.Max(0, _staging.MinuteOf(_staging.OpeningHours(day).Start) - HospitalCalendar.StartOfDayLead);

    private int? DayOf(ScenarioCase @case)
    {
        if (@case.Kind != ScenarioCaseKind.NonElective)
        {
            return @case.Booking?.Day;
        }

        var arrival = _staging.KnownFrom(@case);
        var day = 0;
        while (arrival > (knowledge == Knowledge.Perfect ? _staging.MinuteOf(_staging.OpeningHours(day).End) - 1 : StartOf(day)))
        {
            day++;
        }

        return day;
    }

    private Case AsKnown(ScenarioCase @case) =>
        _staging.CaseOf(knowledge == Knowledge.Perfect ? @case with { Expected = scenario.Future.Durations[@case.Id] } : @case);
}
