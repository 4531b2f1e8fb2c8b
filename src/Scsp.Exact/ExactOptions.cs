namespace Scsp.Exact;

internal enum Objective
{
    /// <summary>(1): the most minutes held inside the day's opening hours.</summary>
    Utilisation,

    /// <summary>(14): the fewest minutes held outside them.</summary>
    Overtime,

    /// <summary>(15): the fewest minutes, on average, from a non-elective's arrival to its start.</summary>
    Wait,

    /// <summary>(16): the most patients.</summary>
    Patients,
}

internal enum ExactModel
{
    /// <summary>The same problem as intervals, on CP-SAT. Its plans and bounds are tighter.</summary>
    CpSat,

    /// <summary>Section 3's mixed integer program, on SCIP.</summary>
    Mip,
}

internal sealed record ExactOptions
{
    public Objective Objective { get; init; } = Objective.Utilisation;

    public ExactModel Model { get; init; } = ExactModel.CpSat;

    /// <summary>For the search. The default is a minute.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// How many waiting patients who could come are considered, most overdue first. The bound holds for those only.
    /// </summary>
    public int AddOnCandidates { get; init; } = 100;
}
