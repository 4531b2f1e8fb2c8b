namespace Scsp.Admissions.Searching;

/// <summary>The posts that still have room for a case once promises are kept, by day.</summary>
internal sealed class Choices
{
    private readonly int[] _firstOfDay;

    public Choices(PlannedCase @case, PlanningModel model, PlanUsage settled)
    {
        Case = @case;
        Posts = Array.FindAll(@case.Posts, post => settled.Fits(@case, post));
        _firstOfDay = new int[model.Problem.Days + 1];
        foreach (var post in Posts)
        {
            _firstOfDay[model.Posts[post].Day + 1]++;
        }

        Days = [.. Enumerable.Range(0, model.Problem.Days).Where(day => _firstOfDay[day + 1] > 0)];
        for (var day = 1; day < _firstOfDay.Length; day++)
        {
            _firstOfDay[day] += _firstOfDay[day - 1];
        }
    }

    public PlannedCase Case { get; }

    public int[] Posts { get; }

    /// <summary>The days that have any of the posts, in order.</summary>
    public int[] Days { get; }

    public ReadOnlySpan<int> On(int day) => Posts.AsSpan(_firstOfDay[day], _firstOfDay[day + 1] - _firstOfDay[day]);
}
