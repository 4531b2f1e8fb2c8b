using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// Fills one mirror with all that is in reach. What is read widens the reach, as a new order brings in its patient, so it asks
/// again for whatever is new, until nothing is.
/// </summary>
internal sealed class ScopeReader
{
    /// <summary>Each round follows references one step, and a chain of Locations or orders is seldom a tenth as long.</summary>
    private const int MostRounds = 100;

    private readonly Mirror _mirror;
    private readonly FhirContract _contract;
    private readonly Dialect _dialect;
    private readonly HashSet<(ResourceKey Key, DateTimeOffset? Stamp)> _superseded = [];
    private (ReadingReach ReadingReach, long Touches, int Offered)? _last;
    private ReadingReach? _reducedFor;

    public ScopeReader(FhirServer server, Pager pager, Mirror mirror, FhirContract contract)
    {
        _mirror = mirror;
        _contract = contract;
        _dialect = server.Dialect;
        Direct = new DirectReader(server, pager, mirror, contract);
        Searcher = new Searcher(pager, _dialect, contract);
        Proofs = new SearchProofs(pager, Searcher, _dialect, mirror);
    }

    public DirectReader Direct { get; }

    public Searcher Searcher { get; }

    public SearchProofs Proofs { get; }

    public Coverage Coverage { get; private set; } = new();

    /// <summary>Set for a reconciliation, which asks for everything and hears of each answer.</summary>
    public Action<FhirSearch, Found>? Surveyor { get; init; }

    public void Adopt(Coverage coverage)
    {
        Coverage = coverage;
        _last = null;
        _superseded.Clear();
    }

    public ReadingReach ReachAt(Moment now)
    {
        var isUnchanged = _last?.Touches == _mirror.Touches && _last?.Offered == Coverage.Offered.Count;
        if (isUnchanged && _last?.ReadingReach is { } known && known.Now == now)
        {
            return known;
        }

        // Another department's role would bring its holder's whole diary into reach.
        var reach = new ReadingReach(_mirror, _contract, Coverage.Offered, now);
        var foreign = _mirror.Facts.AllKnown.OfType<RoleFact>().Where(role => !reach.Roles.Includes(role)).ToList();
        foreign.ForEach(role => _mirror.Forget(role.Key));
        reach = foreign.Count == 0 ? reach : new ReadingReach(_mirror, _contract, Coverage.Offered, now);
        _last = (reach, _mirror.Touches, Coverage.Offered.Count);
        return reach;
    }

    public SearchPlan PlanAt(Moment now) => new(ReachAt(now), _mirror, Coverage, _dialect, _contract);

    /// <summary>Reads whatever is in reach and has not been asked for.</summary>
    public async Task CatchUpAsync(Moment now, CancellationToken cancellation)
    {
        for (var round = 0; await ReadRoundAsync(now, cancellation); round++)
        {
            if (round == MostRounds)
            {
                throw new EhrException(
                    $"The EHR's references still lead further after {MostRounds} steps. Look for an endless chain."
                );
            }
        }
    }

    /// <summary>Asks some searches together, proves them, and takes in what they find.</summary>
    public async Task<Found[]> AskAsync(IReadOnlyList<FhirSearch> searches, Moment now, CancellationToken cancellation)
    {
        var answers = await Task.WhenAll(searches.Select(AskAndProveAsync));
        foreach (var (search, found) in searches.Zip(answers))
        {
            Surveyor?.Invoke(search, found);
        }

        TakeIn(answers, now);
        return answers;

        async Task<Found> AskAndProveAsync(FhirSearch search)
        {
            var found = await Searcher.AskAsync(Coverage.Permitted(search), cancellation);
            await Proofs.ProveAsync(Coverage.Permitted(search), found, cancellation);
            return found;
        }
    }

    public void TakeIn(IReadOnlyList<Found> answers, Moment now)
    {
        var arrivals = answers.SelectMany(found => found.Keys).Where(key => _mirror.Find(key) is null).ToList();

        // What an Encounter says depends on which Locations are theatres.
        var locationsFirst = answers.SelectMany(found => found.Resources).OrderBy(each => each.Key()!.Value.Type != "Location");
        foreach (var resource in locationsFirst)
        {
            _mirror.Accept(resource, isCurrent: false);
            Coverage.NoteIdentifiers(resource);
        }

        Coverage.ServerNow = answers.Max(found => found.Began) ?? Coverage.ServerNow;
        Coverage.Forbidden.UnionWith(answers.SelectMany(found => found.Forbidden));
        Coverage.Forbidden.ToList().ForEach(key => _mirror.MarkAbsent(key, isForbidden: true));
        if (arrivals.Count > 0)
        {
            new Retention(_mirror, now, Coverage.ServerNow).TurnAway(arrivals);
        }
    }

    /// <summary>
    /// Takes out what does not concern us. It must follow every reading, whole or not, before the mirror is stored.
    /// </summary>
    public void Reduce(Moment now)
    {
        var reach = ReachAt(now);
        if (reach != _reducedFor)
        {
            new Reduction(_mirror, reach, _contract).Apply();
            _reducedFor = reach;

            // Only what the reach does not rest on has gone, so it stands.
            _last = (reach, _mirror.Touches, Coverage.Offered.Count);
        }
    }

    /// <returns>Whether there was anything to read.</returns>
    private async Task<bool> ReadRoundAsync(Moment now, CancellationToken cancellation)
    {
        // A version that looks older than ours comes from a search that lags, or is news from a clock that was put back.
        var doubtful = _mirror.TakeOutOfOrder().FindAll(_superseded.Add);
        await Direct.RefreshAsync(doubtful.Select(version => version.Key), cancellation);
        await Proofs.ProveMissingAsync(cancellation);

        Coverage.Heed(_dialect);
        var stages = PlanAt(now).Stages(isThorough: Surveyor is not null);
        var searches = stages
            .Select(stage => stage.Select(Coverage.Remainder).Where(search => search.Values.Count > 0).ToList())
            .FirstOrDefault(stage => stage.Count > 0, []);
        var missing = ReachAt(now).Referred.Where(IsToBeFetched).ToList();
        if (searches.Count + missing.Count == 0)
        {
            Coverage.KeepTo(stages.SelectMany(stage => stage));
            return false;
        }

        var fetching = Direct.FetchAsync(missing, cancellation);
        await Task.WhenAll(fetching, AskAsync(searches, now, cancellation));
        Direct.Accept(await fetching);
        searches.ForEach(Coverage.Add);
        Coverage.Followed.UnionWith(missing.Where(key => _mirror.Find(key) is null));
        return true;
    }

    // A reconciliation tries again what was denied, in case the right has been granted.
    private bool IsToBeFetched(ResourceKey key) =>
        _mirror.Find(key) is null
        && !Coverage.Followed.Contains(key)
        && (Surveyor is not null || !_dialect.Lacks(Feature.Reading(key.Type)));
}
