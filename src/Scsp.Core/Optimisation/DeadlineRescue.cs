using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Planning;

namespace Scsp.Core.Optimisation;

/// <summary>
/// To save a deadline the freeze gives way, and at the last an elective may lose its place. Pins do not give way.
/// </summary>
internal sealed class DeadlineRescue(Update update, SearchRules rules, int effort, Func<bool> isOutOfTime)
{
    /// <summary>
    /// A chance of missing a deadline that is worth breaking the freeze for. By the time that a miss is certain, whoever could
    /// have taken the case has usually begun another.
    /// </summary>
    private const double Risky = 0.05;

    public Timetable Improve(Timetable table)
    {
        if (!AtRisk(table).Exists(job => job.Earliest <= job.Due || !table[job].IsBooked))
        {
            return table;
        }

        var isLost = AtRisk(table).Exists(job => ChanceOfMissing(job, table) >= 1);
        var thawed = rules.FreezeMinutes > 0 || isLost ? BetterOf(table, table.ToPlan()) : table;
        if (!isLost)
        {
            return thawed;
        }

        var jumped = OptimisingPolicy.SimpleRepair(update.Snapshot);
        QueueJumping.Apply(jumped);
        return BetterOf(thawed, new([.. jumped.Bookings]));
    }

    private static double ChanceOfMissing(Job job, Timetable table) =>
        table[job].IsBooked ? table.Breakdown([job]).Of(CostTerm.MissedDeadline).Amount : 1;

    private static List<Job> AtRisk(Timetable table) =>
        [.. table.Problem.Jobs.Where(job => job.IsUrgent && ChanceOfMissing(job, table) >= Risky)];

    private static double ExpectedMisses(Timetable table) => AtRisk(table).Sum(job => ChanceOfMissing(job, table));

    private static int Unbooked(Timetable table) => table.Problem.Jobs.Count(job => job.IsUrgent && !table[job].IsBooked);

    private Timetable BetterOf(Timetable table, Plan start)
    {
        var thawed = new Timetable(new Problem(update.Snapshot, rules with { FreezeMinutes = 0 }, start, []));
        new Search(thawed, new Scope([], AtRisk(thawed), 0), effort, update.Seed).Run(isOutOfTime);
        var helps = ExpectedMisses(thawed) <= ExpectedMisses(table) - Risky || Unbooked(thawed) < Unbooked(table);
        return helps && thawed.Cost < table.Cost ? thawed : table;
    }
}
