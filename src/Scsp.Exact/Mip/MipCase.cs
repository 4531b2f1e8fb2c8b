using Google.OrTools.LinearSolver;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>One case's variables: the paper's epsilon, Z, X and Y.</summary>
internal sealed class MipCase
{
    public MipCase(Solver solver, Job job)
    {
        Job = job;
        Included = solver.MakeIntVar(job.IsOptional ? 0 : 1, 1, ""); // (32)
        Start = solver.MakeIntVar(job.Earliest, job.Latest, "");
        Theatres = new(solver, job.Theatres, Included, Start); // (17)
        Surgeons = new(solver, job.Surgeons, Included, Start); // (30)
        Needs = [.. job.Demands.Select(demand => new MipChoice<ResourceId>(solver, demand.Starts, Included, Start))];
        foreach (
            var same in Named
                .SelectMany(need => need.Ids, (need, id) => (id, need))
                .GroupBy(each => each.id)
                .Where(same => same.Count() > 1)
        )
        {
            solver.Add(same.Select(each => each.need.Takes(each.id)).ToArray().Sum() <= 1);
        }
    }

    public Job Job { get; }

    public Variable Included { get; }

    public Variable Start { get; }

    public MipChoice<TheatreId> Theatres { get; }

    public MipChoice<SurgeonId> Surgeons { get; }

    /// <summary>One for each of the job's demands.</summary>
    public IReadOnlyList<MipChoice<ResourceId>> Needs { get; }

    /// <summary>Those who may be its surgeon, and its team.</summary>
    public IEnumerable<SurgeonId> People => Surgeons.Ids.Concat(Job.Case.Team);

    private IEnumerable<MipChoice<ResourceId>> Named => Needs.Where((_, index) => !Job.Demands[index].Need.IsPooled);

    /// <summary>One if the case holds one of its <see cref="People"/>, and else zero.</summary>
    public LinearExpr Holds(SurgeonId person) => Job.Case.Team.Contains(person) ? 1 * Included : Surgeons.Takes(person);

    public Booking? Booking(Problem problem) =>
        Included.SolutionValue() > 0.5
            ? new Booking(Job.Case.Id, Theatres.Chosen(), Surgeons.Chosen(), problem.At((long)Math.Round(Start.SolutionValue())))
            {
                Resources = [.. Named.Select(need => need.Chosen())],
            }
            : null;

    public IEnumerable<(Variable Variable, double Value)> ValuesFor(Booking? booking, Problem problem)
    {
        var start = booking is null ? Job.Earliest : problem.MinuteOf(booking.Start);
        return
        [
            (Included, booking is null ? 0 : 1),
            (Start, start),
            .. Theatres.ValuesFor(id => id == booking?.Theatre, start),
            .. Surgeons.ValuesFor(id => id == booking?.Surgeon, start),
            .. Needs.Zip(Job.ResourcesIn(booking)).SelectMany(need => need.First.ValuesFor(id => id == need.Second, start)),
        ];
    }
}
