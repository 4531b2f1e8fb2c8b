using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;
using Scsp.Fhir.Writing;
using Scsp.Service.Moving;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>
/// A request on its way through one cycle. Once it has an answer, that holds even if the rest of the cycle fails.
/// </summary>
/// <param name="by">The person, as the audit trail and Provenance name them.</param>
internal sealed class PendingRequest(CoordinatorRequest request, string by)
{
    public CoordinatorRequest Request => request;

    public string By => by;

    public Answer? Answer { get; set; }

    /// <summary>What an interrupted attempt was writing, and the answer that is due if it turns out to have landed.</summary>
    public (ProvenanceDraft Changes, Done IfLanded)? Interrupted { get; set; }
}

/// <param name="Text">In plain words, with no patient detail.</param>
internal abstract record Answer(string Text);

internal sealed record Done(string Text) : Answer(Text)
{
    /// <summary>Null for something that leaves nothing to remember or to undo.</summary>
    public Consequences? Consequences { get; init; }

    /// <summary>The id of the statement that it made.</summary>
    public string? Statement { get; init; }

    public IReadOnlyList<MoveWarning> Warnings { get; init; } = [];
}

/// <summary>What the engine would do if something happened.</summary>
internal sealed record Imagined(string Text, DecisionOutcome Outcome) : Answer(Text)
{
    public Case? Emergency { get; init; }

    public (TheatreId Theatre, Window Time)? Closure { get; init; }
}

internal sealed record Refused(RefusalKind Kind, string Text) : Answer(Text)
{
    public IReadOnlyList<Violation> Violations { get; init; } = [];

    /// <summary>Those of the violations that a person may override.</summary>
    public IReadOnlyList<Violation> Overridable { get; init; } = [];

    /// <summary>What would have been written, for a preview.</summary>
    public Edit? Unwritten { get; init; }

    /// <summary>The member of the request that is wrong, if one is.</summary>
    public string? Field { get; init; }

    public static Refused Invalid(string field, string fault) => new(RefusalKind.Invalid, $"{field} {fault}") { Field = field };

    public static Refused NotFound(string text) => new(RefusalKind.NotFound, text);

    public static Refused NotNow(string text) => new(RefusalKind.NotNow, text);
}

internal enum RefusalKind
{
    /// <summary>The request names something that is not there.</summary>
    NotFound,

    /// <summary>The mode, or the state of the case, does not allow it.</summary>
    NotNow,

    /// <summary>A value makes no sense for this hospital at this time.</summary>
    Invalid,

    Overtaken,

    BreaksRule,
}
