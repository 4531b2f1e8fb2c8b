using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Statements;

internal enum StatementKind
{
    Began,

    Ended,

    /// <summary>The surgery will go on until the end of the statement's time.</summary>
    NeedsLonger,

    Arrived,

    SentFor,

    TheatreClosed,

    PersonAway,

    /// <summary>An emergency has no order yet, and a place is held for it.</summary>
    EmergencyComing,

    /// <summary>A bed or a team will be found for one case, although the forecast has none free.</summary>
    ExtraPlace,

    /// <summary>The case was postponed from the board, so its patient must hear of it.</summary>
    Postponed,

    /// <summary>The patient knows of the postponement, or of the start that is the statement's time.</summary>
    Told,
}

/// <summary>A person's word for something that the EHR does not know yet. Its members are stored by name.</summary>
/// <param name="Time">When it holds. For something that happens at one moment, it is empty.</param>
/// <param name="Text">In plain words, with no patient detail.</param>
internal sealed record Statement(StatementKind Kind, Window Time, string Text)
{
    public string Id { get; init; } = "";

    public string By { get; init; } = "";

    public Moment SaidAt { get; init; }

    public CaseId? Case { get; init; }

    /// <summary>The id of the case's booking.</summary>
    public string? Appointment { get; init; }

    /// <summary>The one that is closed, or that the surgery is in.</summary>
    public TheatreId? Theatre { get; init; }

    public SurgeonId? Person { get; init; }

    /// <summary>The beds or teams that have the extra place.</summary>
    public ResourceId? Pool { get; init; }

    public HeldPlace? Hold { get; init; }

    /// <summary>The call that was made to tell the patient.</summary>
    public OwedCall? Call { get; init; }
}

/// <summary>Kept among the facts, so that whoever has a view also has the statements that it rests on.</summary>
internal sealed record StatementsFact(IReadOnlyList<Statement> Statements) : Fact;
