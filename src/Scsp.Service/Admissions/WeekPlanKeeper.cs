using System.Threading.Channels;
using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Service.Cycles;
using Scsp.Storage.Database;

namespace Scsp.Service.Admissions;

/// <summary>Keeps the stored plan of the weeks ahead fresh, beside the cycles, and knows how that has been going.</summary>
internal sealed class WeekPlanKeeper(
    Ehr cycles,
    ScspDatabase database,
    WeekPlanStore store,
    PlanningSettings settings,
    HospitalClock clock
) : ICycleListener, IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Channel<bool> _calls = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    private HospitalView? _lastSeen;
    private long? _lastEnded;
    private volatile bool _isAsked;
    private volatile bool _hasGap;

    public bool IsPlanning => _isAsked || _turn.CurrentCount == 0;

    /// <summary>Why the last attempt failed; null if it did not.</summary>
    public string? Failure { get; private set; }

    private Moment Now => Moment.Floor(clock.Time.GetUtcNow());

    /// <summary>Has a plan made as soon as can be.</summary>
    public void Ask()
    {
        _isAsked = true;
        _calls.Writer.TryWrite(true);
    }

    /// <exception cref="ScspException">The EHR or the database failed. The last plan stays.</exception>
    public async Task<WeekPlan> PlanAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        _isAsked = _hasGap = false;
        try
        {
            using var ehr = new Ehr(cycles.Contract, TimeProvider.System, writes: false, givesWayTo: cycles.RightOfWay);
            var plan = await WeekPlanner.ReadAndPlanAsync(ehr, database, settings, Now, cancellation);
            await store.SaveAsync(plan, cancellation);
            Failure = null;
            return plan;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            Failure = failure is ScspException ? failure.Message : "Planning failed. The service's log says why.";
            throw;
        }
        finally
        {
            _lastEnded = TimeProvider.System.GetTimestamp();
            _turn.Release();
        }
    }

    /// <summary>
    /// Waits until a plan is due: a person has asked, a gap has opened, or the first cycle finds none that is fresh.
    /// </summary>
    public async Task UntilDueAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var rested = _lastEnded is { } ended ? TimeProvider.System.GetElapsedTime(ended) : TimeSpan.MaxValue;
            var rest = TimeSpan.FromMinutes(settings.ReplanMinutes);
            if (_isAsked || (_hasGap && rested >= rest) || await IsFirstOwedAsync(cancellation))
            {
                return;
            }

            using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timer.CancelAfter(_hasGap && rested < rest ? rest - rested : Timeout.InfiniteTimeSpan);
            await ((Task)_calls.Reader.ReadAsync(timer.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public void Completed(CycleReport report)
    {
        var before = _lastSeen;
        _lastSeen = report.After;
        if (before != report.After && (before is null || HasLostBooking(before, report.After)))
        {
            _hasGap |= before is not null;
            _calls.Writer.TryWrite(true);
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task<bool> IsFirstOwedAsync(CancellationToken cancellation) =>
        _lastSeen is not null && _lastEnded is null && !(Now - (await store.FindAsync(cancellation))?.MadeAt < Conventions.Day);

    // Only a gap that is far enough off can be offered to another patient.
    private bool HasLostBooking(HospitalView before, HospitalView after)
    {
        var days = new PlanningDays(cycles.Contract.Calendar, after.Snapshot.Now, settings.Weeks);
        var offerable = new Window(days.SpanOf(settings.NoticeDays).Start, days.Ahead.End);
        return HeldIn(before).Except(HeldIn(after)).Any();

        IEnumerable<(string Booking, Moment Start)> HeldIn(HospitalView view) =>
            from booked in view.Bookings
            where booked.Appointment.HoldsTime && offerable.Contains(booked.Booking.Start)
            select (booked.Booking.Id, booked.Booking.Start);
    }
}
