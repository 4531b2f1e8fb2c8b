using System.Globalization;
using Scsp.Simulation.Comparing;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Reports;

/// <summary>
/// What was done in each room. The policies share one scrolling frame, so switching shows the same hours under another.
/// </summary>
internal sealed class GanttChart(Scenario scenario, IReadOnlyList<ComparedRun> runs)
{
    public const int MaxDays = 14;

    private const double PixelsPerMinute = 0.7;
    private const int RowHeight = 22;
    private const int HeaderHeight = 40;

    private readonly Dictionary<string, ScenarioCase> _cases = scenario.AllCases().ToDictionary(@case => @case.Id);
    private readonly Dictionary<string, int> _tops = scenario
        .Rooms.Index()
        .ToDictionary(row => row.Item.Id, row => HeaderHeight + (row.Index * RowHeight));
    private readonly int _height = HeaderHeight + (scenario.Rooms.Count * RowHeight);
    private readonly int _days = Math.Min(
        MaxDays,
        runs.SelectMany(run => run.Surgeries!).Select(done => (done.End / MinutesPerDay) + 1).Append(scenario.Days).Max()
    );

    public Markup Draw()
    {
        var switches = runs.Select(
            (_, index) => Markup.Of($$"""body:has(#show{{index}}:checked) #run{{index}} { display: inline }""")
        );
        var rooms = scenario.Rooms.Select(room => Markup.Of($"<div>{room.Id}{(room.Reserved ? " †" : "")}</div>"));
        return Markup.Of(
            $"""
            <style>{switches}</style>
            <fieldset><legend>Policy</legend>{runs.Select(Choice)}</fieldset>
            <p class="key"><span><i class="Booked"></i>Booked elective</span><span><i class="Waiting"></i>Add-on</span>
            <span><i class="NonElective"></i>Non-elective</span><span><i class="Late"></i>Non-elective past its deadline</span>
            <span><i class="broken"></i>Out of use</span><span><i class="open"></i>Opening hours</span></p>
            <div class="gantt" tabindex="0" role="group" aria-label="Gantt chart, which scrolls sideways">
            <div class="rooms">{rooms}</div>
            <svg width="{X(_days * MinutesPerDay)}" height="{_height}" role="img" aria-label="Surgeries by room and time">
            {Enumerable.Range(0, _days).Select(Day)}
            {scenario.Future.Breakdowns.Select(broken => Bar("broken", broken.Room, broken.From, broken.To))}
            {runs.Select(Layer)}
            </svg></div>
            """
        );
    }

    private static Markup Choice(ComparedRun run, int index)
    {
        var state = index == 0 ? " checked" : "";
        return Markup.Of($"""<label><input type="radio" name="policy" id="show{index}"{state}>{run.Policy}</label>""");
    }

    private static double X(int minute) => minute * PixelsPerMinute;

    private static string Clock(int minute) =>
        TimeOnly.MinValue.AddMinutes(minute).ToString("HH:mm", CultureInfo.InvariantCulture);

    private Markup Layer(ComparedRun run, int index)
    {
        var shown = run.Surgeries!.Where(done => done.Start < _days * MinutesPerDay);
        return Markup.Of($"""<g class="run" id="run{index}">{shown.Select(Surgery)}</g>""");
    }

    private Markup Day(int day)
    {
        var midnight = day * MinutesPerDay;
        var opening = X(midnight + scenario.Opens);
        var name = $"{(DayOfWeek)((day + 1) % 7)}";
        var hours = Enumerable.Range(0, 12).Select(step => Hour(midnight + (step * 120), isMidnight: step == 0));
        return Markup.Of(
            $"""
            <rect class="open" x="{opening}" width="{X(scenario.Closes - scenario.Opens)}" height="{_height}"/>
            <text class="day" x="{opening + 4}" y="16">{name}, day {day}</text>{hours}
            """
        );
    }

    private Markup Hour(int minute, bool isMidnight)
    {
        var (style, top) = isMidnight ? ("midnight", 0) : ("grid", 24);
        var line = Markup.Of($"""<path class="{style}" d="M{X(minute)} {top}V{_height}"/>""");
        return Markup.Of($"""{line}<text x="{X(minute) + 4}" y="34">{Clock(minute)}</text>""");
    }

    private Markup Surgery(TraceSurgery done)
    {
        var @case = _cases[done.Case];
        var kind = done.Start - @case.At > @case.Within ? "Late" : @case.Kind.ToString();
        var waited =
            @case.Kind == ScenarioCaseKind.NonElective ? $", waited {done.Start - @case.At} min of {@case.Within} allowed" : "";
        var blocked = done.Left is { } left ? $", then {left - done.End} min waiting for a bed" : "";
        var team = string.Join(", ", [done.Surgeon, .. done.Resources ?? []]);
        var title = $"{done.Case}, {team}, {Clock(done.Start)}-{Clock(done.End)}{waited}{blocked}";
        var held = Bar("held", done.Room, done.Start - @case.Setup, (done.Left ?? done.End) + @case.Cleanup);
        return Markup.Of(
            $"""<g class="{kind}"><title>{title}</title>{held}{Bar("surgery", done.Room, done.Start, done.End)}</g>"""
        );
    }

    private Markup Bar(string style, string room, int from, int to)
    {
        var width = Math.Max(1, X(to - from) - 1);
        return Markup.Of(
            $"""<rect class="{style}" x="{X(from)}" y="{_tops[room] + 3}" width="{width}" height="{RowHeight - 6}"/>"""
        );
    }
}
