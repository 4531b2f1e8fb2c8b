namespace Scsp.Admissions.Searching;

/// <summary>The plan that one search is working on. A patient is an index among the choices that it was made with.</summary>
internal sealed class Allocation
{
    /// <summary>The steps of a move after so many are dropped. What is left is still a move.</summary>
    private const int LongestMove = 64;

    private readonly Post[] _posts;
    private readonly PlannedCase[] _cases;
    private readonly int _days;
    private readonly int[] _minutes;
    private readonly int[] _postOf;
    private readonly List<int>[] _inSession;
    private readonly List<int>[] _onDay;
    private readonly int[] _placeOnDay;
    private readonly List<int>?[] _withSurgeon;
    private readonly (int Patient, int Post)[] _move = new (int, int)[LongestMove];
    private int _steps;

    public Allocation(PlanningModel model, int[] settled, Choices[] choices)
    {
        _posts = model.Posts;
        _cases = Array.ConvertAll(choices, each => each.Case);
        _days = model.Problem.Days;
        _minutes = Array.ConvertAll(_cases, @case => @case.Length.Expected);
        _postOf = Array.ConvertAll(choices, _ => Post.None);
        _inSession = Array.ConvertAll(model.Sessions, _ => new List<int>());
        _onDay = [.. Enumerable.Range(0, _days).Select(_ => new List<int>())];
        _placeOnDay = new int[choices.Length];
        _withSurgeon = new List<int>?[model.Rows.Surgeons.Length * _days];
        Usage = new PlanUsage(model, settled);
        Cost = _cases.Sum(@case => @case.WaitingCost);
    }

    public PlanUsage Usage { get; }

    /// <summary>By patient.</summary>
    public ReadOnlySpan<int> Posts => _postOf;

    /// <summary>With penalties and eagerness, so it is the plan's true cost only if it has had neither.</summary>
    public double Cost { get; private set; }

    /// <summary>The share of each patient's worth that the search adds, for now, to the cost of leaving them waiting.</summary>
    public double Eagerness { get; set; }

    public List<int> InSession(int session) => _inSession[session];

    public List<int> OnDay(int day) => _onDay[day];

    /// <summary>The patients whom a post's surgeon has that day, in any session.</summary>
    public List<int> WithSurgeonOf(int post) => _withSurgeon[(_posts[post].Surgeon * _days) + _posts[post].Day] ??= [];

    public double OwnCost(int patient, int post) =>
        post == Post.None
            ? _cases[patient].WaitingCost + (Eagerness * _cases[patient].Worth)
            : _cases[patient].DayCosts[_posts[post].Day];

    /// <summary>Adds a step to the move that will be tried next. A move names a patient once at most.</summary>
    public void Propose(int patient, int post)
    {
        if (_steps < LongestMove)
        {
            _move[_steps++] = (patient, post);
        }
    }

    /// <summary>Makes the move that was proposed, unless it raises the cost by more than a tolerance.</summary>
    /// <param name="benefitOfDoubt">What the move is hoped to gain in ways that a first look at it leaves out.</param>
    public void Try(double tolerance, double benefitOfDoubt)
    {
        var move = _move.AsSpan(0, _steps);
        _steps = 0;
        if (!move.IsEmpty && RoughRise(move) <= tolerance + benefitOfDoubt)
        {
            Make(move, tolerance);
        }
    }

    public void Give(int patient, int post) => Make([(patient, post)], double.PositiveInfinity);

    // Most moves fail on the patients' own costs or on minutes alone, which are quick to count.
    private double RoughRise(ReadOnlySpan<(int Patient, int Post)> move)
    {
        var rise = 0.0;
        foreach (var (patient, post) in move)
        {
            var from = _postOf[patient];
            var minutes = _minutes[patient];
            rise +=
                OwnCost(patient, post) - OwnCost(patient, from) + Usage.Sketch(from, -minutes) + Usage.Sketch(post, minutes);
        }

        foreach (var (patient, post) in move)
        {
            Usage.Sketch(_postOf[patient], _minutes[patient]);
            Usage.Sketch(post, -_minutes[patient]);
        }

        return rise;
    }

    private void Make(ReadOnlySpan<(int Patient, int Post)> move, double tolerance)
    {
        var rise = 0.0;
        foreach (var (patient, post) in move)
        {
            var from = _postOf[patient];
            rise += OwnCost(patient, post) - OwnCost(patient, from) + Usage.Remove(_cases[patient], from);
        }

        // Adding a case never lowers the cost, so most moves are given up before all of their steps are made.
        var made = 0;
        for (; made < move.Length - 1 && rise <= tolerance; made++)
        {
            rise += Usage.Add(_cases[move[made].Patient], move[made].Post);
        }

        var last = move[^1];
        rise += rise <= tolerance ? Usage.Quote(_cases[last.Patient], last.Post) : 0;
        if (rise > tolerance)
        {
            Undo(move, made);
            return;
        }

        Usage.Add(_cases[last.Patient], last.Post);
        Cost += rise;
        foreach (var (patient, post) in move)
        {
            File(patient, post);
        }
    }

    private void Undo(ReadOnlySpan<(int Patient, int Post)> move, int made)
    {
        foreach (var (patient, post) in move[..made])
        {
            Usage.Remove(_cases[patient], post);
        }

        foreach (var (patient, _) in move)
        {
            Usage.Add(_cases[patient], _postOf[patient]);
        }
    }

    private void File(int patient, int post)
    {
        var from = _postOf[patient];
        _postOf[patient] = post;
        if (from != Post.None)
        {
            InSession(_posts[from].Session).Remove(patient);
            LeaveDay(patient, OnDay(_posts[from].Day));
            WithSurgeonOf(from).Remove(patient);
        }

        if (post != Post.None)
        {
            InSession(_posts[post].Session).Add(patient);
            _placeOnDay[patient] = OnDay(_posts[post].Day).Count;
            OnDay(_posts[post].Day).Add(patient);
            WithSurgeonOf(post).Add(patient);
        }
    }

    // A day has too many patients to look through, so the last takes the place of the one who leaves.
    private void LeaveDay(int patient, List<int> day)
    {
        day[_placeOnDay[patient]] = day[^1];
        _placeOnDay[day[^1]] = _placeOnDay[patient];
        day.RemoveAt(day.Count - 1);
    }
}
