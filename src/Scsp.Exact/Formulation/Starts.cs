namespace Scsp.Exact.Formulation;

/// <summary>A run of possible starts, in minutes from opening. Both ends are included, as solvers like them.</summary>
internal readonly record struct Run(int First, int Last);

/// <summary>A set of possible starts, as sorted and separate runs.</summary>
internal sealed class Starts(IEnumerable<Run> runs)
{
    public IReadOnlyList<Run> Runs { get; } = [.. runs.Where(run => run.First <= run.Last)];

    public bool IsEmpty => Runs.Count == 0;

    public int First => Runs[0].First;

    public int Last => Runs[^1].Last;

    public bool Contains(int start) => Runs.Any(run => run.First <= start && start <= run.Last);

    public Starts And(Starts other) =>
        new(
            Runs.SelectMany(_ => other.Runs, (one, two) => new Run(Math.Max(one.First, two.First), Math.Min(one.Last, two.Last)))
        );

    public static Starts AnyOf(IEnumerable<Starts> sets)
    {
        List<Run> merged = [];
        foreach (var run in sets.SelectMany(set => set.Runs).OrderBy(run => run.First))
        {
            if (merged.Count > 0 && run.First <= merged[^1].Last + 1)
            {
                merged[^1] = merged[^1] with { Last = Math.Max(merged[^1].Last, run.Last) };
            }
            else
            {
                merged.Add(run);
            }
        }

        return new(merged);
    }

    public Starts Except(IEnumerable<Run> barred) =>
        barred.Aggregate(this, (left, bar) => left.And(new([new(int.MinValue, bar.First - 1), new(bar.Last + 1, int.MaxValue)])));
}
