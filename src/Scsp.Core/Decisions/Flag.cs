using System.Text.RegularExpressions;
using Scsp.Core.Model;

namespace Scsp.Core.Decisions;

internal enum FlagKind
{
    /// <summary>No theatre and surgeon can take the case.</summary>
    CannotBePlaced,

    /// <summary>A non-elective is planned to start after its deadline.</summary>
    DeadlineAtRisk,

    /// <summary>An add-on patient must be called, and the booking confirmed or declined.</summary>
    CallAddOn,

    /// <summary>The record does not say whether surgery has begun, or has ended.</summary>
    NotCharted,

    /// <summary>The order and its bookings do not agree: one is missing, or there are two.</summary>
    RecordsDisagree,

    /// <summary>A list will probably run well past closing, and this is the elective that would best be postponed.</summary>
    OvertimeRisk,
}

/// <summary>Something that a person must see to.</summary>
/// <param name="Reason">In plain words, with no patient detail.</param>
internal sealed partial record Flag(FlagKind Kind, CaseId Case, string Reason)
{
    /// <summary>The reason without the name of any rule, which only <c>explain</c> and the API give.</summary>
    public string ForStaff() => RuleName().Replace(Reason, "");

    [GeneratedRegex(@" \(rule \w+\)")]
    private static partial Regex RuleName();
}
