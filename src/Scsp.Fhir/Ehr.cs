using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Access;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;
using Scsp.Records.Learning;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Fhir;

/// <summary>The EHR as a cycle uses it: catch up, look, write.</summary>
internal sealed class Ehr : IDisposable
{
    private readonly Transport _transport;
    private readonly DirectReader _direct;
    private readonly PatientReader _patients;
    private readonly Poller _poller;
    private readonly Reconciler _reconciler;

    /// <param name="writes">Whether to ask for the right to write.</param>
    public Ehr(FhirContract contract, TimeProvider time, bool writes)
    {
        (Contract, Mirror, _transport) = (contract, new Mirror(contract), new Transport(contract.Fhir, time));
        var dialect = new Dialect();
        Credentials = new Credentials(contract, _transport, dialect, time, writes);
        Server = new FhirServer(contract, _transport, Credentials, dialect);
        _direct = new DirectReader(Server, Mirror);
        _patients = new PatientReader(Server, Mirror, contract);
        _poller = new Poller(Server, Mirror, contract);
        _reconciler = new Reconciler(Server, Mirror, _direct, contract);
        Writer = new RevisionWriter(Server, Mirror, _direct, contract);
    }

    public FhirContract Contract { get; }

    public Mirror Mirror { get; }

    public DurationLearning Learning { get; } = new();

    public Credentials Credentials { get; }

    public FhirServer Server { get; }

    public RevisionWriter Writer { get; }

    public bool CanPoll(Dictionary<string, Cursor> cursors) => Contract.PolledTypes.All(cursors.ContainsKey);

    public async Task PollAsync(Dictionary<string, Cursor> cursors, CancellationToken cancellation)
    {
        await _poller.PollAsync(cursors, cancellation);
        await _direct.FollowReferencesAsync(cancellation);
        await _patients.ReadAsync(cancellation);
    }

    /// <inheritdoc cref="Reconciler.ReconcileAsync"/>
    public async Task<string?> ReconcileAsync(
        Dictionary<string, Cursor> cursors,
        Moment now,
        bool trustDeletions,
        CancellationToken cancellation
    )
    {
        var doubt = await _reconciler.ReconcileAsync(cursors, now, trustDeletions, cancellation);
        await _direct.FollowReferencesAsync(cancellation);
        await _patients.ReadAsync(cancellation);
        return doubt;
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
        var view = ViewBuilder.Build(Mirror.Facts, Contract, notes, Learning, now);
        return view with { SetAside = [.. view.SetAside, .. heldAsLastSeen] };
    }

    /// <summary>Makes sure that the old orders which a decision would book for the first time have not been booked or done before.</summary>
    /// <returns>False if that brought news, so that the decision must be made again.</returns>
    public async Task<bool> ConfirmAsync(Decision decision, Snapshot snapshot, CancellationToken cancellation)
    {
        var unbooked = snapshot
            .Cases.Concat(decision.Changes.Select(change => snapshot.Find(change.After.Case)!))
            .Where(@case => snapshot.Published.Of(@case.Id) is null && @case.Listed < snapshot.Now - Conventions.Day);
        var edition = Mirror.Edition;
        await _direct.ReadHistoriesAsync(
            unbooked.Select(@case => new ResourceKey("ServiceRequest", @case.Id.Value)),
            cancellation
        );
        return Mirror.Edition == edition;
    }

    public void Dispose()
    {
        Credentials.Dispose();
        _transport.Dispose();
    }
}
