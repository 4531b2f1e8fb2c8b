using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Reading;
using Scsp.Storage;
using Scsp.Storage.Decisions;
using Scsp.Storage.Locking;
using Scsp.Worker.Approval;
using Scsp.Worker.Control;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Cycles;

/// <summary>One turn of the service: read the news, decide, write. It is the only thing that changes bookings.</summary>
internal sealed class Cycle : IDisposable
{
    private const int MaxAttempts = 8;
    private const int MostSkewMinutes = 15;

    private readonly ScspSettings _settings;
    private readonly TimeProvider _clock;
    private readonly CycleState _state;
    private readonly Publisher _publisher;
    private readonly Approvals _approvals;
    private readonly Desk _desk;
    private (CycleReport Report, long Edition)? _settled;

    /// <param name="clock">The hospital's time, which a demo or <c>--now</c> may set. Time-outs always use real time.</param>
    public Cycle(ScspSettings settings, TimeProvider clock)
    {
        (_settings, _clock) = (settings, clock);
        Ehr = new Ehr(settings.Terms, TimeProvider.System, writes: settings.Service.Mode != Mode.Advise);
        Log = new DecisionLog(settings.Database);
        _state = new CycleState(Ehr, new StateStore(settings.Database));
        _publisher = new Publisher(Ehr, _state, Log, settings.Service);
        _approvals = new Approvals(Ehr, _state, Log, _publisher, settings);
        _desk = new Desk(Ehr, _state, Log, _publisher, _approvals, settings, clock);
    }

    public Ehr Ehr { get; }

    public DecisionLog Log { get; }

    /// <summary>Who has paused automatic writing, as of this worker's last turn, whether or not that reached the EHR.</summary>
    public Pause? Pause => _settings.Service.Mode == Mode.Automatic ? _state.Standing.Pause : null;

    /// <summary>Waits its turn among all workers. Within one, the caller must not overlap calls.</summary>
    /// <exception cref="Core.ScspException">The EHR or the database failed. Nothing is lost: the next cycle carries on.</exception>
    public async Task<CycleReport> RunAsync(CycleRequest request, CancellationToken cancellation)
    {
        await using var lease = await _settings.Database.LockAsync(cancellation);
        try
        {
            _settled = await _state.LoadAsync(cancellation) || request.Errand is not null ? null : _settled;
            if (request.ReleasedBy is { } administrator)
            {
                await Log.AuditAsync(_clock.GetUtcNow(), administrator, "Released the brake", null, cancellation);
            }

            await _desk.AttendWithoutEhrAsync(request.Errand, cancellation);
            var report = await ConvergeAsync(request, lease, cancellation);
            await _state.SaveAsync(null, cancellation);
            return report;
        }
        catch (EhrException)
        {
            _settled = null;
            await _state.SaveAsync(null, cancellation);
            throw;
        }
        catch
        {
            _state.Abandon();
            throw;
        }
    }

    public void Dispose() => Ehr.Dispose();

    private async Task<CycleReport> ConvergeAsync(CycleRequest request, ILease lease, CancellationToken cancellation)
    {
        var turn = new Turn(lease, request);
        for (var attempt = 1; attempt <= MaxAttempts; attempt++)
        {
            // The time is taken before reading, so that what we know is never older than "now".
            var now = Now();
            turn.Began = TimeProvider.System.GetTimestamp();
            await ReadAsync(request.Reconcile && attempt == 1, request, now, cancellation);
            if (
                request is { Force: false, Reconcile: false }
                && _settled is var (same, edition)
                && edition == Ehr.Mirror.Edition
                && same.View.Snapshot.Now == now
            )
            {
                return same with { IsNews = false };
            }

            _settled = null;
            await _publisher.EmptyOutboxAsync(lease, cancellation);
            var view = Ehr.Look(_state.Ledger, now);
            if (request.Errand is { Answer: null } errand)
            {
                await _desk.AttendAsync(errand, view, turn, cancellation);
                continue;
            }

            var seen = Ehr.Mirror.Edition;
            if (
                await (
                    _approvals.AreNeeded ? _approvals.OfferAsync(view, turn, cancellation) : ReviseAsync(view, turn, cancellation)
                ) is
                { } report
            )
            {
                _settled = (report, seen);
                return report;
            }
        }

        throw new EhrException(
            $"No revision could be written in {MaxAttempts} attempts: {turn.LastInterruption}. The next cycle will plan again."
        );
    }

    /// <returns>Null if there was news on the way, and the cycle must plan again.</returns>
    private async Task<CycleReport?> ReviseAsync(HospitalView view, Turn turn, CancellationToken cancellation)
    {
        await _approvals.WithdrawAsync(cancellation);
        var inputs = new DecisionInputs(view.Snapshot, _state.Memory, _settings.Engine.Settings, turn.Request.Force);
        var decision = Telemetry.Trace("decide", () => _settings.Engine.Decide(inputs.Snapshot, inputs.Memory, inputs.Force));
        return await Ehr.ConfirmAsync(decision, view.Snapshot, cancellation)
            ? await _publisher.PublishAsync(view, inputs, decision, turn, cancellation)
            : null;
    }

    // Workers whose clocks differ would undo each other's revisions, so one that is a little behind keeps to the last update's time.
    private Moment Now()
    {
        var now = Moment.Floor(_clock.GetUtcNow());
        return _state.Memory.LastUpdate is { } last && last - now is > 0 and <= MostSkewMinutes ? last : now;
    }

    private async Task ReadAsync(bool reconcile, CycleRequest request, Moment now, CancellationToken cancellation)
    {
        using var activity = Telemetry.Source.StartActivity("read");
        if (reconcile || !Ehr.CanPoll(_state.Cursors))
        {
            var doubt = await Ehr.ReconcileAsync(
                _state.Cursors,
                now,
                trustDeletions: request.ReleasedBy is not null,
                cancellation
            );
            _state.Standing = _state.Standing with { Doubt = doubt };
        }
        else
        {
            await Ehr.PollAsync(_state.Cursors, cancellation);
        }
    }
}

/// <summary>What carries over between the attempts of one cycle.</summary>
internal sealed record Turn(ILease Lease, CycleRequest Request)
{
    public List<string> Refusals { get; } = [];

    public int Written { get; set; }

    /// <summary>The timestamp at which this attempt began to read.</summary>
    public long Began { get; set; }

    public string LastInterruption { get; set; } = "the EHR kept showing surgery that we had not known of";
}
