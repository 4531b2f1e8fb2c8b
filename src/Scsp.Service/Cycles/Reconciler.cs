using Scsp.Fhir;
using Scsp.Service.Monitoring;

namespace Scsp.Service.Cycles;

/// <summary>Reconciles beside the cycles: the long reading holds no lock, and only its result is taken in by a cycle.</summary>
internal sealed class Reconciler(Ehr ehr, CycleRunner runner, CycleClock clock, ReconciliationHealth health) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Does nothing if one is under way, or if the last failed and it is too soon to try again.</summary>
    /// <exception cref="Core.ScspException">The EHR or the database failed.</exception>
    public async Task RunAsync(string trigger, CancellationToken cancellation)
    {
        if (health.UntilRetry > TimeSpan.Zero || !await _turn.WaitAsync(0, cancellation))
        {
            return;
        }

        try
        {
            await ReconcileAsync(trigger, cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task ReconcileAsync(string trigger, CancellationToken cancellation)
    {
        try
        {
            using var activity = Telemetry.Source.StartActivity("survey");
            var survey = await runner.BetweenCyclesAsync(() => ehr.BeginSurvey(clock.Now()), cancellation);
            await survey.ReadAsync(trustDeletions: false, cancellation);
            await runner.RunAsync(new CycleRequest(trigger) { Survey = survey }, cancellation);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            health.NoteFailure(failure);
            throw;
        }
    }
}
