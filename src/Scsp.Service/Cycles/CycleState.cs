using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Statements;
using Scsp.Service.Approval;
using Scsp.Service.Figures;
using Scsp.Service.Requests;
using Scsp.Storage;
using Scsp.Storage.Database;

namespace Scsp.Service.Cycles;

/// <summary>Where the service stands between cycles.</summary>
/// <param name="Source">The EHR that all of the state is about.</param>
internal sealed record ServiceStatus(string Source)
{
    /// <summary>Why the feed looks empty, until it stops doing so or is released.</summary>
    public string? Doubt { get; init; }

    /// <summary>The last decision that was stored without being written, so that it is stored only once.</summary>
    public string? LastUnwritten { get; init; }

    public Pause? Pause { get; init; }

    /// <summary>Whether whatever an earlier version stored about other departments has been purged.</summary>
    public bool HoldsOnlySurgery { get; init; }
}

/// <summary>A person has stopped automatic writing. Until it is resumed, revisions wait for approval.</summary>
internal sealed record Pause(string By, Moment Since);

/// <summary>
/// What one cycle leaves for the next. It stays in memory, and is reloaded only if another worker has had a turn.
/// </summary>
internal sealed class CycleState(Ehr ehr, StateStore store)
{
    private readonly LearningDocuments _learning = new(ehr.Learning);
    private Dictionary<string, string> _stored = [];
    private long _generation = StateStore.Unknown;

    public Dictionary<string, Cursor> Cursors { get; private set; } = [];

    public BookingNotes Notes { get; private set; } = BookingNotes.Empty();

    public FollowedBookings Followed { get; private set; } = FollowedBookings.None();

    public EngineMemory Memory { get; set; } = EngineMemory.None;

    public ServiceStatus Status { get; set; } = new(ehr.Contract.Base);

    public PendingOptions? Options { get; set; }

    public LastAction? LastAction { get; set; }

    /// <returns>Whether anything had changed.</returns>
    public async Task<bool> LoadAsync(CancellationToken cancellation)
    {
        if (await store.LoadAsync(_generation, cancellation) is not { } state)
        {
            return false;
        }

        _generation = state.Generation;
        _stored = state.IsWhole ? [] : _stored;
        foreach (var (name, json) in state.Documents)
        {
            _stored[name] = json;
        }

        ehr.Mirror.Restore(state.Keys?.Select(KeyOf), state.Rows.Select(row => (KeyOf(row.Key), row.Json, row.IsDeleted)));

        // What was learnt from one server says nothing about another, and starting afresh is always safe.
        var isSameEhr = Read<ServiceStatus>("standing")?.Source == ehr.Contract.Base;
        if (!isSameEhr)
        {
            ehr.Mirror.Copies.Keys.ToList().ForEach(ehr.Mirror.Forget);
        }

        Status = (isSameEhr ? Read<ServiceStatus>("standing") : null)
            ?? new(ehr.Contract.Base) { HoldsOnlySurgery = state.Generation == 0 };
        Cursors = (isSameEhr ? Read<Dictionary<string, Cursor>>("cursors") : null) ?? [];
        Notes = (isSameEhr ? Read<BookingNotes>("ledger") : null) ?? BookingNotes.Empty();
        Followed = (isSameEhr ? Read<FollowedBookings>("followed") : null) ?? FollowedBookings.None();
        Memory = (isSameEhr ? Read<EngineMemory>("memory") : null) ?? EngineMemory.None;
        Options = isSameEhr ? Read<PendingOptions>("offer") : null;
        LastAction = isSameEhr ? Read<LastAction>("last-action") : null;
        ehr.Statements = (isSameEhr ? Read<List<Statement>>("statements") : null) ?? [];
        _learning.Restore(_stored);
        return true;
    }

    public async Task SaveAsync(DecisionRow? decision, CancellationToken cancellation)
    {
        var unsaved = ehr.Mirror.TakeUnsaved();
        Dictionary<string, string> documents = new(_learning.Write())
        {
            ["standing"] = StoredJson.Write(Status),
            ["cursors"] = StoredJson.Write(Cursors),
            ["ledger"] = StoredJson.Write(Notes),
            ["followed"] = StoredJson.Write(Followed),
            ["memory"] = StoredJson.Write(Memory),
            ["offer"] = StoredJson.Write(Options),
            ["last-action"] = StoredJson.Write(LastAction),
            ["statements"] = StoredJson.Write(ehr.Statements),
        };
        var changes = new StateChanges(
            [
                .. from entry in unsaved
                where entry.Copy is not null
                select new MirrorRow
                {
                    Key = $"{entry.Key}",
                    Json = entry.Copy.Json,
                    IsDeleted = entry.Copy.IsDeleted,
                },
            ],
            [.. from entry in unsaved where entry.Copy is null select $"{entry.Key}"],
            documents.Where(document => _stored.GetValueOrDefault(document.Key) != document.Value).ToDictionary()
        )
        {
            Decision = decision,
        };
        if (!changes.IsEmpty)
        {
            // If saving fails, what is in memory is neither old nor new, and must all be loaded again.
            (var known, _generation) = (_generation, StateStore.Unknown);
            _generation = await store.SaveAsync(known, changes, cancellation);
            _stored = documents;
        }
    }

    /// <summary>Drops whatever has not been saved.</summary>
    public void Abandon() => _generation = StateStore.Unknown;

    private static ResourceKey KeyOf(string stored) =>
        stored.Split('/', 2) is var parts ? new(string.Intern(parts[0]), parts[1]) : default;

    private T? Read<T>(string name) => _stored.TryGetValue(name, out var json) ? StoredJson.Read<T>(json) : default;
}
