using Scsp.Core.Model;

namespace Scsp.Core.Limits;

/// <summary>
/// Where on its list the hospital likes a case to be. It is a preference: no case is refused or made late for it.
/// </summary>
internal enum ListPlace
{
    /// <summary>A child, or a flagged patient.</summary>
    Early = -1,
    Any = 0,

    /// <summary>An infectious case. Longer cleaning, which is a rule, is its <see cref="Case.Cleanup"/>.</summary>
    Last = 1,
}

internal static class ListOrder
{
    /// <summary>A longer gap than this between two cases in a theatre puts them on different lists.</summary>
    public const int BreakMinutes = 360;
    /// <summary>Whether two cases of one list are the wrong way round. A non-elective goes by its deadline alone.</summary>
    public static bool IsBreach(Case ahead, Case behind) =>
        ahead.Place > behind.Place && ahead.Kind != CaseKind.NonElective && behind.Kind != CaseKind.NonElective;

    /// <summary>How many cases of one theatre's list, given in order, come after one that should have followed them.</summary>
    public static int Breaches(IReadOnlyList<Case> list) =>
        list.Where((@case, index) => list.Take(index).Any(ahead => IsBreach(ahead, @case))).Count();
}
