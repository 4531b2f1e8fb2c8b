using Scsp.Core;
using Scsp.Core.Limits;
using Scsp.Simulation.Scenarios;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Generation;

/// <summary>
/// Adds limits to a finished scenario, from draws of its own, so that a seed gives the same week with and without them.
/// </summary>
internal sealed class LimitGenerator(Scenario scenario, LimitParameters parameters, double scale, SeededRandom random)
{
    private const int FastingMinutes = 360;

    private readonly List<string> _specialties =
    [
        .. scenario.AllCases().Select(@case => @case.Specialty).Distinct().Order(StringComparer.Ordinal),
    ];
    private readonly Dictionary<(int Day, string What), int> _booked = [];

    private int OpenMinutes => scenario.Closes - scenario.Opens;

    private int EveningEnds => Math.Min(OpenMinutes + parameters.EveningMinutes, MinutesPerDay);

    public Scenario Generate() =>
        scenario with
        {
            Limits = new ScenarioLimits
            {
                Anaesthetists = Rota(),
                Equipment =
                [
                    .. parameters
                        .Equipment.SelectMany(profile => Enumerable.Repeat(profile, Scaled(profile.Count)))
                        .Select((profile, index) => new ScenarioDevice($"D{index + 1:00}", profile.Type, profile.Turnaround, [])),
                ],
                StaffedTheatres =
                [
                    .. new ScenarioStaffing[]
                    {
                        new(scenario.Opens, Scaled(parameters.DayTheatres)),
                        new((scenario.Opens + EveningEnds) % MinutesPerDay, Scaled(parameters.NightTheatres)),
                        new(scenario.Closes, Scaled(parameters.EveningTheatres)),
                    }
                        .DistinctBy(level => level.From)
                        .OrderBy(level => level.From),
                ],
                Recovery = new(Scaled(parameters.RecoveryBeds), parameters.RecoveryMinutes, []),
                IntensiveCare = new(Scaled(parameters.IntensiveCareBeds), parameters.IntensiveCareMinutes, OtherPatients()),
            },
            Cases = [.. scenario.Cases.Select(WithNeeds)],
            Future = scenario.Future with { Arrivals = [.. scenario.Future.Arrivals.Select(WithNeeds)] },
        };

    private int Scaled(int count) => Math.Max(1, (int)Math.Ceiling((count * scale) - 1e-9));

    // One anaesthetist for each staffed theatre. Some of the day's stay for the evening, and the night has its own.
    private List<ScenarioAnaesthetist> Rota()
    {
        var byDay = Scaled(parameters.DayTheatres);
        var byEvening = Scaled(parameters.EveningTheatres);
        var byNight = Scaled(parameters.NightTheatres);
        var people = (Math.Max(byDay, byEvening) + byNight) * 3 / 2;
        var shifts = Enumerable.Range(0, people).Select(_ => new List<ScenarioShift>()).ToList();
        List<List<ScenarioShift>> resting = [];
        for (var day = -1; day < scenario.Days + Department.DaysOfGrace; day++)
        {
            var opening = (day * MinutesPerDay) + scenario.Opens;
            var rota = random.Shuffled(shifts.Except(resting)).Concat(resting).ToList();
            var onDuty = scenario.ElectiveDays.Contains(day) ? Math.Max(byDay, byEvening) : byEvening;
            foreach (var (index, own) in rota.Take(onDuty).Index())
            {
                own.Add(new(opening, opening + (index < byEvening ? EveningEnds : OpenMinutes)));
            }

            resting = [.. rota.Skip(onDuty).Take(byNight)];
            resting.ForEach(own => own.Add(new(opening + EveningEnds, opening + MinutesPerDay)));
        }

        return
        [
            .. shifts.Select(
                (own, index) => new ScenarioAnaesthetist($"A{index + 1:000}", own.FindAll(shift => shift.To > 0), [])
            ),
        ];
    }

    private List<ScenarioShift> OtherPatients() =>
        [
            .. random
                .PoissonEvents(parameters.IntensiveCareOccupied * scale * (scenario.Days + 1))
                .Select(share => (int)((share * (scenario.Days + 1) * MinutesPerDay) - MinutesPerDay))
                .Select(from => new ScenarioShift(from, from + MinutesPerDay)),
        ];

    private ScenarioCase WithNeeds(ScenarioCase @case)
    {
        var isElective = @case.Kind != ScenarioCaseKind.NonElective;
        var isLocal = isElective && random.Chance(parameters.LocalAnaestheticShare);
        var isInfectious = random.Chance(parameters.InfectiousShare);
        var isCritical =
            !isLocal
            && random.Chance(parameters.IntensiveCareShare * (isElective ? 1 : 2))
            && HasRoom(@case, "", 1, (Scaled(parameters.IntensiveCareBeds) + 1) / 3);
        var devices = parameters.Equipment.Where(IsUsed).Select(device => device.Type).ToList();
        var isUnfasted = !isElective && random.Chance(parameters.UnfastedShare);
        var ready = isUnfasted ? @case.At + random.Next(1 + Math.Min(FastingMinutes, @case.Within!.Value / 2)) : null;
        var goesEarly = !isInfectious && isElective && random.Chance(parameters.EarlyShare);
        var place = goesEarly ? ListPlace.Early : (ListPlace?)null;
        var ward = isCritical ? ScenarioWardName.IntensiveCare : (ScenarioWardName?)null;
        var usualStay = parameters.RecoveryMinutes * (3 + (_specialties.IndexOf(@case.Specialty) % 3)) / 4;
        return @case with
        {
            Anaesthetist = isLocal ? false : null,
            Equipment = devices.Count > 0 ? devices : null,
            Ward = isLocal ? ScenarioWardName.None : ward,
            Stay = isLocal || isCritical ? null : usualStay,
            Ready = ready,
            Place = isInfectious ? ListPlace.Last : place,
            Cleanup = Math.Min(MinutesPerDay, @case.Cleanup + (isInfectious ? parameters.InfectiousCleaningMinutes : 0)),
        };

        bool IsUsed(DeviceProfile device)
        {
            var minutes = @case.Setup + @case.Expected + @case.Cleanup + device.Turnaround;
            return random.Chance(isElective ? device.ElectiveShare : device.NonElectiveShare)
                && HasRoom(@case, device.Type, minutes, Scaled(device.Count) * OpenMinutes * 3 / 4);
        }
    }

    // Whoever books the week's lists does not promise a day more of a bed or a device than there is.
    private bool HasRoom(ScenarioCase @case, string what, int amount, int most)
    {
        if (@case.Booking is not { Day: var day })
        {
            return true;
        }

        var total = _booked.GetValueOrDefault((day, what)) + amount;
        _booked[(day, what)] = total <= most ? total : total - amount;
        return total <= most;
    }
}
