using System.Net;
using System.Text.Json.Nodes;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Writing;

/// <summary>Something that the EHR would not take, although nothing had changed.</summary>
internal sealed record WriteRefusal(WriteEntry Entry, HttpStatusCode Status)
{
    public string Description => $"The EHR refused to take a {Entry.Key.Type} ({(int)Status} {Status})";

    public string Remedy => Remedies.ForWrite(Status);
}

/// <summary>How far a revision got.</summary>
/// <param name="Interruption">
/// Why it stopped short, and must be planned again on what the mirror now shows; null if it did not.
/// </param>
internal sealed record WriteResult(string? Interruption, int Written, IReadOnlyList<WriteRefusal> Refusals);

/// <summary>
/// Writes a revision, and never sends again what may have landed. A person's edit, a refusal and a lost reply are all met the
/// same way: read back what the EHR really holds, and let the cycle plan again from there.
/// </summary>
internal sealed class RevisionWriter(FhirServer server, Mirror mirror, DirectReader direct, FhirContract contract)
{
    private const string Overtaken = "the EHR changed while the revision was being written";

    private readonly WriteForms _forms = new(server.Dialect, mirror, contract);

    /// <param name="fence">Throws if this worker may no longer write.</param>
    /// <param name="isFresh">Whether the plan is still recent enough to act on.</param>
    public async Task<WriteResult> WriteAsync(
        IReadOnlyList<IReadOnlyList<WriteEntry>> transactions,
        Action fence,
        Func<bool> isFresh,
        CancellationToken cancellation
    )
    {
        var sender = new Sender(server, mirror, direct, contract, fence);
        string? interruption = null;
        foreach (var entries in transactions.TakeWhile(_ => interruption is null))
        {
            interruption = await ConfirmAndSendAsync(entries, sender, isFresh, cancellation);
        }

        interruption ??= await ConfirmAndSendAsync(DanglingBookings(sender), sender, () => true, cancellation);
        return new WriteResult(interruption, sender.Written, sender.Refusals);
    }

    // A server with no rollback can keep a booking and refuse its Slot. The sender takes the name out, or puts the right one in.
    private List<WriteEntry> DanglingBookings(Sender sender) =>
        [
            .. mirror
                .All<AppointmentFact>()
                .Where(booking => booking.Slots.Any(sender.IsNotThere))
                .Select(booking => new WriteEntry(booking.Key, booking, current => current!)),
        ];

    // Searches lag and some servers ignore If-Match, so what people may have edited is read directly first.
    private async Task<string?> ConfirmAndSendAsync(
        IReadOnlyList<WriteEntry> entries,
        Sender sender,
        Func<bool> isFresh,
        CancellationToken cancellation
    )
    {
        var edition = mirror.Edition;
        var shared = entries.Where(entry => entry.IsShared && (_forms.Usual.UsesOurIds || entry.Replaces is not null)).ToList();
        var current = await direct.RefreshAsync(shared.Select(entry => entry.Key), cancellation);
        var forbidden = shared.FindAll(entry => entry.Replaces is not null && current[entry.Key].IsForbidden);
        forbidden.ForEach(entry => sender.GoOnWithout(entry, HttpStatusCode.Forbidden));
        if (mirror.Edition != edition || forbidden.Count > 0)
        {
            return Overtaken;
        }

        return isFresh()
            ? await SendAsync([.. entries.Select(Build)], sender, cancellation)
            : "the plan went stale before it could be written";

        Write Build(WriteEntry entry) =>
            new(entry, entry.Build(current.GetValueOrDefault(entry.Key).Resource is { } json ? JsonObject.Create(json) : null));
    }

    private async Task<string?> SendAsync(List<Write> writes, Sender sender, CancellationToken cancellation)
    {
        if (writes.Count == 0)
        {
            return null;
        }

        var alone = writes.Count > 1 ? writes.FindIndex(_forms.MustGoAlone) : -1;
        if (alone >= 0)
        {
            // A new Schedule or Slot takes nobody's time, so it can go ahead and leave the bookings together.
            var before = writes[..alone];
            var after = writes[(alone + 1)..];
            var canGoAhead = writes[alone].Entry.Key.Type is "Schedule" or "Slot";
            var schedules = before.FindAll(write => write.Entry.Key.Type == "Schedule");
            return canGoAhead
                ? await InTurnAsync([schedules, [writes[alone]], [.. before.Except(schedules), .. after]], sender, cancellation)
                : await InTurnAsync([before, [writes[alone]], after], sender, cancellation);
        }

        var (interruption, refusal) = await SendInAnyFormAsync(writes, sender, cancellation);
        if (refusal is not { } status)
        {
            return interruption;
        }

        if (writes is [var single])
        {
            sender.GoOnWithout(single.Entry, status);
            return single.Entry.Key.Type == "Appointment" ? $"the EHR refused an Appointment ({(int)status} {status})" : null;
        }

        // Nothing had changed, so something in it is unwelcome. Find out what, keeping the bookings together if possible.
        var essential = writes.FindAll(write => !write.Entry.IsOptional);
        var together = essential.Count < writes.Count ? essential : [];
        return await InTurnAsync(
            [together, .. writes.Except(together).Select(write => (List<Write>)[write])],
            sender,
            cancellation
        );
    }

    private async Task<string?> InTurnAsync(List<List<Write>> parts, Sender sender, CancellationToken cancellation)
    {
        foreach (var part in parts)
        {
            if (await SendAsync(part, sender, cancellation) is { } interruption)
            {
                return interruption;
            }
        }

        return null;
    }

    private async Task<AttemptOutcome> SendInAnyFormAsync(List<Write> writes, Sender sender, CancellationToken cancellation)
    {
        var usual = await AttemptAsync(writes, _forms.Usual, sender, cancellation);
        foreach (var form in usual.Refusal is { } status ? _forms.Others(writes, status) : [])
        {
            var outcome = await AttemptAsync(writes, form, sender, cancellation);
            if (outcome == AttemptOutcome.Written)
            {
                _forms.Adopt(form);
            }

            if (outcome.Refusal is null)
            {
                return outcome;
            }
        }

        return usual;
    }

    private async Task<AttemptOutcome> AttemptAsync(
        List<Write> writes,
        WriteForm form,
        Sender sender,
        CancellationToken cancellation
    )
    {
        Reply? reply = null;
        string? failure;
        try
        {
            reply = await sender.SendAsync(writes, form, cancellation);
            failure = reply.IsTransient ? $"the EHR answered a write with {reply}" : null;
        }
        catch (EhrException unknown) when (unknown.Status is null)
        {
            failure = "the EHR's answer to a write was lost";
        }

        if (reply is { IsSuccess: true })
        {
            return AttemptOutcome.Written;
        }

        var edition = mirror.Edition;
        var readable = writes.Where(write => write.Entry.Key.Type != "Provenance" && (form.UsesOurIds || !write.IsNew));
        await direct.RefreshAsync(readable.Select(write => write.Entry.Key), cancellation);
        var isStale =
            reply?.Status is HttpStatusCode.Conflict or HttpStatusCode.PreconditionFailed && writes.Exists(write => !write.IsNew);
        return failure is not null || isStale || mirror.Edition != edition
            ? new AttemptOutcome(failure ?? Overtaken, null)
            : new AttemptOutcome(null, reply!.Status);
    }

    /// <param name="Refusal">Given only if the EHR is known to be as it was before.</param>
    private readonly record struct AttemptOutcome(string? Interruption, HttpStatusCode? Refusal)
    {
        public static AttemptOutcome Written => default;
    }
}
