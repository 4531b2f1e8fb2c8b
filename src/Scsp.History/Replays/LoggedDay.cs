using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.History.Logs;
using Scsp.Simulation.Scenarios;

namespace Scsp.History.Replays;

/// <summary>One day of a log as a scenario, for the sandbox to act out. Its ids are made up, and are none of the log's.</summary>
/// <param name="Names">What the log calls each theatre and surgeon, and each case's procedure, by id.</param>
internal sealed record LoggedDay(DateOnly Date, Scenario Scenario, IReadOnlyDictionary<string, string> Names)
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
        var ids = new MadeUpIds();
        var cases = byId.Select(entry => ScenarioCaseOf(entry.Key, entry.Value, midnight, ids)).ToList();
        var theatres = logged.Cases.Select(@case => logged.Hospital.Find(@case.Booking.Theatre)!).Distinct();
        var scenario = new Scenario
        {
            Days = 1,
            Opens = calendar.Day(day).Open.Start - midnight,
            Closes = calendar.Day(day).Open.End - midnight,
            ElectiveDays = [0],
            Rooms = [.. theatres.Select(theatre => RoomOf(theatre, ids))],
            Surgeons =
            [
                .. logged.Hospital.Surgeons.Select(surgeon => new ScenarioSurgeon(ids.Of(surgeon.Id), [new(0, 3 * Day)])),
            ],
            Cases = cases.FindAll(@case => @case.At is null),
            Future = new ScenarioFuture(
                Arrivals: [.. cases.Where(@case => @case.At is not null).OrderBy(@case => @case.At)],
                Durations: byId.ToDictionary(entry => entry.Key, entry => entry.Value.Logged.Minutes),
                Cancellations: new Dictionary<string, int>(),
                Breakdowns: []
            ),
        };
        var procedures = byId.ToDictionary(entry => entry.Key, entry => entry.Value.Logged.Procedure);
        return new LoggedDay(day, scenario, ids.Names.Concat(procedures).ToDictionary());
    }

    private static ScenarioRoom RoomOf(Theatre theatre, MadeUpIds ids) =>
        new(ids.Of(theatre.Id), [.. theatre.Specialties!.Select(ids.Of).Distinct()], Reserved: false);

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

    private static ScenarioCase ScenarioCaseOf(string id, ReplayCase source, Moment midnight, MadeUpIds ids)
    {
        var (logged, @case, booking) = source;
        var shared = new ScenarioCase
        {
            Id = id,
            Kind = logged.IsNonElective ? ScenarioCaseKind.NonElective : ScenarioCaseKind.Booked,
            Specialty = ids.Of(@case.Specialty!.Value),
            Surgeons = [ids.Of(booking.Surgeon)],
            Setup = @case.Setup,
            Cleanup = @case.Cleanup,
            Expected = @case.Duration,
            Spread = @case.Spread,
        };
        if (!logged.IsNonElective)
        {
            // Real lists may be booked tighter than setup and clean-up allow, and even overlap.
            var start = Math.Clamp(booking.Start - midnight, 0, Day - 1);
            var block = new BlockBooking(0, ids.Of(booking.Theatre), ids.Of(booking.Surgeon)) { Start = start };
            return shared with { DueDay = 0, Booking = block };
        }

        var arrival = logged.Arrival is null ? source.LoggedStart - @case.Setup : @case.Listed;
        var at = Moment.Max(midnight, arrival);
        return shared with { At = at - midnight, Within = Math.Max(1, @case.Due - at) };
    }
}
