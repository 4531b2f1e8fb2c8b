using System.Collections.Concurrent;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>Asks the EHR about particular resources, where a search cannot be trusted or would not show them.</summary>
internal sealed class DirectReader(FhirServer server, Mirror mirror)
{
    private const int AtOnce = 4;
    private const int IdsInAQuery = 40;

    private readonly HashSet<ResourceKey> _followed = [];
    private readonly HashSet<ResourceKey> _histories = [];
    private readonly HashSet<(ResourceKey Key, DateTimeOffset? Stamp)> _superseded = [];

    /// <summary>Each resource in full, or null if it is gone. The mirror is not touched.</summary>
    public async Task<IReadOnlyDictionary<ResourceKey, Lookup>> FetchAsync(
        IEnumerable<ResourceKey> keys,
        CancellationToken cancellation
    )
    {
        ConcurrentDictionary<ResourceKey, Lookup> found = [];
        var options = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(keys.Distinct(), options, async (key, token) =>
            found[key] = await server.LookUpAsync(key, token)
        );
        return found;
    }

    /// <summary>Fetches resources and brings the mirror up to date with them.</summary>
    public async Task<IReadOnlyDictionary<ResourceKey, Lookup>> RefreshAsync(
        IEnumerable<ResourceKey> keys,
        CancellationToken cancellation
    )
    {
        var found = await FetchAsync(keys, cancellation);
        Accept(found);
        return found;
    }

    public void Accept(IEnumerable<KeyValuePair<ResourceKey, Lookup>> found)
    {
        foreach (var (key, lookup) in found)
        {
            if (lookup.Resource is { } current)
            {
                mirror.Accept(current, isCurrent: true);
            }
            else if (mirror.Find(key) is not null || _followed.Contains(key))
            {
                mirror.MarkAbsent(key, lookup.IsForbidden);
            }
        }
    }

    /// <summary>Reads what the mirror refers to and lacks, such as the revoked order behind a booking.</summary>
    public async Task FollowReferencesAsync(CancellationToken cancellation)
    {
        // A version that looks older than ours comes from a search that lags, or is news from a clock that was put back.
        var doubtful = mirror.TakeOutOfOrder().FindAll(version => !_superseded.Contains(version));
        await RefreshAsync(doubtful.Select(version => version.Key), cancellation);
        _superseded.UnionWith(doubtful);

        while (
            mirror.All<Fact>().SelectMany(Needs).Where(key => mirror.Find(key) is null && !_followed.Contains(key)).ToHashSet()
                is { Count: > 0 } missing
        )
        {
            var found = await FetchAsync(missing, cancellation);
            _followed.UnionWith(missing);
            Accept(found);
        }
    }

    /// <summary>
    /// Reads the whole history of orders, once. An order can stay active long after its surgery, beyond the days that
    /// we mirror, and such a patient must not be booked again.
    /// </summary>
    public async Task ReadHistoriesAsync(IEnumerable<ResourceKey> orders, CancellationToken cancellation)
    {
        foreach (var some in orders.Where(order => !_histories.Contains(order)).Distinct().Chunk(IdsInAQuery))
        {
            var query = $"based-on={string.Join(',', some.Select(order => Uri.EscapeDataString(order.ToString())))}";
            foreach (var type in (string[])["Appointment", "Encounter", "Procedure"])
            {
                await server.SearchAsync(
                    type,
                    query,
                    page => page.Resources.ToList().ForEach(found => mirror.Accept(found, isCurrent: false)),
                    cancellation
                );
            }

            _histories.UnionWith(some);
        }
    }

    /// <summary>Lets everything be asked about again.</summary>
    public void Reset()
    {
        _followed.Clear();
        _histories.Clear();
        _superseded.Clear();
    }

    private IEnumerable<ResourceKey> Needs(Fact fact) =>
        fact switch
        {
            RoleFact { Name: null, IsActive: true } role => [role.Practitioner],
            SlotFact slot => [slot.Schedule],
            ProgressFact progress => progress.Key.Type == "Encounter" ? [.. progress.Appointments, .. progress.Orders] : [],
            AppointmentFact booking when booking.Participants.Any(party => mirror.Find(party.Actor)?.Fact is TheatreFact) =>
                booking.Orders,
            _ => [],
        };
}
