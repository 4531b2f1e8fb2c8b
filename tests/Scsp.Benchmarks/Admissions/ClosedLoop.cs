using Scsp.Admissions.Model;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Admissions;

/// <summary>
/// Weeks in which someone fills the lists and a policy runs the days. Each Monday the week after is booked, so every
/// patient has a week's notice. Whoever cancels or is not reached goes back on the list.
/// </summary>
internal sealed class ClosedLoop(SyntheticHospital hospital, long seed, string policy)
{
    /// <summary>How far a booker looks. Only the first fortnight is promised.</summary>
    public const int DaysSeen = 28;

    private const int Week = 7;
    private const int WeekMinutes = Week * Scenario.MinutesPerDay;
    private const double CancellationChance = 0.05;
    private const int DaysUnfit = 14;

    private readonly Dictionary<string, TimetabledDay> _timetable = hospital.Timetable.ToDictionary(list => list.Id);
    private readonly Dictionary<string, TimetabledDay> _promised = [];
    private readonly Dictionary<string, int> _treated = [];
    private readonly Dictionary<string, int> _ready = [];
    private readonly Dictionary<string, int> _postponed = [];

    public LoopOutcome Run(int weeks, Func<AdmissionProblem, IEnumerable<(CaseId Case, string Session)>> book)
    {
        var overtime = 0.0;
        for (var monday = 0; monday < weeks * Week; monday += Week)
        {
            foreach (var (@case, session) in book(ProblemOn(monday)).ToList())
            {
                if (_timetable[session].Day < monday + (2 * Week))
                {
                    _promised[@case.Value] = _timetable[session];
                }
            }

            overtime += Play(monday);
        }

        return LoopOutcome.Of(hospital, _treated, weeks * Week, overtime);
    }

    private AdmissionProblem ProblemOn(int today)
    {
        var waiting =
            from patient in hospital.Patients
            where (patient.Case.At ?? 0) <= today * Scenario.MinutesPerDay && !_treated.ContainsKey(patient.Id)
            let list = _promised.GetValueOrDefault(patient.Id)
            select SyntheticHospital.Describe(patient, today) with
            {
                Promise = list is null ? null : new Promise(list.Day - today, list.Id, new SurgeonId(list.Surgeon)),
                ReadyDay = _ready.GetValueOrDefault(patient.Id) - today,
                PostponedDay = _postponed.TryGetValue(patient.Id, out var day) ? day - today : null,
            };
        var leaving = hospital
            .Patients.Where(each => _treated.ContainsKey(each.Id))
            .Select(each => _treated[each.Id] + each.ExpectedNights);
        var staying = leaving.Where(day => day > today).ToList();
        var beds = Enumerable.Range(today, DaysSeen).Select(day => staying.Count(leaves => day < leaves));
        return hospital.ProblemOn(today, DaysSeen, waiting, [.. beds]) with { NoticeDays = today == 0 ? 0 : Week };
    }

    /// <returns>The week's hours of overtime.</returns>
    private double Play(int monday)
    {
        var scenario = WeekFrom(monday);
        var trace = Simulator.Run(scenario, new EngineSettings { Policy = policy }, new SimulationOptions { AddOns = false });
        var starts = trace.Surgeries.ToDictionary(surgery => surgery.Case, surgery => surgery.Start);
        foreach (var id in scenario.Cases.Select(@case => @case.Id))
        {
            _promised.Remove(id, out var list);
            if (starts.TryGetValue(id, out var start))
            {
                _treated[id] = monday + (start / Scenario.MinutesPerDay);
            }
            else if (scenario.Future.Cancellations.ContainsKey(id))
            {
                _ready[id] = list!.Day + DaysUnfit;
            }
            else
            {
                _postponed[id] = list!.Day;
            }
        }

        return RunMeasures.Of(scenario, trace).OvertimeHours;
    }

    private Scenario WeekFrom(int monday)
    {
        var whole = hospital.Scenario;
        var start = monday * Scenario.MinutesPerDay;
        bool IsThisWeek(int? minute) => minute >= start && minute < start + WeekMinutes;

        var booked = (
            from patient in hospital.Patients
            let list = _promised.GetValueOrDefault(patient.Id)
            where list?.Day < monday + Week
            let block = new BlockBooking(list.Day - monday, list.Room, list.Surgeon)
            select patient.Case with
            {
                Kind = ScenarioCaseKind.Booked,
                Booking = block,
                At = null,
                Notice = null,
                DueDay = patient.Case.DueDay - monday,
            }
        ).ToList();
        var emergencies = whole.Future.Arrivals.Where(each => each.Kind == ScenarioCaseKind.NonElective && IsThisWeek(each.At));
        var breakdowns = whole.Future.Breakdowns.Where(each => IsThisWeek(each.From));
        return whole with
        {
            Days = Week,
            ElectiveDays = [0, 1, 2, 3, 4],
            Surgeons = [.. whole.Surgeons.Select(surgeon => surgeon with { Available = ShiftsOf(surgeon, start) })],
            Cases = booked,
            Future = whole.Future with
            {
                Arrivals = [.. emergencies.Select(each => each with { At = each.At - start })],
                Breakdowns = [.. breakdowns.Select(each => new Breakdown(each.Room, each.From - start, each.To - start))],
                Cancellations = booked
                    .Where(@case => Cancels(@case, monday))
                    .ToDictionary(@case => @case.Id, @case => (@case.Booking!.Day * Scenario.MinutesPerDay) + whole.Opens - 30),
            },
        };
    }

    // Drawn from the case and the week alone, so that the planner and the clerk meet the same luck where they agree.
    private bool Cancels(ScenarioCase @case, int monday)
    {
        var own = SeededRandom.Derive(seed, long.Parse(@case.Id[1..], provider: null));
        return new SeededRandom(SeededRandom.Derive(own, monday)).NextDouble() < CancellationChance;
    }

    // The generator's rota for emergencies, and the days of the surgeon's own lists.
    private List<ScenarioShift> ShiftsOf(ScenarioSurgeon surgeon, int start)
    {
        var lists = hospital
            .Timetable.Where(list => list.Surgeon == surgeon.Id)
            .Select(list => (list.Day * Scenario.MinutesPerDay) + hospital.Scenario.Opens)
            .Select(opening => new ScenarioShift(opening, opening + Scenario.MinutesPerDay));
        var near = surgeon.Available.Union(lists).Where(shift => shift.To > start && shift.From < start + (2 * WeekMinutes));
        return
        [
            .. near.OrderBy(shift => shift.From)
                .Select(shift => new ScenarioShift(Math.Max(0, shift.From - start), shift.To - start)),
        ];
    }
}
