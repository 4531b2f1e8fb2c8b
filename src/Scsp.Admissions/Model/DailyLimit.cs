using Scsp.Core.Model;

namespace Scsp.Admissions.Model;

/// <summary>Something of which each day has only so much: a ward's beds, or the minutes of some equipment.</summary>
/// <param name="Name">As it reads in "there is no ward bed".</param>
/// <param name="Capacity">By day. Null if it is only to be kept level.</param>
internal sealed record DailyLimit(ResourceId Id, string Name, IReadOnlyList<int>? Capacity)
{
    /// <summary>By day, what others already take, such as patients who are still in the ward. Empty if nothing.</summary>
    public IReadOnlyList<int> Taken { get; init; } = [];

    /// <summary>The use above which a day counts as a peak; null if its use need not be level.</summary>
    public int? Level { get; init; }

    /// <summary>The same limit, with its level at the mean daily use that full lists of typical patients would bring.</summary>
    public DailyLimit Levelled(AdmissionProblem problem)
    {
        const double UsualFill = 0.85;
        var demands = problem.Patients.SelectMany(patient => patient.Demands).Where(demand => demand.Limit == Id);
        var wanted = demands.Sum(demand => (double)demand.Amount * demand.Days);
        var minutesWanted = problem.Patients.Sum(patient => (double)patient.Minutes);
        var minutesOffered = UsualFill * problem.Sessions.Sum(session => (double)session.Minutes);
        var shareTreated = Math.Min(1, minutesOffered / Math.Max(1, minutesWanted));
        return this with { Level = (int)Math.Ceiling(wanted * shareTreated / problem.Days) };
    }
}
