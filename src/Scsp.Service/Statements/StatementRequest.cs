using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Statements;
using Scsp.Service.Requests;

namespace Scsp.Service.Statements;

/// <summary>A person tells us something that the EHR does not know yet. That writes nothing, so it works in every mode.</summary>
internal abstract record StatementRequest(string Verb) : CoordinatorRequest(Verb);

/// <param name="At">When it began or ended; null for now.</param>
/// <param name="Minutes">How many more it needs, from now.</param>
internal sealed record StateProgress(CaseId Case, StatementKind Kind, Moment? At = null, int Minutes = 0)
    : StatementRequest("say how a case is going")
{
    public override CaseId? About => Case;
}

/// <param name="From">Null for now.</param>
internal sealed record CloseTheatre(TheatreId Theatre, Moment? From, Moment Until) : StatementRequest("close a theatre");

/// <param name="From">Null for now.</param>
internal sealed record StateAbsence(SurgeonId Person, Moment? From, Moment Until) : StatementRequest("say that someone is away");

internal sealed record ExpectEmergency(ImagineEmergency Emergency) : StatementRequest("hold a place for an emergency");

internal sealed record TickOffCall(CaseId Case) : StatementRequest("tick off a call")
{
    public override CaseId? About => Case;
}

internal sealed record WithdrawStatement(string Id) : StatementRequest("withdraw a statement");
