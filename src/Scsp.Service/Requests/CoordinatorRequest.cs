using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Service.Admissions;

namespace Scsp.Service.Requests;

/// <summary>Something that a coordinator wants done.</summary>
/// <param name="Verb">Completes "Tried to", in the audit trail.</param>
internal abstract record CoordinatorRequest(string Verb)
{
    /// <summary>The case that the audit trail files it under.</summary>
    public virtual CaseId? About => null;
}

internal abstract record CaseRequest(CaseId Case, string Verb) : CoordinatorRequest(Verb)
{
    public override CaseId? About => Case;
}

internal sealed record PinCase(CaseId Case, bool IsPinned) : CaseRequest(Case, IsPinned ? "pin" : "unpin");

/// <param name="Theatre">Null keeps the one that it has.</param>
/// <param name="Surgeon">Null keeps the one that it has.</param>
internal sealed record MoveCase(CaseId Case, Moment Start, TheatreId? Theatre, SurgeonId? Surgeon) : CaseRequest(Case, "move")
{
    /// <summary>Whether the bookings that are in the way go later.</summary>
    public bool MakesRoom { get; init; }

    /// <summary>Why any forecast against it is wrong. Without one, a forecast refuses the move.</summary>
    public string? OverrideReason { get; init; }
}

internal sealed record SwapCases(CaseId Case, CaseId With, string? OverrideReason) : CaseRequest(Case, "swap");

/// <param name="Id">Of the action that the person was looking at; null for whichever was last.</param>
internal sealed record UndoAction(string? Id) : CoordinatorRequest("undo the last action");

internal sealed record PostponeCase(CaseId Case) : CaseRequest(Case, "postpone");

internal sealed record AnswerAddOn(CaseId Case, bool IsComing)
    : CaseRequest(Case, IsComing ? "confirm an offer" : "decline an offer");

/// <param name="Offers">From a plan of the weeks ahead.</param>
internal sealed record OfferDates(IReadOnlyList<DateOffer> Offers) : CoordinatorRequest("offer dates")
{
    public override CaseId? About => Offers is [var only] ? only.Booking.Case : null;
}

internal sealed record AcceptOption(string Id) : CoordinatorRequest("accept an option");

/// <param name="Id">Of any one of them, to show which the person was looking at.</param>
internal sealed record RejectOptions(string Id) : CoordinatorRequest("reject the options");

internal sealed record PlanAgain() : CoordinatorRequest("plan again");

internal sealed record PauseWriting(bool IsPaused)
    : CoordinatorRequest(IsPaused ? "pause automatic writing" : "resume automatic writing");

/// <param name="Minutes">Null for good.</param>
internal sealed record ImagineClosure(TheatreId Theatre, int? Minutes) : CoordinatorRequest("ask what if a theatre closes");

/// <param name="Within">Minutes from now by which it must start.</param>
/// <param name="Site">Where the patient is. It may be null unless there are several.</param>
internal sealed record ImagineEmergency(Specialty Specialty, int Minutes, int Within, SiteId? Site)
    : CoordinatorRequest("ask what if an emergency arrives");
