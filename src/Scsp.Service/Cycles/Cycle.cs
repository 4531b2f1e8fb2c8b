using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Service.Days;
using Scsp.Service.Figures;
using Scsp.Service.Publishing;
using Scsp.Service.Requests;
using Scsp.Service.Statements;
using Scsp.Storage.Database;

namespace Scsp.Service.Cycles;

/// <summary>One turn of the service: read the news, decide, write. It is the only thing that changes bookings.</summary>
internal sealed class Cycle(
    Ehr ehr,
    ScspDatabase database,
    CycleState state,
    CycleClock clock,
    NewsReader news,
    StatementReview statements,
    SettledReport settled,
    KeptDays days,
    Outbox outbox,
    CoordinatorRequestHandler requests,
    Publishers publishers,
    FigureKeeper figures
)
{
    public const int MaxAttempts = 8;

    /// <summary>Waits its turn among all workers. Within one, the caller must not overlap calls.</summary>
    /// <exception cref="Core.ScspException">
    /// The EHR or the database failed. Nothing is lost: the next cycle carries on.
    /// </exception>
    public async Task<CycleReport> RunAsync(CycleRequest request, CancellationToken cancellation)
    {
        await using var lease = await database.LockAsync(cancellation);
        var context = new CycleContext(lease, request);
        try
        {
            var hasAnotherWorkerSaved = await state.LoadAsync(cancellation);
            if (hasAnotherWorkerSaved || request.Pending is not null)
            {
                settled.Forget();
            }

            await requests.HandleWithoutEhrAsync(request, cancellation);
            var settling = RepeatUntilSettledAsync(context, cancellation);
            var report = await (request.IsPressing ? ehr.RightOfWay.Take(settling) : settling);
            await figures.KeepAsync(report, cancellation);
            await state.SaveAsync(null, cancellation);
            await CompactOnceAsync(cancellation);
            await days.KeepYesterdayAsync(report.After, cancellation);
            return context.Landed.AddTo(report) with { Notices = ehr.Server.Dialect.Notices };
        }
        catch (EhrException failure)
        {
            settled.Forget();
            ehr.Reduce(clock.Now());
            await state.SaveAsync(null, cancellation);
            context.Landed.Collect(ehr.Mirror);
            if (context.Landed.All.Count == 0)
            {
                throw;
            }

            throw new EhrException(
                $"{failure.Message} Bookings changed before that: {context.Landed.All.Count}. See them with: scsp explain",
                failure.Status
            );
        }
        catch
        {
            state.Abandon();
            throw;
        }
    }

    // An earlier version kept other departments' records. Their rows have now gone, but not yet from the database's files.
    private async Task CompactOnceAsync(CancellationToken cancellation)
    {
        if (!state.Status.HoldsOnlySurgery)
        {
            await database.UseAsync(context => context.CompactAsync(cancellation));
            state.Status = state.Status with { HoldsOnlySurgery = true };
            await state.SaveAsync(null, cancellation);
        }
    }

    /// <returns>Null if there was news on the way, so that the hospital must be looked at again.</returns>
    private async Task<CycleReport?> AttemptAsync(CycleContext context, CancellationToken cancellation)
    {
        // The time is taken before reading, so that what we know is never older than "now".
        var now = clock.Now();
        await news.ReadAsync(context, now, cancellation);
        context.Landed.Collect(ehr.Mirror);
        if (settled.StillHolds(context.Request, now) is { } unchanged)
        {
            return unchanged;
        }

        await outbox.EmptyAsync(context.Lease, cancellation);
        var view = await statements.LookAsync(now, cancellation);
        if (context.Request.Pending is { Answer: null } pending)
        {
            await requests.HandleAsync(pending, view, context, cancellation);
            return null;
        }

        var report = await publishers.Current.PublishAsync(view, context, cancellation);
        settled.Keep(report, news.EditionLookedAt);
        return report;
    }

    private async Task<CycleReport> RepeatUntilSettledAsync(CycleContext context, CancellationToken cancellation)
    {
        while (context.Attempt < MaxAttempts)
        {
            context.BeginAttempt();
            if (await AttemptAsync(context, cancellation) is { } report)
            {
                return report;
            }
        }

        throw new EhrException(
            $"No revision could be written in {MaxAttempts} attempts: {context.LastInterruption}. The next cycle will plan again."
        );
    }
}
