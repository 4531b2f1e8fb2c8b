using Scsp.Core;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>A specialty and its surgeons.</summary>
internal sealed record Team(SpecialtyProfile Specialty, IReadOnlyList<string> Surgeons);

/// <summary>The rooms and teams of a synthetic hospital, and who is on duty on which day.</summary>
internal sealed class Department
{
    /// <summary>The rota goes on after the last arrival, so that every non-elective can be treated.</summary>
    public const int DaysOfGrace = 3;

    private readonly GeneratorParameters _parameters;
    private readonly Dictionary<string, SortedSet<int>> _duty;

    public Department(GeneratorParameters parameters, SeededRandom random)
    {
        _parameters = parameters;
        Teams = FormTeams(Scaled(parameters.Surgeons));
        var reserved = parameters.ReservedRooms == 0 ? 0 : Scaled(parameters.ReservedRooms);
        Rooms = Equip(Scaled(parameters.Rooms - parameters.ReservedRooms), reserved, random);
        _duty = Teams.SelectMany(team => team.Surgeons).ToDictionary(id => id, _ => new SortedSet<int>());
        foreach (var team in Teams)
        {
            // A third of each team is on call, day and night. Day -1 covers the hours before day 0 opens.
            for (var day = -1; day < parameters.Days + DaysOfGrace; day++)
            {
                foreach (var surgeon in random.Shuffled(team.Surgeons).Take((team.Surgeons.Count + 2) / 3))
                {
                    PutOnDuty(surgeon, day);
                }
            }
        }
    }

    public IReadOnlyList<Team> Teams { get; }

    public IReadOnlyList<ScenarioRoom> Rooms { get; }

    public void PutOnDuty(string surgeon, int day) => _duty[surgeon].Add(day);

    /// <summary>A day's duty runs from its opening to the next.</summary>
    public List<ScenarioSurgeon> Surgeons() =>
        [
            .. _duty.Select(duty => new ScenarioSurgeon(
                duty.Key,
                [.. duty.Value.Select(day => new ScenarioShift(Opening(day), Opening(day + 1)))]
            )),
        ];

    private int Opening(int day) => Math.Max(0, (day * Scenario.MinutesPerDay) + _parameters.Opens);

    private int Scaled(int count) => Math.Max(1, (int)Math.Round(count * _parameters.Scale));

    // Two surgeons each, then the rest by the highest-averages rule.
    private List<Team> FormTeams(int surgeons)
    {
        var specialties = _parameters.Specialties.Take(Math.Max(1, surgeons / 3)).ToList();
        var sizes = specialties.ConvertAll(_ => Math.Min(2, surgeons));
        for (var left = surgeons - sizes.Sum(); left > 0; left--)
        {
            sizes[Enumerable.Range(0, sizes.Count).MaxBy(team => specialties[team].Share / (sizes[team] + 1))]++;
        }

        var number = 0;
        return
        [
            .. specialties.Zip(sizes, (specialty, size) =>
                new Team(specialty, [.. Enumerable.Range(0, size).Select(_ => $"H{++number:000}")])
            ),
        ];
    }

    // Each specialty suits about a quarter of the ordinary rooms, and a large one more.
    private List<ScenarioRoom> Equip(int ordinary, int reserved, SeededRandom random)
    {
        var total = Teams.Sum(team => team.Specialty.Share);
        var equipped = Teams
            .SelectMany(team =>
                random
                    .Shuffled(Enumerable.Range(0, ordinary))
                    .Take(Math.Max(2, (int)Math.Ceiling(ordinary * (0.15 + (2 * team.Specialty.Share / total)))))
                    .Select(room => (Room: room, team.Specialty.Id))
            )
            .ToLookup(pair => pair.Room, pair => pair.Id);
        return
        [
            .. Enumerable
                .Range(0, ordinary + reserved)
                .Select(room => new ScenarioRoom(
                    $"OR{room + 1:00}",
                    [.. equipped.Contains(room) ? equipped[room] : Teams.Select(team => team.Specialty.Id)],
                    Reserved: room >= ordinary
                )),
        ];
    }
}
