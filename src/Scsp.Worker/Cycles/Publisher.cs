using Scsp.Core.Decisions;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Reading;
using Scsp.Fhir.Writing;
using Scsp.Storage;
using Scsp.Storage.Decisions;
using Scsp.Storage.Locking;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Cycles;

/// <summary>Takes a checked decision the rest of the way: past the mode and the brake, into the outbox, and to the EHR.</summary>
internal sealed class Publisher(Ehr ehr, CycleState state, DecisionLog log, ServiceSettings settings)
{
    /// <summary>How long something that the EHR refused is left alone before it is tried again.</summary>
    private const int RefusalMinutes = 5;

    /// <summary>A plan older than this is made again rather than sent.</summary>
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(30);

    private readonly Brake _brake = new(settings.Brake);

    /// <returns>Null if writing was interrupted, and the cycle must plan again.</returns>
    public async Task<CycleReport?> PublishAsync(
        HospitalView view,
        DecisionInputs inputs,
        Decision decision,
        Turn turn,
        CancellationToken cancellation
    )
    {
        if (settings.Mode == Mode.Advise)
        {
            return await AdviseAsync(view, inputs, decision, cancellation);
        }

        var hold = turn.Request.ReleasedBy is not null ? null : state.Standing.Doubt ?? _brake.Objection(inputs, decision);
        if (hold is not null)
        {
            await StoreOnceAsync(inputs, Outcomes.Of(decision, Revise(view, decision), view), DecisionStatus.Held, cancellation);
            inputs = Brake.OnlyForced(inputs);
            decision = inputs.Decide();
        }

        var revision = Revise(view, decision, Brake.Notice(hold), turn.Request.ReleasedBy);
        var outcome = Outcomes.Of(decision, revision, view) with { By = turn.Request.ReleasedBy };
        var isNews = outcome.Changes.Count > 0 || (hold is null && decision.Responses.Count > 0);
        revision.Declare(state.Ledger, view, decision.Plan);
        if (!await SendAsync(view, inputs, outcome, revision, isNews, turn, cancellation))
        {
            return null;
        }

        // While the brake is on, the disruptions behind the held revision stay pending.
        state.Memory = hold is null ? decision.Memory : state.Memory;
        var after = revision.Moves.Count == 0 ? view : ehr.Look(state.Ledger, view.Snapshot.Now);
        return new CycleReport(view, outcome, DecisionStatus.Written)
        {
            IsNews = isNews,
            Hold = hold,
            Refusals = turn.Refusals,
            After = after,
        };
    }

    /// <summary>A revision that was cut short is never sent again. Whatever part of it landed still gets its Provenance.</summary>
    public async Task EmptyOutboxAsync(ILease lease, CancellationToken cancellation)
    {
        foreach (var (id, owed) in settings.Mode == Mode.Advise ? [] : await log.OutboxAsync(cancellation))
        {
            var draft = owed is null ? null : StoredJson.Read<ProvenanceDraft>(owed);
            var landed = draft?.Landed(ehr.Mirror);
            if (
                landed is { Targets.Count: > 0 }
                && (
                    await ehr.Writer.WriteAsync(
                        [
                            [landed.ToEntry(ehr.Terms.Calendar)],
                        ],
                        lease.AssertHeld,
                        () => true,
                        cancellation
                    )
                ).Interruption
                    is not null
            )
            {
                continue;
            }

            await log.CloseAsync(
                id,
                landed?.Targets.Count == draft?.Targets.Count ? DecisionStatus.Written : DecisionStatus.Interrupted,
                cancellation
            );
        }
    }

    /// <summary>Puts a revision in the outbox and writes it.</summary>
    /// <returns>False if it was interrupted.</returns>
    public async Task<bool> SendAsync(
        HospitalView view,
        DecisionInputs inputs,
        DecisionOutcome outcome,
        Revision revision,
        bool isNews,
        Turn turn,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Source.StartActivity("write");
        var owed = revision.Provenance is null ? null : StoredJson.Write(revision.Provenance);
        var row =
            isNews || owed is not null ? DecisionLog.Row(inputs, outcome, DecisionStatus.Sending, owed, view.Snapshot.Now) : null;
        if (row is not null)
        {
            await state.SaveAsync(row, cancellation);
        }

        var result = await ehr.Writer.WriteAsync(
            revision.Transactions,
            turn.Lease.AssertHeld,
            () => revision.Moves.Count == 0 || TimeProvider.System.GetElapsedTime(turn.Began) < ShelfLife,
            cancellation
        );
        turn.Written += result.Written;
        Telemetry.Writes.Add(result.Written);
        foreach (var (entry, answer) in result.Refusals)
        {
            state.Ledger.RefusedUntil[entry.Subject.ToString()] = view.Snapshot.Now + RefusalMinutes;
            turn.Refusals.Add($"The EHR refused to take a {entry.Key.Type} ({answer})");
        }

        if (
            turn is { Written: 0, Refusals: [var first, ..] }
            && result.Refusals.Count > 1
            && result.Refusals.Any(refusal => !refusal.Entry.IsOptional)
        )
        {
            throw new EhrException(
                $"{first}, and took nothing else. Grant this client write access, or set Scheduling:Mode to Advise."
            );
        }

        if (result.Interruption is { } interruption)
        {
            turn.LastInterruption = interruption;
            Telemetry.Replans.Add(1);
            return false;
        }

        if (row is not null)
        {
            await log.CloseAsync(row.Id, DecisionStatus.Written, cancellation);
        }

        return true;
    }

    private Revision Revise(HospitalView view, Decision decision, string? hold = null, string? approver = null) =>
        Revision.Of(decision, view, ehr.Mirror, ehr.Terms, state.Ledger, hold, approver);

    // Advice that nobody has followed still stands, so its disruptions stay pending until the EHR no longer needs it.
    private async Task<CycleReport> AdviseAsync(
        HospitalView view,
        DecisionInputs inputs,
        Decision decision,
        CancellationToken cancellation
    )
    {
        var outcome = Outcomes.Of(decision, Revise(view, decision), view);
        var isNews = await StoreOnceAsync(inputs, outcome, DecisionStatus.Advised, cancellation);
        state.Memory = decision.Changes.Count == 0 ? decision.Memory : state.Memory;
        return new CycleReport(view, outcome, DecisionStatus.Advised) { IsNews = isNews, Hold = state.Standing.Doubt };
    }

    private async Task<bool> StoreOnceAsync(
        DecisionInputs inputs,
        DecisionOutcome outcome,
        DecisionStatus status,
        CancellationToken cancellation
    )
    {
        var fingerprint =
            outcome.Changes.Count == 0 ? null : Naming.Id($"{status}", outcome.Changes.Select(change => $"{change}"));
        var isNews = fingerprint is not null && fingerprint != state.Standing.LastUnwritten;
        state.Standing = state.Standing with { LastUnwritten = fingerprint };
        if (isNews)
        {
            await state.SaveAsync(DecisionLog.Row(inputs, outcome, status), cancellation);
        }

        return isNews;
    }
}
