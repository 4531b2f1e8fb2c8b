using System.Net;
using System.Text.Json.Nodes;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;

namespace Scsp.Fhir.Writing;

/// <summary>How far a revision got.</summary>
/// <param name="Interruption">Why it stopped short, and must be planned again on what the mirror now shows; null if it did not.</param>
/// <param name="Refusals">What the EHR would not take although nothing had changed, with its answer.</param>
internal sealed record WriteResult(string? Interruption, int Written, IReadOnlyList<(WriteEntry Entry, string Answer)> Refusals);

/// <summary>
/// Writes a revision and never sends anything twice. A person's edit, a refusal and a lost reply are all met the same
/// way: read back what the EHR really holds, and let the cycle plan again from there.
/// </summary>
internal sealed class RevisionWriter(FhirServer server, Mirror mirror, DirectReader direct, FhirContract contract)
{
    private const string Overtaken = "the EHR changed while the revision was being written";

    private bool _takesOurIds = contract.Fhir.ClientIds;

    /// <param name="fence">Throws if this worker may no longer write.</param>
    /// <param name="isFresh">Whether the plan is still recent enough to act on.</param>
    public async Task<WriteResult> WriteAsync(
        IReadOnlyList<IReadOnlyList<WriteEntry>> transactions,
        Action fence,
        Func<bool> isFresh,
        CancellationToken cancellation
    )
    {
        var (sender, refusals) = (new Sender(server, mirror, direct, contract, fence), new List<(WriteEntry, string)>());
        foreach (var entries in transactions)
        {
            // Searches lag and some servers ignore If-Match, so what people may have edited is confirmed first.
            var edition = mirror.Edition;
            var current = await direct.RefreshAsync(
                entries.Where(entry => entry.IsShared && (_takesOurIds || entry.Replaces is not null)).Select(entry => entry.Key),
                cancellation
            );
            var interruption =
                mirror.Edition != edition ? Overtaken
                : !isFresh() ? "the plan went stale before it could be written"
                : await SendAsync([.. entries.Select(Build)], sender, refusals, cancellation);
            if (interruption is not null)
            {
                return new WriteResult(interruption, sender.Written, refusals);
            }

            Write Build(WriteEntry entry) =>
                new(entry, entry.Build(current.GetValueOrDefault(entry.Key) is { } json ? JsonObject.Create(json) : null));
        }

        return new WriteResult(null, sender.Written, refusals);
    }

    private async Task<string?> SendAsync(
        List<Write> writes,
        Sender sender,
        List<(WriteEntry, string)> refusals,
        CancellationToken cancellation
    )
    {
        if (writes.Count == 0)
        {
            return null;
        }

        if (!_takesOurIds && writes.FindIndex(write => write.IsNew) is >= 0 and var first && writes.Count > 1)
        {
            return await InTurn(writes[..first], [writes[first]], writes[(first + 1)..]);
        }

        var outcome = await AttemptAsync(
            writes,
            () =>
                writes is [var only]
                    ? only.IsNew && !_takesOurIds
                        ? sender.CreateConditionallyAsync(only, cancellation)
                        : sender.PutAsync(only, cancellation)
                    : sender.TransactAsync(writes, cancellation),
            cancellation
        );
        if (outcome.Refusal is not { } refusal)
        {
            return outcome.Interruption;
        }

        // Nothing had changed, so something in it is unwelcome. Find out what, keeping the bookings together if possible.
        if (writes is not [var single])
        {
            var (essential, optional) = (
                writes.FindAll(write => !write.Entry.IsOptional),
                writes.FindAll(write => write.Entry.IsOptional)
            );
            return await InTurn([
                .. optional.Count > 0 && essential.Count > 0 ? [essential, .. Singly(optional)] : Singly(writes),
            ]);
        }

        if (single.IsNew && _takesOurIds)
        {
            outcome = await AttemptAsync(writes, () => sender.CreateConditionallyAsync(single, cancellation), cancellation);
            if (outcome.Refusal is null)
            {
                _takesOurIds = outcome.Interruption is not null;
                return outcome.Interruption;
            }
        }

        refusals.Add((single.Entry, refusal.ToString()));
        sender.GoOnWithout(single);
        return single.Entry.Key.Type == "Appointment" ? $"the EHR refused an Appointment ({refusal})" : null;

        static IEnumerable<List<Write>> Singly(List<Write> all) => all.Select(write => new List<Write> { write });

        async Task<string?> InTurn(params List<Write>[] parts)
        {
            foreach (var part in parts)
            {
                if (await SendAsync(part, sender, refusals, cancellation) is { } interruption)
                {
                    return interruption;
                }
            }

            return null;
        }
    }

    /// <returns>Neither if it was written; a refusal only if the EHR is known to be as it was before.</returns>
    private async Task<(string? Interruption, Reply? Refusal)> AttemptAsync(
        List<Write> writes,
        Func<Task<Reply>> send,
        CancellationToken cancellation
    )
    {
        Reply? reply = null;
        string? failure;
        try
        {
            reply = await send();
            failure = reply.IsTransient ? $"the EHR answered a write with {reply}" : null;
        }
        catch (EhrException unknown) when (unknown.Status is null)
        {
            failure = "the EHR's answer to a write was lost";
        }

        if (reply is { IsSuccess: true })
        {
            return (null, null);
        }

        var edition = mirror.Edition;
        await direct.RefreshAsync(
            writes
                .Where(write => write.Entry.Key.Type != "Provenance" && (_takesOurIds || !write.IsNew))
                .Select(write => write.Entry.Key),
            cancellation
        );
        var isConflict =
            mirror.Edition != edition
            || (
                reply?.Status is HttpStatusCode.Conflict or HttpStatusCode.PreconditionFailed
                && !writes.TrueForAll(write => write.IsNew)
            );
        return failure is not null || isConflict ? (failure ?? Overtaken, null) : (null, reply);
    }
}
