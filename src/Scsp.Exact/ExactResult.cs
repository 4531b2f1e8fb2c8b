using Scsp.Core.Model;

namespace Scsp.Exact;

/// <param name="Plan">
/// The best found, passed by the rule checker. It leaves out only cases that would fit nowhere even alone.
/// </param>
/// <param name="Value">The plan's objective, in minutes or patients.</param>
/// <param name="Bound">No plan does better than this.</param>
internal sealed record ExactResult(Plan Plan, double Value, double Bound)
{
    public bool IsOptimal => Math.Abs(Value - Bound) < 1e-9;
}
