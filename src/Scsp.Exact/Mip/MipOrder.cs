using Google.OrTools.LinearSolver;

namespace Scsp.Exact.Mip;

/// <summary>The paper's U: binaries that are 1 only if one start is at least a gap after another. Each is made once.</summary>
internal sealed class MipOrder(Solver solver)
{
    private readonly Dictionary<(Variable First, Variable Second, int Gap), Variable> _known = [];

    public Variable Before(Variable first, Variable second, int gap)
    {
        var key = (first, second, gap);
        if (!_known.TryGetValue(key, out var before))
        {
            _known[key] = before = solver.MakeBoolVar("");
            var bigM = Math.Max(0, first.Ub() + gap - second.Lb());
            solver.Add(second >= first + gap - (bigM * (1 - before)));
        }

        return before;
    }
}
