using System.Runtime.CompilerServices;
using Scsp.Admissions.Model;

namespace Scsp.Admissions.Searching;

/// <summary>
/// Counts what the patients who have posts use, and prices each change. It lets a capacity be exceeded at a penalty, since
/// the way from one full plan to a better one mostly leads through plans that are too full.
/// </summary>
internal sealed class PlanUsage
{
    private readonly Post[] _posts;
    private readonly BookableSession[] _sessions;
    private readonly int[][] _clashes;
    private readonly int _days;
    private readonly int _firstClash;
    private readonly int _firstSession;
    private readonly double _z;
    private readonly double _sessionCost;
    private readonly double _transferCost;
    private readonly Account[] _accounts;
    private readonly ListLength[] _lists;
    private readonly int[] _casesAtPost;
    private readonly int[] _postsOfSurgeonDay;

    /// <param name="settled">By case, the posts that will not change. What they alone exceed is not held against a plan.</param>
    public PlanUsage(PlanningModel model, int[] settled)
    {
        _posts = model.Posts;
        _sessions = model.Sessions;
        _clashes = model.Clashes;
        _days = model.Problem.Days;
        _firstClash = model.Rows.FirstClash * _days;
        _firstSession = model.Rows.Count * _days;
        _z = model.Z;
        _sessionCost = model.Problem.Aims.SessionUsed;
        _transferCost = model.Problem.Aims.Transfer;
        _accounts = [.. model.Rows.Open(), .. model.Sessions.Select(session => LedgerRows.Holding(session.Minutes))];
        _lists = new ListLength[model.Sessions.Length];
        _casesAtPost = new int[_posts.Length];
        _postsOfSurgeonDay = new int[_firstClash];
        foreach (var @case in model.Cases)
        {
            Add(@case, settled[@case.Index]);
        }

        foreach (ref var account in Accounts)
        {
            account.Capacity = Math.Max(account.Capacity, account.Used);
        }
    }

    /// <summary>Those of the rows, day by day, and then one for each session.</summary>
    public Span<Account> Accounts => _accounts;

    public ListLength ListOf(int session) => _lists[session];

    /// <returns>By how much the cost rose, leaving out the case's own cost for the day.</returns>
    public double Add(PlannedCase @case, int post) => post == Post.None ? 0 : Change(@case, post, 1, isKept: true);

    /// <inheritdoc cref="Add"/>
    public double Remove(PlannedCase @case, int post) => post == Post.None ? 0 : Change(@case, post, -1, isKept: true);

    /// <summary>What <see cref="Add"/> would return.</summary>
    public double Quote(PlannedCase @case, int post) => post == Post.None ? 0 : Change(@case, post, 1, isKept: false);

    /// <summary>
    /// Adds some minutes to a post's surgeon and session, and counts nothing else. It is a quick first look at a move, and
    /// must be taken back before anything else is done.
    /// </summary>
    /// <returns>By how much the cost rose.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sketch(int post, int minutes)
    {
        if (post == Post.None)
        {
            return 0;
        }

        var (day, session, surgeon) = _posts[post];
        ref var ofSurgeon = ref _accounts[(surgeon * _days) + day];
        ref var ofSession = ref _accounts[_firstSession + session];
        return ofSurgeon.Shift(minutes) + ofSession.Shift(minutes);
    }

    /// <summary>What is left of a post's session or of its surgeon's day, whichever is less.</summary>
    public int SpareMinutes(int post)
    {
        var (day, session, surgeon) = _posts[post];
        return Math.Min(_accounts[(surgeon * _days) + day].Spare, _accounts[_firstSession + session].Spare);
    }

    public bool Fits(PlannedCase @case, int post) => Overdrawn(@case, post) is null;

    /// <summary>The first row with no room for a case, or the count of rows if its session has none. Null if it fits.</summary>
    public int? Overdrawn(PlannedCase @case, int post)
    {
        var (day, session, surgeon) = _posts[post];
        var sessionAccount = _accounts[_firstSession + session];
        var needed = _lists[session].With(@case.Length).Needed(_z);
        if (needed > sessionAccount.Comfortable || @case.Length.Expected > _sessions[session].LongestGap)
        {
            return _firstSession / _days;
        }

        if (!HasRoom(new Draw(surgeon, @case.Length.Expected, Days: 1), day))
        {
            return surgeon;
        }

        if (_casesAtPost[post] == 0 && ClashesOf(post) > 0)
        {
            return (_firstClash / _days) + surgeon;
        }

        foreach (var draw in @case.Draws)
        {
            if (!HasRoom(draw, day))
            {
                return draw.Row;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Use(ref Account account, int used, bool isKept)
    {
        var before = account.Used;
        if (isKept)
        {
            account.Used = used;
        }

        return Math.Max(before, used) <= account.Comfortable ? 0 : account.CostOf(used) - account.CostOf(before);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Change(PlannedCase @case, int post, int sign, bool isKept)
    {
        var (day, session, surgeon) = _posts[post];
        var rise = 0.0;
        foreach (var draw in @case.Draws)
        {
            foreach (ref var account in AccountsOf(draw, day))
            {
                rise += Use(ref account, account.Used + (sign * draw.Amount), isKept);
            }
        }

        if (session != Post.None)
        {
            rise += ChangeList(@case, session, sign, isKept);
        }

        if (surgeon != Post.None)
        {
            var surgeonDay = (surgeon * _days) + day;
            ref var minutes = ref _accounts[surgeonDay];
            rise += Use(ref minutes, minutes.Used + (sign * @case.Length.Expected), isKept);
            var isFirstOrLast = _casesAtPost[post] == (sign > 0 ? 0 : 1);
            rise += isFirstOrLast ? ChangePosts(post, surgeonDay, sign, isKept) : 0;
            _casesAtPost[post] += isKept ? sign : 0;
        }

        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ChangeList(PlannedCase @case, int session, int sign, bool isKept)
    {
        ref var list = ref _lists[session];
        var changed = list.With(@case.Length, sign);
        var opening = list.Surgery == 0 || changed.Surgery == 0 ? sign * _sessionCost : 0;
        if (isKept)
        {
            list = changed;
        }

        return opening + Use(ref _accounts[_firstSession + session], changed.Needed(_z), isKept);
    }

    // A surgeon takes up a post, or gives one up.
    private double ChangePosts(int post, int surgeonDay, int sign, bool isKept)
    {
        var hasOthers = _postsOfSurgeonDay[surgeonDay] > (sign > 0 ? 0 : 1);
        _postsOfSurgeonDay[surgeonDay] += isKept ? sign : 0;
        if (!hasOthers)
        {
            return 0;
        }

        ref var clashes = ref _accounts[_firstClash + surgeonDay];
        return (sign * _transferCost) + Use(ref clashes, clashes.Used + (sign * ClashesOf(post)), isKept);
    }

    private int ClashesOf(int post)
    {
        var count = 0;
        foreach (var other in _clashes[post])
        {
            count += Math.Sign(_casesAtPost[other]);
        }

        return count;
    }

    private bool HasRoom(Draw draw, int day)
    {
        foreach (ref var account in AccountsOf(draw, day))
        {
            if (account.Used + draw.Amount > account.Capacity)
            {
                return false;
            }
        }

        return true;
    }

    private Span<Account> AccountsOf(Draw draw, int day) =>
        _accounts.AsSpan((draw.Row * _days) + day, Math.Min(draw.Days, _days - day));
}
