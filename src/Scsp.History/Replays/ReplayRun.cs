using Scsp.Core.Decisions;

namespace Scsp.History.Replays;

/// <summary>The log's days as they really went, as the control played them, or as a policy did.</summary>
/// <param name="Name"><see cref="Logged"/>, <see cref="Control"/> or one of <see cref="Policies.Names"/>.</param>
internal sealed record ReplayRun(string Name, IReadOnlyList<MeasuredCase> Cases)
{
    public const string Logged = "logged";
    public const string Control = "unchanged";

    public bool IsPolicy => Name is not (Logged or Control);

    /// <summary>What it does, for a reader who does not know the policies.</summary>
    public string Title =>
        Name switch
        {
            Logged => "What really happened",
            Control => "No rescheduling",
            "balanced" => "Optimise, with few changes",
            "fast-access" => "Optimise, emergencies first",
            "UC" => "Simple rules, at every event",
            "UA" => "Simple rules, at larger events",
            "UP1" => "Simple rules, every 15 min",
            "UP2" => "Simple rules, every 30 min",
            "UP3" => "Simple rules, every 15 min by day",
            "UP4" => "Simple rules, every 30 min by day",
            _ => Name,
        };

    /// <summary>The most minutes by which any one emergency started later than under the control.</summary>
    public int LongestEmergencyDelay =>
        Cases.Where(@case => @case.IsEmergency).Select(@case => @case.MinutesAfterControl).DefaultIfEmpty().Max();

    public bool Shows(ReplayMeasure measure) => Name != Logged || !measure.IsOfPlans;

    public double Total(ReplayMeasure measure) => Cases.Sum(measure.Of);

    /// <summary>In order of date. A case counts on the day on which it was really done, wherever a policy put it.</summary>
    public List<double> ByDay(ReplayMeasure measure) =>
        [.. Cases.GroupBy(@case => @case.Played.Source.Date).Select(day => day.Sum(measure.Of))];
}
