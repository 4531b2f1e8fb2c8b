using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Access;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Searching;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;
using Scsp.Records.Learning;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Statements;

namespace Scsp.Fhir;

/// <summary>The EHR as a cycle uses it: catch up, look, confirm, write.</summary>
internal sealed class Ehr : IDisposable
{
    private readonly Transport _transport;
    private readonly Pager _pager;
    private readonly Pager _backgroundPager;
    private readonly ScopeReader _reader;
    private readonly Poller _poller;
    private DateTimeOffset? _lastSurveyed;

    /// <param name="writes">Whether to ask for the right to write.</param>
    /// <param name="givesWayTo">The cycles' own, for reading that goes on beside them.</param>
    public Ehr(FhirContract contract, TimeProvider time, bool writes, RightOfWay? givesWayTo = null)
    {
        var dialect = new Dialect();
        Contract = contract;
        Mirror = new Mirror(contract);
        _transport = new Transport(contract.Fhir, time);
        Credentials = new Credentials(contract, _transport, dialect, time, writes);
        Server = new FhirServer(contract, _transport, Credentials, dialect);
        RightOfWay = givesWayTo ?? new RightOfWay(time);
        _backgroundPager = new Pager(Server, contract.Fhir, Math.Max(1, contract.Fhir.MaxParallelRequests / 3))
        {
            GivesWayTo = RightOfWay,
        };
        _pager = givesWayTo is null ? new Pager(Server, contract.Fhir, contract.Fhir.MaxParallelRequests) : _backgroundPager;
        _reader = new ScopeReader(Server, _pager, Mirror, contract);
        _poller = new Poller(_reader, _pager, dialect, contract);
        Writer = new RevisionWriter(Server, Mirror, _reader.Direct, contract);
    }

    public FhirContract Contract { get; }

    public Mirror Mirror { get; }

    public DurationLearning Learning { get; } = new();

    /// <summary>What people have told us that the EHR does not know yet, oldest first. Every look sees it.</summary>
    public IReadOnlyList<Statement> Statements { get; set; } = [];

    /// <summary>What the mirror says, with the statements laid over it.</summary>
    public FactSet Facts => StatementFacts.Over(Mirror.Facts, Statements);

    public Credentials Credentials { get; }

    public FhirServer Server { get; }

    public RevisionWriter Writer { get; }

    /// <summary>What a reconciliation beside the cycles waits for.</summary>
    public RightOfWay RightOfWay { get; }

    public static bool CanPoll(Dictionary<string, Cursor> cursors) => cursors.ContainsKey("Location");

    public Task PollAsync(Dictionary<string, Cursor> cursors, Moment now, CancellationToken cancellation) =>
        ReadAsync(() => _poller.PollAsync(cursors, now, sweeps: true, cancellation), now, cancellation);

    /// <summary>A poll that asks only for the newest changes of a type that has had very many.</summary>
    public Task PollQuicklyAsync(Dictionary<string, Cursor> cursors, Moment now, CancellationToken cancellation) =>
        ReadAsync(() => _poller.PollAsync(cursors, now, sweeps: false, cancellation), now, cancellation);

    /// <summary>Reads everything afresh, here and now.</summary>
    /// <returns>Why the feed looks empty, if it does. Those deletions have then not been believed.</returns>
    public async Task<string?> ReconcileAsync(
        Dictionary<string, Cursor> cursors,
        Moment now,
        bool trustDeletions,
        CancellationToken cancellation
    )
    {
        var survey = new Survey(Server, _pager, Mirror, Contract, now);
        await survey.ReadAsync(trustDeletions, cancellation);
        Adopt(survey);
        cursors.Clear();
        survey.Cursors.ToList().ForEach(type => cursors.Add(type.Key, type.Value));
        return survey.Doubt;
    }

    /// <summary>A reconciliation that can be read while cycles go on. No cycle may be running while it is made.</summary>
    public Survey BeginSurvey(Moment now) => new(Server, _backgroundPager, Mirror, Contract, now);

    /// <summary>Polls, and then takes from a survey whatever the polls have not brought.</summary>
    /// <returns>How many changes that was, not counting deletions, which no poll can see.</returns>
    public async Task<int> MergeAsync(
        Survey survey,
        Dictionary<string, Cursor> cursors,
        Moment now,
        CancellationToken cancellation
    )
    {
        await PollAsync(cursors, now, cancellation);
        var since = _lastSurveyed;
        var missed = Adopt(survey).Count(change => IsMissed(change.Before, change.After, since));
        await ReadAsync(() => Task.CompletedTask, now, cancellation);
        return missed;
    }

    /// <summary>
    /// After a reconciliation, reads what a plan of several weeks needs and a cycle does not: the patient and the past of every
    /// waiting order, and diaries beyond the next few days. It is not for the mirror that cycles keep.
    /// </summary>
    public async Task ReadAheadAsync(Window ahead, CancellationToken cancellation)
    {
        var now = ahead.Start;
        var waiting = Mirror.All<OrderFact>().Where(order => order.State == OrderState.Active);
        _reader.Coverage.Offered.UnionWith(waiting.Select(order => order.Key));
        await _reader.CatchUpAsync(now, cancellation);
        await ReadAsync(
            () => _reader.AskAsync([.. _reader.PlanAt(now).Further(ahead.End)], now, cancellation),
            now,
            cancellation
        );
    }

    /// <summary>Reads the mirror, and brings our notes and our experience up to date with it.</summary>
    public HospitalView Look(BookingNotes notes, Moment now)
    {
        notes.Prune(id => Mirror.Find(new ResourceKey("Appointment", id)) is { IsDeleted: false }, now);
        var heldAsLastSeen = Mirror
            .Copies.Where(entry => entry.Value is { IsForbidden: true, IsDeleted: false, Fact: not SetAside })
            .Select(entry => new SetAside($"{Seal.Reason}, so it is taken to stand as it last did", []) { Key = entry.Key })
            .ToList();
        heldAsLastSeen.ForEach(record => notes.RefusedUntil[$"{record.Key}"] = now + 1);
        var view = StatementEffects.On(ViewBuilder.Build(Facts, Contract, notes, Learning, now), Statements);
        return view with { SetAside = [.. view.SetAside, .. heldAsLastSeen] };
    }

    /// <summary>Reads the patient and the past of each order that a decision would book from the waiting list.</summary>
    /// <returns>False if that brought news, so that the decision must be made again.</returns>
    public Task<bool> ConfirmAsync(Decision decision, Snapshot snapshot, CancellationToken cancellation)
    {
        var booked = decision.Changes.Select(change => change.After.Case);
        return ConfirmAsync(booked.Where(id => snapshot.Published.Of(id) is null), snapshot.Now, cancellation);
    }

    /// <summary>Reads the patient and the past of each of some cases from the waiting list.</summary>
    /// <returns>False if that brought news.</returns>
    public async Task<bool> ConfirmAsync(IEnumerable<CaseId> cases, Moment now, CancellationToken cancellation)
    {
        var offered = cases
            .Select(CaseFile.KeyOf)
            .Where(order => Mirror.Find<OrderFact>(order) is { IsUrgent: false } && !_reader.Coverage.Offered.Contains(order))
            .ToList();
        if (offered.Count == 0)
        {
            return true;
        }

        _reader.Coverage.Offered.UnionWith(offered);
        return await IsUnchangedByAsync(() => Task.CompletedTask, now, cancellation);
    }

    /// <summary>Asks again what the theatres and people of some moves have in the time that those are about to take.</summary>
    /// <returns>False if that brought news, so that the decision must be made again.</returns>
    public async Task<bool> ConfirmAsync(IEnumerable<Move> moves, Moment now, CancellationToken cancellation)
    {
        var taking = moves.Where(move => move.HoldsTime).ToList();
        if (taking.Count == 0)
        {
            return true;
        }

        var time = new Window(taking.Min(move => move.Time.Start), taking.Max(move => move.Time.End));
        return await ConfirmAsync(new MoveHolders(Mirror, Contract).Of(taking), time, now, cancellation);
    }

    /// <summary>Asks again what some places, people or devices have during a time.</summary>
    /// <returns>False if that brought news.</returns>
    public Task<bool> ConfirmAsync(HashSet<ResourceKey> holders, Window time, Moment now, CancellationToken cancellation)
    {
        var searches = _reader.PlanAt(now).Before(new MoveHolders(Mirror, Contract).WithRoles(holders), time).ToList();
        return IsUnchangedByAsync(() => _reader.AskAsync(searches, now, cancellation), now, cancellation);
    }

    /// <summary>Takes other patients out of what a write has read back. Reading does so by itself.</summary>
    public void Reduce(Moment now) => _reader.Reduce(now);

    public void Dispose()
    {
        _pager.Dispose();
        _backgroundPager.Dispose();
        Credentials.Dispose();
        _transport.Dispose();
    }

    // People and flags that are not due soon are left to reconciliations by design.
    private static bool IsMissed(Copy? before, Copy? after, DateTimeOffset? lastSurveyed) =>
        after is { IsDeleted: false, Fact: not (PatientFact or AlertFact or WardListFact) }
        && after.LastUpdated > (before?.LastUpdated ?? lastSurveyed);

    private List<(Copy? Before, Copy? After)> Adopt(Survey survey)
    {
        _reader.Adopt(survey.Coverage);
        _lastSurveyed = survey.Coverage.ServerNow;
        return Mirror.Merge(survey.Before, survey.After);
    }

    private async Task<bool> IsUnchangedByAsync(Func<Task> read, Moment now, CancellationToken cancellation)
    {
        var edition = Mirror.Edition;
        await ReadAsync(read, now, cancellation);
        return Mirror.Edition == edition;
    }

    private async Task ReadAsync(Func<Task> read, Moment now, CancellationToken cancellation)
    {
        try
        {
            await read();
            await _reader.CatchUpAsync(now, cancellation);
        }
        finally
        {
            _reader.Reduce(now);
        }
    }
}
