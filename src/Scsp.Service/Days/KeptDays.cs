using Microsoft.EntityFrameworkCore;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Days;

/// <summary>
/// Earlier days, each as one packed document. Cycles never need these, so they are not part of the state in memory.
/// </summary>
internal sealed class KeptDays(ScspDatabase database)
{
    private const string Prefix = "day:";

    private readonly PackedDocuments _documents = new(database);
    private DateOnly _lastKept;

    /// <summary>Keeps yesterday, at a worker's first cycle of each day. To be called under the cycle's lock.</summary>
    public async Task KeepYesterdayAsync(HospitalView view, CancellationToken cancellation)
    {
        var calendar = view.Snapshot.Hospital.Calendar;
        var date = calendar.DayOf(view.Snapshot.Now).Date.AddDays(-1);
        if (date != _lastKept && KeptDay.Of(view, calendar.Day(date)) is { Snapshot.Surgeries.Count: > 0 } day)
        {
            await _documents.SaveAsync(NameOf(date), day, cancellation);
        }

        _lastKept = date;
    }

    /// <summary>A day that no worker was there to keep is as its last stored decision saw it.</summary>
    /// <returns>Null if nothing is left of it.</returns>
    public async Task<KeptDay?> FindAsync(TheatreDay day, CancellationToken cancellation) =>
        await _documents.FindAsync<KeptDay>(NameOf(day.Date), cancellation) ?? await LastDecidedAsync(day, cancellation);

    /// <returns>How many days were removed.</returns>
    public Task<int> RemoveBeforeAsync(DateOnly cutOff, CancellationToken cancellation) =>
        database.UseAsync(async context =>
        {
            var names = await context.Documents.Select(row => row.Name).ToListAsync(cancellation);
            var old = names.FindAll(name =>
                name.StartsWith(Prefix, StringComparison.Ordinal) && string.CompareOrdinal(name, NameOf(cutOff)) < 0
            );
            return await context.Documents.Where(row => old.Contains(row.Name)).ExecuteDeleteAsync(cancellation);
        });

    private static string NameOf(DateOnly date) => $"{Prefix}{date:O}";

    private async Task<KeptDay?> LastDecidedAsync(TheatreDay day, CancellationToken cancellation)
    {
        var from = day.Span.Start.ToDateTimeOffset().UtcDateTime;
        var to = day.Span.End.ToDateTimeOffset().UtcDateTime;
        var last = await database.UseAsync(context =>
            context
                .Decisions.Where(row => row.At >= from && row.At < to && row.Status != DecisionStatus.Offered)
                .OrderByDescending(row => row.Id)
                .Select(row => new
                {
                    row.Inputs,
                    row.Outcome,
                    row.Status,
                })
                .FirstOrDefaultAsync(cancellation)
        );
        if (last is null)
        {
            return null;
        }

        var snapshot = StoredJson.Unpack<DecisionInputs>(last.Inputs).Snapshot;
        var outcome = StoredJson.Read<DecisionOutcome>(last.Outcome);
        var plan = last.Status == DecisionStatus.Written ? outcome.Decision.Plan : snapshot.Published;
        var presumed = outcome.Flags.Where(flag => flag.Kind == FlagKind.NotCharted).Select(flag => flag.Case);
        return new KeptDay(snapshot with { Published = plan }, [.. presumed]);
    }
}
