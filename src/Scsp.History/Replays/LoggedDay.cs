using Scsp.History.Logs;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.History.Replays;

/// <summary>The hospital in which logged days are played.</summary>
/// <param name="Specialties">By theatre: those that it has ever taken.</param>
internal sealed record Setting(int Opens, int Closes, int Setup, int Cleanup, ILookup<string, string> Specialties);

/// <summary>One day of a log as a scenario, and what really happened in it as a trace, so that both are measured alike.</summary>
internal sealed record LoggedDay(Scenario Scenario, Trace Trace)
{
    private const int Day = Scenario.MinutesPerDay;

    /// <param name="cases">Of one date, each with a start and a theatre.</param>
    /// <param name="expect">A case's expected minutes and spread.</param>
    public static LoggedDay Of(
        IEnumerable<LoggedCase> cases,
        Setting setting,
        Func<LoggedCase, (int Minutes, double Spread)> expect
    )
    {
        var all = cases
            .OrderBy(@case => @case.BookedStart ?? @case.Start)
            .Select((@case, index) => (Id: $"{index:00000}", Logged: @case))
            .ToList();
        var played = all.ConvertAll(entry => Played(entry.Id, entry.Logged, setting, expect(entry.Logged)));
        var scenario = new Scenario
        {
            Days = 1,
            Opens = setting.Opens,
            Closes = setting.Closes,
            ElectiveDays = [0],
            Rooms =
            [
                .. all.Select(entry => entry.Logged.Theatre)
                    .Distinct()
                    .Select(id => new ScenarioRoom(id, [.. setting.Specialties[id]], Reserved: false)),
            ],
            Surgeons =
            [
                .. all.GroupBy(entry => SurgeonOf(entry.Logged), entry => NeededFrom(entry.Logged, setting))
                    .Select(surgeon => new ScenarioSurgeon(surgeon.Key, [new Shift(surgeon.Min(), 3 * Day)])),
            ],
            Cases = played.FindAll(@case => @case.At is null),
            Future = new ScenarioFuture(
                [.. played.Where(@case => @case.At is not null).OrderBy(@case => @case.At)],
                all.ToDictionary(entry => entry.Id, entry => entry.Logged.Minutes),
                new Dictionary<string, int>(),
                []
            ),
        };
        var done = all.Select(entry => (entry.Id, entry.Logged, Start: MinuteOf(entry.Logged.Start, entry.Logged)!.Value))
            .Select(entry => new TraceSurgery(
                entry.Id,
                entry.Logged.Theatre,
                SurgeonOf(entry.Logged),
                entry.Start,
                entry.Start + entry.Logged.Minutes
            ));
        return new LoggedDay(scenario, new Trace([], [.. done]));
    }

    private static ScenarioCase Played(string id, LoggedCase logged, Setting setting, (int Minutes, double Spread) expected)
    {
        var @case = new ScenarioCase
        {
            Id = id,
            Kind = logged.IsNonElective ? ScenarioCaseKind.NonElective : ScenarioCaseKind.Booked,
            Specialty = logged.Specialty,
            Surgeons = [SurgeonOf(logged)],
            Setup = setting.Setup,
            Cleanup = setting.Cleanup,
            Expected = expected.Minutes,
            Spread = expected.Spread,
        };
        return logged.IsNonElective
            ? @case with
            {
                At = NeededFrom(logged, setting),
                Within = Day,
            }
            : @case with
            {
                DueDay = 0,
                Booking = new BlockBooking(0, logged.Theatre, SurgeonOf(logged)),
            };
    }

    // The setup of an elective as booked or as done, whichever is first; or a non-elective's arrival.
    private static int NeededFrom(LoggedCase logged, Setting setting)
    {
        var setup = MinuteOf(logged.Start, logged)!.Value - setting.Setup;
        var other = logged.IsNonElective
            ? MinuteOf(logged.Arrival, logged)
            : MinuteOf(logged.BookedStart, logged) - setting.Setup;
        return Math.Max(0, Math.Min(setup, logged.IsNonElective || other >= 0 ? other ?? setup : setup));
    }

    private static string SurgeonOf(LoggedCase logged) =>
        logged.Traits.Surgeon.IsEmpty ? $"of {logged.Theatre}" : logged.Traits.Surgeon.Digest;

    private static int? MinuteOf(DateTime? time, LoggedCase logged) => (int?)(time - logged.Start!.Value.Date)?.TotalMinutes;
}
