using Scsp.Core;
using Scsp.Core.Time;
using Scsp.History.Logs;
using Scsp.Simulation.Scenarios;

namespace Scsp.History.Replays;

/// <summary>One day of a log as a scenario, for the sandbox to act out. Its ids are made up, and are none of the log's.</summary>
/// <param name="BookedStarts">
/// Each elective's minute of the day, by id: as the log has it booked, or else as a replay presumes. Real lists may be booked
/// tighter than setup and clean-up allow, and even overlap.
/// </param>
/// <param name="Cases">What the log says of each case, such as its procedure and real start, by id.</param>
internal sealed record LoggedDay(
    DateOnly Date,
    Scenario Scenario,
    IReadOnlyDictionary<string, int> BookedStarts,
    IReadOnlyDictionary<string, LoggedCase> Cases
)
{
    private const int Day = Scenario.MinutesPerDay;

    /// <param name="date">Null for the day with the most cases, and of those the latest.</param>
    /// <param name="opens">A minute of the day, like <paramref name="closes"/>; null to take it from the log.</param>
    /// <exception cref="ScspException">The log has no case with a start and a theatre on that day.</exception>
    public static LoggedDay Of(TheatreLog log, DateOnly? date = null, int? opens = null, int? closes = null)
    {
        var day = Choose(log, date);
        var logged = new LoggedHospital(log, [day], new ReplayOptions(Days: 1, opens, closes, Learns: false, Seed: 1));
        var calendar = logged.Hospital.Calendar;
        var midnight = calendar.At(day, TimeOnly.MinValue);
        var byId = logged.Cases.Index().ToDictionary(entry => $"case-{entry.Index + 1:000}", entry => entry.Item);
        var cases = byId.Select(entry => ScenarioCaseOf(entry.Key, entry.Value, midnight)).ToList();
        var theatres = logged.Cases.Select(@case => logged.Hospital.Find(@case.Booking.Theatre)!).Distinct();
        var scenario = new Scenario
        {
            Days = 1,
            Opens = calendar.Day(day).Open.Start - midnight,
            Closes = calendar.Day(day).Open.End - midnight,
            ElectiveDays = [0],
            Rooms =
            [
                .. theatres.Select(theatre => new ScenarioRoom(
                    theatre.Name,
                    [.. theatre.Specialties!.Select(each => each.Value)],
                    false
                )),
            ],
            Surgeons =
            [
                .. logged.Hospital.Surgeons.Select(surgeon => new ScenarioSurgeon(surgeon.Name, [new Shift(0, 3 * Day)])),
            ],
            Cases = cases.FindAll(@case => @case.At is null),
            Future = new ScenarioFuture(
                Arrivals: [.. cases.Where(@case => @case.At is not null).OrderBy(@case => @case.At)],
                Durations: byId.ToDictionary(entry => entry.Key, entry => entry.Value.Logged.Minutes),
                Cancellations: new Dictionary<string, int>(),
                Breakdowns: []
            ),
        };
        var electives = byId.Where(entry => !entry.Value.Logged.IsNonElective);
        return new LoggedDay(
            day,
            scenario,
            electives.ToDictionary(entry => entry.Key, entry => entry.Value.Booking.Start - midnight),
            byId.ToDictionary(entry => entry.Key, entry => entry.Value.Logged)
        );
    }

    private static DateOnly Choose(TheatreLog log, DateOnly? wanted)
    {
        var dates = LoggedHospital.DatesIn(log);
        if (wanted is not { } date)
        {
            var counts = log.Cases.Where(LoggedHospital.IsPlaced).CountBy(@case => @case.Start!.Value.Date);
            return DateOnly.FromDateTime(counts.MaxBy(day => (day.Value, day.Key)).Key);
        }

        var nearest = dates.MinBy(other => Math.Abs(other.DayNumber - date.DayNumber));
        return nearest == date
            ? date
            : throw new ScspException(
                $"The log has no case on {date:O}. It runs from {dates[0]:O} to {dates[^1]:O}, "
                    + $"and its nearest day is {nearest:O}."
            );
    }

    private static ScenarioCase ScenarioCaseOf(string id, ReplayCase source, Moment midnight)
    {
        var (logged, @case, booking) = source;
        var shared = new ScenarioCase
        {
            Id = id,
            Kind = logged.IsNonElective ? ScenarioCaseKind.NonElective : ScenarioCaseKind.Booked,
            Specialty = @case.Specialty!.Value.Value,
            Surgeons = [booking.Surgeon.Value],
            Setup = @case.Setup,
            Cleanup = @case.Cleanup,
            Expected = @case.Duration,
            Spread = @case.Spread,
        };
        if (!logged.IsNonElective)
        {
            return shared with { DueDay = 0, Booking = new BlockBooking(0, booking.Theatre.Value, booking.Surgeon.Value) };
        }

        var arrival = logged.Arrival is null ? source.LoggedStart - @case.Setup : @case.Listed;
        var at = Moment.Max(midnight, arrival);
        return shared with { At = at - midnight, Within = Math.Max(1, @case.Due - at) };
    }
}
