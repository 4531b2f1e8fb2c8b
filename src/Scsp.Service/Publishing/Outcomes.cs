using Scsp.Core.Decisions;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>Puts a revision into the form in which it is stored and shown.</summary>
internal static class Outcomes
{
    public static DecisionOutcome Of(Decision decision, Revision revision, HospitalView view) =>
        Of(decision, revision.Moves, revision.Flags, view);

    public static DecisionOutcome Of(
        Decision decision,
        IReadOnlyList<Move> changed,
        IReadOnlyList<Flag> flags,
        HospitalView view
    ) =>
        new(decision, [.. changed.Select(Describe)], flags)
        {
            Effect = changed.Count == 0 ? null : Effect.Of(view.Snapshot, decision.Plan),
        };

    private static BookingChange Describe(Move move) =>
        new(move.Case.Id, move.Key.Id, move.Reason!)
        {
            Before = move.From is { Appointment.IsLive: true } from ? from.Place.For(move.Case.Id, from.Resources) : null,
            After = move.HoldsTime ? move.To.For(move.Case.Id, move.Resources) : null,
            Minutes = move.Case.Duration,
        };
}
