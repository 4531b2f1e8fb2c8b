using System.Globalization;
using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;
using Scsp.Records.Revising;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>Reads everything afresh. That is the only way to learn of deletions, and it mends whatever polling missed.</summary>
internal sealed class Reconciler(FhirServer server, Mirror mirror, DirectReader direct, FhirContract contract)
{
    /// <summary>Fewer deletions than this are never taken for a broken feed, unless they leave no theatre or surgeon.</summary>
    private const int FewestSuspicious = 5;

    /// <param name="trustDeletions">An administrator has confirmed that what looks missing is really gone.</param>
    /// <returns>Why the feed looks empty, if it does. Those deletions have then not been believed.</returns>
    public async Task<string?> ReconcileAsync(
        Dictionary<string, Cursor> cursors,
        Moment now,
        bool trustDeletions,
        CancellationToken cancellation
    )
    {
        HashSet<ResourceKey> listed = [];
        Dictionary<string, Cursor> fresh = [];
        DateTimeOffset? serverNow = null;
        foreach (var type in contract.PolledTypes.Concat(contract.Wards.Count > 0 ? ["List"] : []))
        {
            var pass = new Pass(TimeSpan.FromSeconds(contract.Fhir.OverlapSeconds));
            foreach (var query in Queries(type, now, serverNow))
            {
                await server.SearchAsync(type, query, Accept, cancellation);
            }

            // A filtered search can hide a recent change, so the next poll still covers all that is not settled.
            fresh[type] = pass.Settle(null);
            serverNow ??= pass.Began;

            void Accept(Page page)
            {
                pass.Add(page);
                foreach (var resource in page.Resources)
                {
                    listed.Add(resource.Key()!.Value);
                    mirror.Accept(resource, isCurrent: false);
                }
            }
        }

        Retention.Prune(mirror, now, serverNow);
        var doubt = await ConfirmAbsencesAsync(listed, now, trustDeletions, cancellation);
        direct.Reset();
        foreach (var (type, cursor) in fresh)
        {
            cursors[type] = cursor;
        }

        return doubt;
    }

    // Absence from a search is not a cancellation: a direct read settles it.
    private async Task<string?> ConfirmAbsencesAsync(
        HashSet<ResourceKey> listed,
        Moment now,
        bool trustDeletions,
        CancellationToken cancellation
    )
    {
        var current = mirror.All<Fact>().Where(fact => IsCurrent(fact, now)).Select(fact => fact.Key).ToList();
        var found = await direct.FetchAsync(current.Where(key => !listed.Contains(key)), cancellation);
        var vanished = current
            .Where(key =>
                key.Type is "Location" or "HealthcareService" or "PractitionerRole" or "ServiceRequest" or "Appointment"
            )
            .GroupBy(key => key.Type)
            .Select(type =>
                (
                    Type: type.Key,
                    Had: type.Count(),
                    Gone: type.Count(key => found.TryGetValue(key, out var lookup) && lookup.IsGone)
                )
            )
            .Where(type =>
                !trustDeletions
                && (
                    type.Gone >= FewestSuspicious
                        ? type.Gone * 2 > type.Had
                        : type is { Gone: > 1, Type: not ("ServiceRequest" or "Appointment") } && type.Gone == type.Had
                )
            )
            .ToList();
        direct.Accept(found.Where(entry => !entry.Value.IsGone || vanished.Count == 0));
        return vanished.Count > 0
                ? $"The EHR suddenly lacks {string.Join(" and ", vanished.Select(type => $"{type.Gone} of its {type.Had} {type.Type} resources"))}"
            : !trustDeletions && listed.Count == 0 && mirror.All<TheatreFact>().Any() ? "The EHR's searches suddenly find nothing"
            : null;
    }

    private static bool IsCurrent(Fact fact, Moment now) =>
        fact switch
        {
            PersonFact or TaskFact { IsOpen: false } => false,
            AppointmentFact appointment => !(appointment.Start < now - Conventions.LookBack),
            ProgressFact progress => !(progress.End < now - Conventions.LookBack),
            _ => true,
        };

    private string[] Queries(string type, Moment now, DateTimeOffset? serverNow)
    {
        string Ago(int minutes) =>
            (now - minutes).ToDateTimeOffset().UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        var since = Ago(Conventions.LookBack);
        return type switch
        {
            // A Slot is found only by its start, so long ones, such as leave, need a longer look back.
            nameof(Slot) =>
            [
                $"start=ge{since}",
                $"status=free&start=ge{Ago(31 * Conventions.Day)}&start=lt{since}",
                $"status=busy-unavailable&start=ge{Ago(366 * Conventions.Day)}&start=lt{since}",
            ],
            nameof(Schedule) or nameof(Appointment) => [$"date=ge{since}"],
            nameof(ServiceRequest) => [$"status=active&category={Tokens(contract.Surgery.Text.Split(','))}"],
            nameof(Encounter) or nameof(Procedure) => serverNow is { } clock
                ? [Cursor.After(clock.AddMinutes(-Conventions.LookBack))]
                : [$"date=ge{since}"],
            "Task" =>
            [
                $"status=draft,requested,received,accepted,ready,in-progress,on-hold&code={Tokens(TaskEntries.AllCodes.Select(code => $"{Naming.Tasks}|{code}"))}",
            ],
            nameof(Device) => [$"type={Tokens(contract.Limits.Equipment.Keys)}"],
            "List" =>
            [
                $"identifier={Tokens(contract.Wards.Select(ward => $"{Naming.Identifier}|{StableId.Of("ward", ward.Id.Value)}"))}",
            ],
            _ => [""],
        };
    }

    private static string Tokens(IEnumerable<string> tokens) => string.Join(',', tokens.Select(Uri.EscapeDataString));
}
