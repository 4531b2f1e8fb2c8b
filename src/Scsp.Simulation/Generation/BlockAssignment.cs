using Scsp.Core;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>
/// The weekly plan that sequencing starts from: a surgeon for each block, and that surgeon's cases for the list.
/// </summary>
internal static class BlockAssignment
{
    /// <returns>The block of each case that got one, by id.</returns>
    public static Dictionary<string, BlockBooking> Assign(
        IEnumerable<ScenarioCase> electives,
        IEnumerable<int> days,
        Department department,
        GeneratorParameters parameters,
        SeededRandom random
    )
    {
        Dictionary<string, BlockBooking> blocks = [];
        var rooms = department.Rooms.Where(room => !room.Reserved).ToList();
        foreach (var week in days.GroupBy(day => day / 7))
        {
            var lists = electives
                .Where(@case => (@case.At ?? 0) <= week.Key * 7 * Scenario.MinutesPerDay && !blocks.ContainsKey(@case.Id))
                .OrderBy(@case => @case.DueDay)
                .GroupBy(@case => @case.Surgeons[0])
                .Select(own => (Surgeon: own.Key, own.First().Specialty, Cases: own.ToList()))
                .ToList();
            foreach (var day in week)
            {
                var free = lists.FindAll(list => list.Cases.Count > 0);
                foreach (var room in random.Shuffled(rooms).Take((int)Math.Round(rooms.Count * parameters.BlockShare)))
                {
                    // A longer list is likelier to get the block.
                    if (free.FindAll(list => room.Specialties.Contains(list.Specialty)) is [_, ..] suited)
                    {
                        var chosen = random.Weighted(suited, list => list.Cases.Sum(@case => @case.Expected));
                        free.Remove(chosen);
                        department.PutOnDuty(chosen.Surgeon, day);
                        Fill(chosen.Cases, parameters)
                            .ForEach(@case => blocks[@case.Id] = new BlockBooking(day, room.Id, chosen.Surgeon));
                        chosen.Cases.RemoveAll(@case => blocks.ContainsKey(@case.Id));
                    }
                }
            }
        }

        return blocks;
    }

    // In order of due date, every case that keeps the chance of overtime within bounds.
    private static List<ScenarioCase> Fill(List<ScenarioCase> waiting, GeneratorParameters parameters)
    {
        var load = new BlockLoad(parameters.Closes - parameters.Opens);
        var list = new List<ScenarioCase>();
        foreach (var @case in waiting.Where(@case => load.RiskWith(@case) <= parameters.OvertimeRisk))
        {
            load.Add(@case);
            list.Add(@case);
        }

        return list;
    }
}
