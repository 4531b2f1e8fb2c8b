using Scsp.History.Logs;
using Scsp.History.Replays;
using Scsp.Sandbox;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;

namespace Scsp.Worker.Demo;

/// <summary>What a demo acts out.</summary>
/// <param name="Description">What it is, to go after "Scsp demo:".</param>
internal sealed record DemoDay(SandboxHospital Hospital, string Description)
{
    public static DemoDay Of(Scenario scenario) =>
        new(new SandboxHospital(scenario, Staging.DefaultFirstDay), "a synthetic hospital");

    /// <param name="date">Null for the log's busiest day.</param>
    public static DemoDay Of(TheatreLog log, string path, DateOnly? date)
    {
        var day = LoggedDay.Of(log, date);
        var hospital = new SandboxHospital(day.Scenario, day.Date, labels: new SandboxLabels(day.Names));
        return new(hospital, $"{day.Date:dddd d MMMM yyyy} from {Path.GetFileName(path)},");
    }

    public static DemoDay OfBuiltIn()
    {
        var day = Of(BuiltIn());
        day.Hospital.AddNextWeek();
        return day;
    }

    // A weekday at the paper's size. It has a quiet night before, and an early emergency and a breakdown whatever the draw.
    public static Scenario BuiltIn()
    {
        var limits = new LimitParameters
        {
            DayTheatres = 21,
            EveningTheatres = 12,
            RecoveryBeds = 12,
        };
        var day = ScenarioGenerator.Generate(
            new GeneratorParameters
            {
                Days = 1,
                BreakdownChance = 0,
                Limits = limits,
                Organisation = new OrganisationParameters { LateRoomShare = 0 },
            },
            seed: 7
        );
        var busiest = day
            .Cases.Select(@case => @case.Booking?.Room)
            .OfType<string>()
            .CountBy(room => room)
            .MaxBy(room => room.Value)
            .Key;
        var arrivals = day
            .Future.Arrivals.Where(arrival => arrival.Kind == ScenarioCaseKind.NonElective && arrival.At >= day.Opens)
            .ToList();
        var first = arrivals[0] with { At = day.Opens - 55, Ready = null };
        return day with
        {
            // Those who need days of notice cannot be called in today, and would only slow the start.
            Cases = [.. day.Cases.Where(@case => !(@case.Notice > day.Closes - day.Opens))],
            Future = day.Future with
            {
                Arrivals = [first, .. arrivals.Skip(1)],
                Breakdowns = [new(busiest, day.Opens + 100, day.Opens + 400)],
            },
        };
    }
}
