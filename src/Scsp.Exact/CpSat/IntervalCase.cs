using Google.OrTools.Sat;
using Google.OrTools.Util;
using Scsp.Core.Model;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>One case's variables, each hinted with its value in the plan that the search starts from.</summary>
internal sealed class IntervalCase
{
    public IntervalCase(CpModel model, Problem problem, Job job, Plan? start)
    {
        (Job, Hint) = (job, start?.Of(job.Case.Id));
        var hinted = Hint is null ? job.Earliest : problem.MinuteOf(Hint.Start);
        (Included, Start) = (model.NewBoolVar(""), model.NewIntVar(job.Earliest, job.Latest, ""));
        model.AddHint(Included, Hint is not null);
        model.AddHint(Start, hinted);
        model.Add(Included >= (job.IsOptional ? 0 : 1));
        if (problem.Objective is not (Objective.Utilisation or Objective.Overtime))
        {
            return;
        }

        // Both objectives want this as large as can be, so upper limits define it: it is the overlap, or else zero.
        var (overlaps, open) = (model.NewBoolVar(""), problem.OpenMinutes);
        Inside = model.NewIntVar(0, Math.Min(job.Held, open), "");
        HintedInside = Hint is null ? 0 : problem.Inside(job, hinted);
        model.Add(Inside <= Start + job.Tail).OnlyEnforceIf(overlaps);
        model.Add(Inside <= open - Start + job.Case.Setup).OnlyEnforceIf(overlaps);
        model.Add(Inside <= Math.Clamp(open - job.Earliest + job.Case.Setup, 0, job.Held) * overlaps);
        model.AddImplication(overlaps, Included);
        model.AddHint(Inside, HintedInside);
        model.AddHint(overlaps, HintedInside > 0);
    }

    public Job Job { get; }

    public Booking? Hint { get; }

    public BoolVar Included { get; }

    public IntVar Start { get; }

    /// <summary>Minutes held inside opening hours; null if the objective has no use for them.</summary>
    public IntVar? Inside { get; }

    public int HintedInside { get; }

    /// <summary>If the case takes something, it starts when that allows.</summary>
    public void Restrict(CpModel model, Starts starts, BoolVar taken) =>
        model
            .AddLinearExpressionInDomain(
                Start,
                Domain.FromFlatIntervals([.. starts.Runs.SelectMany(run => new long[] { run.First, run.Last })])
            )
            .OnlyEnforceIf(taken);
}
