using Scsp.Core.Durations;
using Scsp.Core.Time;
using Scsp.Records.Settings;

namespace Scsp.Records.Learning;

/// <summary>A case that finished lately.</summary>
/// <param name="Ended">As <see cref="Moment.Minutes"/>.</param>
internal sealed record Lesson(int Ended, int Minutes, CaseTraits Traits)
{
    public PastCase ToPastCase() =>
        new(Traits, Minutes, PastCase.WeekOf(DateOnly.FromDateTime(new Moment(Ended).ToDateTimeOffset().Date)));
}

/// <summary>
/// What the service has learned of durations. Recent cases are read afresh from the mirror at each look, so that a corrected
/// chart
/// corrects its lesson, and none needs an id to be counted once. Older ones are filed in the history for good.
/// </summary>
internal sealed class DurationLearning
{
    /// <summary>How long a chart may still be corrected. The mirror keeps a case for somewhat longer.</summary>
    private const int OpenMinutes = Conventions.LookBack * 3 / 4;

    /// <summary>The estimator is made again once one case in this many is new to it: at every case, to begin with.</summary>
    private const int RefitShare = 100;

    /// <summary>
    /// With more cases than this, a refit would hold up a cycle, so the old estimator serves until the new one is ready.
    /// </summary>
    private const int QuickFit = 1000;

    private DurationEstimator? _estimator;
    private Task<DurationEstimator>? _fitting;

    /// <summary>The recent cases in the latest fit; null if the history has changed since.</summary>
    private HashSet<Lesson>? _fitted;

    /// <summary>By Appointment id.</summary>
    public SortedDictionary<string, LengthNote> Notes { get; private set; } = [];

    /// <summary>The cases that are filed for good. It changes once a day, and at an import.</summary>
    public CaseHistory History { get; private set; } = new([]);

    public RecentLessons Recent { get; private set; } = new(null, []);

    /// <summary>Takes up what any worker, or an import, last stored.</summary>
    public void Restore(CaseHistory history, RecentLessons recent, SortedDictionary<string, LengthNote> notes)
    {
        _fitted = ReferenceEquals(history, History) ? _fitted : null;
        History = history;
        Recent = recent;
        Notes = notes;
    }

    /// <param name="charted">Every finished case in the mirror.</param>
    public DurationEstimator Learn(IEnumerable<Lesson> charted, Moment now)
    {
        var closed = (now - OpenMinutes).Minutes;
        var from = Recent is { FiledUntil: null, Lessons: [] }
            ? int.MinValue
            : Math.Max(closed, Recent.FiledUntil ?? int.MinValue);
        List<Lesson> lessons =
        [
            .. Recent.Lessons.Where(lesson => lesson.Ended < from),
            .. charted.Where(lesson => lesson.Ended >= from).OrderBy(lesson => lesson.Ended),
        ];
        Recent = Recent with { Lessons = lessons };
        if (lessons is [var oldest, ..] && oldest.Ended < closed - Conventions.Day)
        {
            var filed = new CaseHistory([
                .. History.Cases,
                .. lessons.Where(lesson => lesson.Ended < closed).Select(lesson => lesson.ToPastCase()),
            ]);
            History = filed;
            Recent = new(closed, lessons.FindAll(lesson => lesson.Ended >= closed));
            _fitted = null;
        }
        else if (_fitted is not null && ChangedSince(_fitted, lessons) > History.Cases.Count / RefitShare)
        {
            _fitted = null;
        }

        return Estimator();
    }

    private static int ChangedSince<T>(IEnumerable<T> fitted, IEnumerable<T> lessons) =>
        lessons.Except(fitted).Count() + fitted.Except(lessons).Count();

    private DurationEstimator Estimator()
    {
        if (_fitting is { IsCompleted: true } done)
        {
            _fitting = null;
            _estimator = done.GetAwaiter().GetResult();
        }

        if (_fitted is null && _fitting is null)
        {
            List<PastCase> cases = [.. History.Cases, .. Recent.Lessons.Select(lesson => lesson.ToPastCase())];
            (_estimator, _fitting) =
                _estimator is null || cases.Count <= QuickFit
                    ? (new DurationEstimator(cases), null)
                    : (_estimator, Task.Run(() => new DurationEstimator(cases)));
            _fitted = [.. Recent.Lessons];
        }

        return _estimator!;
    }

}

/// <param name="FiledUntil">Cases that ended before this minute are in the history.</param>
/// <param name="Lessons">Oldest first.</param>
internal sealed record RecentLessons(int? FiledUntil, List<Lesson> Lessons);
