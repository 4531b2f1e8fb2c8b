using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Searching;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// A reconciliation's reading of everything afresh, which is the only way to learn of deletions, and mends whatever polling
/// missed. It works on a copy of the mirror, so that cycles can go on beside it.
/// </summary>
internal sealed class Survey
{
    private readonly FhirContract _contract;
    private readonly Dialect _dialect;
    private readonly ScopeReader _reader;
    private readonly Dictionary<string, Pass> _passes = [];
    private readonly HashSet<ResourceKey> _listed = [];
    private readonly Dictionary<string, HashSet<ResourceKey>> _appointmentsBySearch = [];

    /// <param name="mirror">It is copied now, and not used again.</param>
    public Survey(FhirServer server, Pager pager, Mirror mirror, FhirContract contract, Moment now)
    {
        _contract = contract;
        _dialect = server.Dialect;
        Now = now;
        Before = mirror.Copies.ToDictionary();
        After = mirror.Fork();
        _reader = new ScopeReader(server, pager, After, contract) { Surveyor = Note };
    }

    public Moment Now { get; }

    public IReadOnlyDictionary<ResourceKey, Copy> Before { get; }

    public Mirror After { get; }

    public Coverage Coverage => _reader.Coverage;

    /// <summary>A filtered search can hide a recent change, so the next poll still covers all that is not settled.</summary>
    public Dictionary<string, Cursor> Cursors => _passes.ToDictionary(type => type.Key, type => type.Value.Settle(null));

    /// <summary>Why the feed looks empty, if it does. Those deletions have then not been believed.</summary>
    public string? Doubt { get; private set; }

    /// <param name="trustDeletions">An administrator has confirmed that what looks missing is really gone.</param>
    public async Task ReadAsync(bool trustDeletions, CancellationToken cancellation)
    {
        Prune();
        var held = After.Copies.ToDictionary();
        await _reader.CatchUpAsync(Now, cancellation);
        await CrossCheckTheatresAsync(cancellation);

        Prune(keepsAbsences: true);
        var unlisted = held.Keys.Where(key => !_listed.Contains(key));
        Doubt = await new Absences(After, _reader.Direct, Now).SettleAsync(unlisted, _listed.Count, trustDeletions, cancellation);

        await ProveAsync(cancellation);
        await _reader.CatchUpAsync(Now, cancellation);
        Prune(keepsAbsences: true);
    }

    private void Note(FhirSearch search, Found found)
    {
        _passes.TryAdd(search.Type, new Pass(TimeSpan.FromSeconds(_contract.Fhir.OverlapSeconds)));
        _passes[search.Type].Add(found);
        _listed.UnionWith(found.Keys);
        if (search.Type == "Appointment")
        {
            _appointmentsBySearch.TryAdd(search.Name, []);
            _appointmentsBySearch[search.Name].UnionWith(found.Keys);
        }
    }

    /// <param name="keepsAbsences">Whether to keep the notes that something referred to was not found, or is forbidden.</param>
    private void Prune(bool keepsAbsences = false)
    {
        _reader.Reduce(Now);
        new Retention(After, Now, Coverage.ServerNow).Prune(_reader.ReachAt(Now), keepsAbsences);
        _reader.Reduce(Now);
    }

    // A booking that was found only by its surgeon, patient or order shows that others like it could be hiding.
    private async Task CrossCheckTheatresAsync(CancellationToken cancellation)
    {
        var searches = _reader.PlanAt(Now).ForTheatres();
        if (!IsAnyOverlooked(searches))
        {
            return;
        }

        await _reader.AskAsync(searches, Now, cancellation);
        if (IsAnyOverlooked(searches))
        {
            _dialect.NoteLack(searches[0].ParameterFeature);
        }

        await _reader.CatchUpAsync(Now, cancellation);
    }

    private bool IsAnyOverlooked(List<FhirSearch> searches)
    {
        var found = searches.SelectMany(search => _appointmentsBySearch.GetValueOrDefault(search.Name) ?? []).ToHashSet();
        return _reader
            .ReachAt(Now)
            .Scope.Bookings.Where(booking => booking.HoldsTime && searches[0].Starts!.Value.Contains(booking.Start!.Value))
            .Any(booking => _listed.Contains(booking.Key) && !found.Contains(booking.Key));
    }

    // By now there are resources to prove searches on that had none when they were asked.
    private async Task ProveAsync(CancellationToken cancellation)
    {
        var kinds = _reader
            .PlanAt(Now)
            .Stages(isThorough: false)
            .SelectMany(stage => stage)
            .Where(search => search.Needs is null)
            .OrderByDescending(search => search.Values.Count)
            .DistinctBy(search => search.ParameterFeature);
        await Task.WhenAll([
            .. kinds.Select(search => _reader.Proofs.ProveAsync(search with { Vital = [] }, new Found(), cancellation)),
            .. _listed.GroupBy(key => key.Type).Select(type => _reader.Proofs.ProveChangesAsync(type.Key, type, cancellation)),
        ]);
    }
}
