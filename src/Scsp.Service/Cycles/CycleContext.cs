using Scsp.Service.Publishing;
using Scsp.Storage.Locking;

namespace Scsp.Service.Cycles;

/// <summary>What carries over between the attempts of one cycle.</summary>
internal sealed record CycleContext(ILease Lease, CycleRequest Request)
{
    private long _began;

    /// <summary>Counted from 1.</summary>
    public int Attempt { get; private set; }

    /// <summary>How long ago this attempt began to read.</summary>
    public TimeSpan Age => TimeProvider.System.GetElapsedTime(_began);

    public List<string> Refusals { get; } = [];

    public LandedChanges Landed { get; } = new();

    public int Written { get; set; }

    public string LastInterruption { get; set; } = "the EHR kept showing surgery that we had not known of";

    public void BeginAttempt() => (Attempt, _began) = (Attempt + 1, TimeProvider.System.GetTimestamp());
}
