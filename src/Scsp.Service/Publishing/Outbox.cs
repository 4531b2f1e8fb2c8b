using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Service.Cycles;
using Scsp.Service.Monitoring;
using Scsp.Storage;
using Scsp.Storage.Decisions;
using Scsp.Storage.Locking;

namespace Scsp.Service.Publishing;

/// <summary>Logs a revision before it is sent, so that whatever part of it lands can be accounted for.</summary>
internal sealed class Outbox(Ehr ehr, CycleState state, DecisionLog log, ServiceSettings settings)
{
    /// <summary>How long something that the EHR refused is left alone before it is tried again.</summary>
    private const int RefusalMinutes = 5;

    /// <summary>A plan older than this is made again rather than sent.</summary>
    private static readonly TimeSpan ShelfLife = TimeSpan.FromSeconds(30);

    /// <summary>
    /// A revision that was cut short is never sent again. Whatever part of it landed still gets its Provenance.
    /// </summary>
    public async Task EmptyAsync(ILease lease, CancellationToken cancellation)
    {
        foreach (var (id, owed) in settings.Mode == Mode.Advise ? [] : await log.OutboxAsync(cancellation))
        {
            var draft = owed is null ? null : StoredJson.Read<ProvenanceDraft>(owed);
            var landed = draft?.Landed(ehr.Mirror);
            if (landed is { Targets.Count: > 0 })
            {
                WriteEntry[] provenance = [landed.ToEntry(ehr.Contract.Calendar)];
                var result = await ehr.Writer.WriteAsync([provenance], lease.AssertHeld, () => true, cancellation);
                if (result.Interruption is not null)
                {
                    continue;
                }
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
        CycleContext context,
        CancellationToken cancellation
    )
    {
        using var activity = Telemetry.Source.StartActivity("write");
        if (!await ehr.ConfirmAsync(revision.Moves, view.Snapshot.Now, cancellation))
        {
            context.LastInterruption = "the theatres and people concerned kept turning out to have something else on";
            Telemetry.Replans.Add(1);
            return false;
        }

        var owed = revision.Provenance is null ? null : StoredJson.Write(revision.Provenance);
        var row =
            isNews || owed is not null ? DecisionLog.Row(inputs, outcome, DecisionStatus.Sending, owed, view.Snapshot.Now) : null;
        if (row is not null)
        {
            await state.SaveAsync(row, cancellation);
        }

        context.Landed.Expect(outcome, revision.Provenance);
        var result = await ehr.Writer.WriteAsync(
            revision.Transactions,
            context.Lease.AssertHeld,
            () => revision.Moves.Count == 0 || context.Age < ShelfLife,
            cancellation
        );
        context.Written += result.Written;
        Telemetry.Writes.Add(result.Written);
        foreach (var refusal in result.Refusals)
        {
            state.Notes.RefusedUntil[refusal.Entry.Subject.ToString()] = view.Snapshot.Now + RefusalMinutes;
            context.Refusals.Add($"{refusal.Description}. {refusal.Remedy}");
        }

        var essential = result.Refusals.FirstOrDefault(refusal => !refusal.Entry.IsOptional);
        if (context.Written == 0 && result.Refusals.Count > 1 && essential is not null)
        {
            throw new EhrException($"{essential.Description}, and took nothing else. {essential.Remedy}");
        }

        if (result.Interruption is { } interruption)
        {
            context.LastInterruption = interruption;
            Telemetry.Replans.Add(1);
            return false;
        }

        context.Landed.NoteWhole();
        if (row is not null)
        {
            await log.CloseAsync(row.Id, DecisionStatus.Written, cancellation);
        }

        return true;
    }
}
