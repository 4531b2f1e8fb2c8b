using Google.OrTools.LinearSolver;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.Mip;

/// <summary>One case's variables: the paper's epsilon, Z, X and Y.</summary>
internal sealed class MipCase
{
    public MipCase(Solver solver, CaseOptions options)
    {
        Options = options;
        Included = solver.MakeIntVar(options.IsOptional ? 0 : 1, 1, ""); // (32)
        Start = solver.MakeIntVar(options.Earliest, options.Latest, "");
        Theatres = new(solver, options.Theatres, Included, Start); // (17)
        Surgeons = new(solver, options.Surgeons, Included, Start); // (30)
        Needs = [.. options.Needs.Select(need => new MipChoice<ResourceId>(solver, need.Starts, Included, Start))];
        var wantedTwice = Named
            .SelectMany(need => need.Ids, (need, id) => (id, need))
            .GroupBy(each => each.id)
            .Where(same => same.Count() > 1);
        foreach (var same in wantedTwice)
        {
            solver.Add(same.Select(each => each.need.Takes(each.id)).ToArray().Sum() <= 1);
        }
    }

    public CaseOptions Options { get; }

    public Variable Included { get; }

    public Variable Start { get; }

    public MipChoice<TheatreId> Theatres { get; }

    public MipChoice<SurgeonId> Surgeons { get; }

    /// <summary>One for each of the case's needs.</summary>
    public IReadOnlyList<MipChoice<ResourceId>> Needs { get; }

    /// <summary>Those who may be its surgeon, and its team.</summary>
    public IEnumerable<SurgeonId> People => Surgeons.Ids.Concat(Options.Case.Team);

    private long SolvedStart => (long)Math.Round(Start.SolutionValue());

    private IEnumerable<MipChoice<ResourceId>> Named => Needs.Where((_, index) => !Options.Needs[index].Need.IsPooled);

    /// <summary>One if the case holds one of its <see cref="People"/>, and else zero.</summary>
    public LinearExpr Holds(SurgeonId person) => Options.Case.Team.Contains(person) ? 1 * Included : Surgeons.Takes(person);

    public Booking? Booking(DayProblem problem) =>
        Included.SolutionValue() > 0.5
            ? new Booking(Options.Case.Id, Theatres.Chosen(), Surgeons.Chosen(), problem.At(SolvedStart))
            {
                Resources = [.. Named.Select(need => need.Chosen())],
            }
            : null;

    public IEnumerable<(Variable Variable, double Value)> ValuesFor(Booking? booking, DayProblem problem)
    {
        var start = booking is null ? Options.Earliest : problem.MinuteOf(booking.Start);
        return
        [
            (Included, booking is null ? 0 : 1),
            (Start, start),
            .. Theatres.ValuesFor(id => id == booking?.Theatre, start),
            .. Surgeons.ValuesFor(id => id == booking?.Surgeon, start),
            .. Needs.Zip(Options.ResourcesIn(booking)).SelectMany(need => need.First.ValuesFor(id => id == need.Second, start)),
        ];
    }
}
