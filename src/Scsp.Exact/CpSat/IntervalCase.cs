using Google.OrTools.Sat;
using Google.OrTools.Util;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Exact.Formulation;

namespace Scsp.Exact.CpSat;

/// <summary>One case's variables, each hinted with its value in the plan that the search starts from.</summary>
internal sealed class IntervalCase
{
    private readonly List<(BoolVar Overlaps, IEnumerable<TheatreId> Theatres)> _hours = [];

    public IntervalCase(CpModel model, DayProblem problem, CaseOptions options, Plan? start)
    {
        Options = options;
        Hint = start?.Of(options.Case.Id);
        var hinted = Hint is null ? options.Earliest : problem.MinuteOf(Hint.Start);
        Included = model.NewBoolVar("");
        Start = model.NewIntVar(options.Earliest, options.Latest, "");
        model.AddHint(Included, Hint is not null);
        model.AddHint(Start, hinted);
        model.Add(Included >= (options.IsOptional ? 0 : 1));
        if (problem.Objective is not (Objective.Utilisation or Objective.Overtime))
        {
            return;
        }

        Inside = model.NewIntVar(0, options.Held, "");
        HintedInside = Hint is null ? 0 : problem.Inside(options, Hint.Theatre, hinted);
        model.AddHint(Inside, HintedInside);
        List<IntVar> parts = [.. problem.HoursFor(options).Select(open => Within(model, problem, open))];
        model.Add(Inside == LinearExpr.Sum(parts));
    }

    public CaseOptions Options { get; }

    public Booking? Hint { get; }

    public BoolVar Included { get; }

    public IntVar Start { get; }

    /// <summary>Minutes held inside opening hours; null if the objective has no use for them.</summary>
    public IntVar? Inside { get; }

    public int HintedInside { get; }

    /// <summary>Ties opening hours to the theatres that have them, and keeps out of what is barred.</summary>
    public void Restrict(CpModel model, Dictionary<TheatreId, BoolVar> theatres, Dictionary<SurgeonId, BoolVar> surgeons)
    {
        foreach (var (overlaps, having) in _hours.Where(open => open.Theatres.Count() < theatres.Count))
        {
            model.Add(overlaps <= LinearExpr.Sum(having.Select(id => theatres[id])));
        }

        foreach (var (theatre, surgeon, (first, last)) in Options.Barred)
        {
            model
                .AddLinearExpressionInDomain(Start, new Domain(first, last).Complement())
                .OnlyEnforceIf([theatres[theatre], surgeons[surgeon]]);
        }
    }

    /// <summary>If the case takes something, it starts when that allows.</summary>
    public void Restrict(CpModel model, Starts starts, BoolVar taken) =>
        model
            .AddLinearExpressionInDomain(
                Start,
                Domain.FromFlatIntervals([.. starts.Runs.SelectMany(run => new long[] { run.First, run.Last })])
            )
            .OnlyEnforceIf(taken);

    // Both objectives want this as large as can be, so upper limits define it: it is the overlap, or else zero.
    private IntVar Within(CpModel model, DayProblem problem, IGrouping<Window, TheatreId> open)
    {
        var opens = problem.MinuteOf(open.Key.Start);
        var closes = problem.MinuteOf(open.Key.End);
        var overlaps = model.NewBoolVar("");
        var inside = model.NewIntVar(0, Math.Min(Options.Held, open.Key.Minutes), "");
        model.Add(inside <= Start + Options.Tail - opens).OnlyEnforceIf(overlaps);
        model.Add(inside <= closes - Start + Options.Case.Setup).OnlyEnforceIf(overlaps);
        model.Add(inside <= Math.Clamp(closes - Options.Earliest + Options.Case.Setup, 0, Options.Held) * overlaps);
        model.AddImplication(overlaps, Included);

        var isHinted = Hint is not null && open.Contains(Hint.Theatre);
        var hinted = isHinted ? Options.Case.HeldFrom(Hint!.Start).MinutesShared(open.Key) : 0;
        model.AddHint(inside, hinted);
        model.AddHint(overlaps, hinted > 0);
        _hours.Add((overlaps, open));
        return inside;
    }
}
