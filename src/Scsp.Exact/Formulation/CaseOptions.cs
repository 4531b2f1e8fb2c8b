using Scsp.Core.Model;

namespace Scsp.Exact.Formulation;

/// <summary>A case, with the starts that each suitable theatre and each qualified surgeon could offer it were it alone.</summary>
/// <param name="IsOptional">An add-on, which (32) does not force into the plan.</param>
internal sealed record CaseOptions(
    Case Case,
    bool IsOptional,
    IReadOnlyDictionary<TheatreId, Starts> Theatres,
    IReadOnlyDictionary<SurgeonId, Starts> Surgeons
)
{
    public IReadOnlyList<NeedOptions> Needs { get; init; } = [];

    /// <summary>The starts that sites and sessions forbid to a theatre and a surgeon together.</summary>
    public IReadOnlyList<(TheatreId Theatre, SurgeonId Surgeon, Run Starts)> Barred { get; init; } = [];

    public int Earliest { get; } =
        Math.Max(Theatres.Values.Min(starts => starts.First), Surgeons.Values.Min(starts => starts.First));

    public int Latest { get; } = Math.Min(Theatres.Values.Max(starts => starts.Last), Surgeons.Values.Max(starts => starts.Last));

    /// <summary>Minutes from its start until it lets go of its theatre and surgeon.</summary>
    public int Tail => Case.Duration + Case.Cleanup;

    public int Held => Case.Setup + Tail;

    /// <summary>For how long it holds something, which may be for the surgery alone.</summary>
    public Reach Reach(bool skipsTurnover) => skipsTurnover ? new(0, Case.Duration) : new(Case.Setup, Tail);

    /// <summary>For each need, the resource of a booking that could meet it: a hint, which need not be right.</summary>
    public IEnumerable<ResourceId?> ResourcesIn(Booking? booking)
    {
        var spare = booking?.Resources.ToHashSet() ?? [];
        return
        [
            .. Needs.Select(need =>
                need
                    .Offers.Keys.Cast<ResourceId?>()
                    .FirstOrDefault(id => booking is not null && (need.Need.IsPooled || spare.Remove(id!.Value)))
            ),
        ];
    }
}

/// <summary>The minutes before and after its start for which a case holds a theatre or a person.</summary>
internal readonly record struct Reach(int Before, int After);

/// <summary>What a solver came back with.</summary>
/// <param name="Bound">On the score; infinite if the solver has none.</param>
internal sealed record SolverResult(Plan? Plan, double Bound, bool IsInfeasible = false);
