using Microsoft.EntityFrameworkCore;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Storage.Database;

namespace Scsp.Storage.Decisions;

/// <summary>The record of what was decided and why, and of what people did. Its unsent decisions are the outbox.</summary>
internal sealed class DecisionLog(ScspDatabase database)
{
    /// <summary>A row to be saved along with the state that it led to.</summary>
    /// <param name="at">When it took effect, if that is later than when it was worked out.</param>
    public static DecisionRow Row(
        DecisionInputs inputs,
        DecisionOutcome outcome,
        DecisionStatus status,
        string? outbox = null,
        Moment? at = null
    ) =>
        new()
        {
            At = (at ?? inputs.Snapshot.Now).ToDateTimeOffset().UtcDateTime,
            Policy = inputs.ByHand is null ? inputs.Settings.Policy : "by hand",
            Seed = outcome.Decision.Seed,
            Status = status,
            Inputs = StoredJson.Pack(inputs),
            Outcome = StoredJson.Write(outcome),
            Outbox = outbox,
            Changes =
            [
                .. outcome.Changes.Select(change => new ChangeRow { Case = change.Case.Value, Appointment = change.Appointment }),
            ],
        };

    /// <summary>The decisions whose sending was never seen to its end.</summary>
    public Task<Dictionary<long, string?>> OutboxAsync(CancellationToken cancellation) =>
        database.UseAsync(context =>
            context
                .Decisions.Where(decision => decision.Status == DecisionStatus.Sending)
                .Select(decision => new { decision.Id, decision.Outbox })
                .ToDictionaryAsync(decision => decision.Id, decision => decision.Outbox, cancellation)
        );

    /// <summary>Takes a decision out of the outbox.</summary>
    public Task CloseAsync(long id, DecisionStatus status, CancellationToken cancellation) =>
        database.UseAsync(context =>
            context
                .Decisions.Where(decision => decision.Id == id)
                .ExecuteUpdateAsync(
                    set => set.SetProperty(row => row.Status, status).SetProperty(row => row.Outbox, (string?)null),
                    cancellation
                )
        );

    /// <summary>The latest decisions, newest first.</summary>
    /// <param name="subject">If given, only those that changed the case or the Appointment with this id.</param>
    public Task<List<StoredDecision>> LatestAsync(int count, string? subject, CancellationToken cancellation) =>
        database.UseAsync(context => ReadAsync(About(subject, context), count, cancellation));

    /// <summary>
    /// A page of the decisions that changed a booking, or would have, newest first. Options on offer are not among them.
    /// </summary>
    /// <param name="before">If given, only those with a lower id.</param>
    public Task<List<StoredDecision>> RevisionsAsync(int count, long? before, string? subject, CancellationToken cancellation) =>
        database.UseAsync(context =>
            ReadAsync(
                About(subject, context)
                    .Where(row =>
                        row.Status != DecisionStatus.Offered && row.Changes.Any() && (before == null || row.Id < before)
                    ),
                count,
                cancellation
            )
        );

    public Task WithdrawOptionsAsync(CancellationToken cancellation) =>
        database.UseAsync(context =>
            context.Decisions.Where(decision => decision.Status == DecisionStatus.Offered).ExecuteDeleteAsync(cancellation)
        );

    public Task<DecisionInputs> InputsAsync(long id, CancellationToken cancellation) =>
        database.UseAsync(async context =>
            StoredJson.Unpack<DecisionInputs>(
                await context
                    .Decisions.Where(decision => decision.Id == id)
                    .Select(decision => decision.Inputs)
                    .SingleAsync(cancellation)
            )
        );

    public Task AuditAsync(DateTimeOffset at, string who, string action, CaseId? @case, CancellationToken cancellation) =>
        database.UseAsync(context =>
        {
            context.Audit.Add(
                new AuditRow
                {
                    At = at.UtcDateTime,
                    Who = who,
                    Action = action,
                    Case = @case?.Value,
                }
            );
            return context.SaveChangesAsync(cancellation);
        });

    /// <summary>A page of the audit trail, newest first.</summary>
    /// <param name="before">If given, only entries with a lower id.</param>
    public Task<List<AuditEntry>> AuditTrailAsync(int count, long? before, CancellationToken cancellation) =>
        database.UseAsync(async context =>
        {
            var rows = context.Audit.Where(row => before == null || row.Id < before).OrderByDescending(row => row.Id).Take(count);
            return (await rows.ToListAsync(cancellation)).ConvertAll(row => new AuditEntry(
                row.Id,
                Utc(row.At),
                row.Who,
                row.Action,
                row.Case
            ));
        });

    /// <returns>How many decisions and audit entries were removed.</returns>
    public Task<int> RemoveBeforeAsync(DateTimeOffset cutOff, CancellationToken cancellation) =>
        database.UseAsync(async context =>
            await context.Decisions.Where(decision => decision.At < cutOff.UtcDateTime).ExecuteDeleteAsync(cancellation)
            + await context.Audit.Where(entry => entry.At < cutOff.UtcDateTime).ExecuteDeleteAsync(cancellation)
        );

    private static IQueryable<DecisionRow> About(string? subject, ScspContext context) =>
        context.Decisions.Where(decision =>
            subject == null || decision.Changes.Any(change => change.Case == subject || change.Appointment == subject)
        );

    private static async Task<List<StoredDecision>> ReadAsync(
        IQueryable<DecisionRow> decisions,
        int count,
        CancellationToken cancellation
    )
    {
        var rows = await decisions
            .OrderByDescending(decision => decision.Id)
            .Take(count)
            .Select(decision => new
            {
                decision.Id,
                decision.At,
                decision.Policy,
                decision.Status,
                decision.Outcome,
            })
            .ToListAsync(cancellation);
        return rows.ConvertAll(row => new StoredDecision(
            row.Id,
            Moment.Floor(Utc(row.At)),
            row.Policy,
            row.Status,
            StoredJson.Read<DecisionOutcome>(row.Outcome)
        ));
    }

    private static DateTimeOffset Utc(DateTime stored) => new(stored.Ticks, TimeSpan.Zero);
}
