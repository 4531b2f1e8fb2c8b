using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.History.Replays;

/// <summary>
/// One run through a log's days, in sequence. Staff follow the plan, and each case has its real length and its real delay.
/// The control is this same run with no engine, so that nothing but a policy's changes can set the two apart.
/// </summary>
/// <param name="engine">Null for the control.</param>
internal sealed class Playthrough(LoggedHospital logged, Engine? engine)
{
    private const int Day = 24 * 60;

    /// <summary>A case that has found no place so long after its real start is left untreated.</summary>
    private const int MostMinutesPutOff = 7 * Day;

    private readonly List<PlayedCase> _waiting = [];
    private readonly List<PlayedCase> _begun = [];
    private readonly FreeTimes _free = new();
    private EngineMemory _memory = EngineMemory.None;
    private Moment _now = Moment.DistantPast;

    private HospitalCalendar Calendar => logged.Hospital.Calendar;

    /// <param name="reached">Told of each moment that the run comes to.</param>
    /// <returns>In the order of <see cref="LoggedHospital.Cases"/>.</returns>
    public List<PlayedCase> Run(Action<Moment> reached)
    {
        var all = logged.Cases.Select(@case => new PlayedCase(@case)).ToList();
        var unknown = new Queue<PlayedCase>(all.OrderBy(@case => @case.Source.KnownFrom));
        while (unknown.Count + _waiting.Count > 0)
        {
            var nextKnown = unknown.TryPeek(out var next) ? next.Source.KnownFrom : Moment.DistantFuture;
            _now = Moment.Min(nextKnown, NextEvent());
            reached(_now);
            while (unknown.TryPeek(out next) && next.Source.KnownFrom <= _now)
            {
                Admit(unknown.Dequeue());
            }

            CarryOver();
            Replan();
            BeginWhatIsDue();
            BeginWhatCannotWait();
        }

        return all;
    }

    private void Admit(PlayedCase @case)
    {
        var isForPolicyToPlace = engine is not null && @case.Case is { Kind: CaseKind.NonElective, Pinned: false };
        @case.Book(isForPolicyToPlace ? null : @case.Source.Booking);
        _waiting.Add(@case);
    }

    /// <summary>An elective that its own day had no room for joins the next day's lists.</summary>
    private void CarryOver()
    {
        _waiting.RemoveAll(@case => _now - @case.Source.LoggedStart > MostMinutesPutOff);
        foreach (var @case in _waiting.Where(@case => @case.Booking is null && @case.Case.Allowed.End <= _now))
        {
            @case.Case = @case.Case with { Allowed = new Window(_now, _now + Day) };
        }
    }

    private void Replan()
    {
        var lastSeen = Moment.Max(_memory.LastUpdate ?? _now, _now - Day);
        _begun.RemoveAll(@case => @case.End <= lastSeen && @case.End + @case.Case.Cleanup <= _now);
        if (engine is null || _waiting.Count == 0)
        {
            return;
        }

        var decision = engine.Decide(TakeSnapshot(), _memory);
        _memory = decision.Memory;
        _waiting.ForEach(@case => @case.Book(decision.Plan.Of(@case.Case.Id)));
    }

    private Snapshot TakeSnapshot() =>
        new()
        {
            Now = _now,
            Hospital = logged.Hospital,
            Cases = _waiting.ConvertAll(@case => @case.Case),
            Published = new Plan([.. _waiting.Select(@case => @case.Booking).OfType<Booking>()]),
            Surgeries = _begun.ConvertAll(@case => @case.AsSeenAt(_now)),
            Commitments = [.. UnstaffedHours()],
            BookedGaps = [.. _waiting.Select(@case => @case.Source.TightGap).OfType<BookedGap>()],
        };

    private IEnumerable<Commitment> UnstaffedHours() =>
        from ahead in Enumerable.Range(0, 3)
        let day = Calendar.Day(Calendar.DateOf(_now).AddDays(ahead))
        from theatre in logged.Hospital.Theatres
        where day.Open.End > _now && !logged.IsStaffed(theatre.Id, day.Date)
        select new Commitment(day.Open, theatre.Id);

    /// <summary>The cases that are first in line for both their theatre and their surgeon, when both are free.</summary>
    private List<PlayedCase> NextInLine()
    {
        var inOrder = _waiting
            .Where(@case => @case.Booking is not null)
            .OrderBy(@case => engine is null ? @case.Source.LoggedStart : @case.Booking!.Start);
        HashSet<TheatreId> theatres = [];
        HashSet<SurgeonId> surgeons = [];
        List<PlayedCase> next = [];
        foreach (var @case in inOrder)
        {
            var isFirstInTheatre = theatres.Add(@case.Booking!.Theatre);
            var isFirstForSurgeon = surgeons.Add(@case.Booking.Surgeon);
            if (isFirstInTheatre && isFirstForSurgeon && _free.For(@case.Booking) <= _now)
            {
                next.Add(@case);
            }
        }

        return next;
    }

    private Moment DueOf(PlayedCase @case)
    {
        var due = @case.Source.Punctuality.Due(@case.Booking!.Start, _free.For(@case.Booking));

        // Being early once does not let a case start before its patient can be there.
        var patientIsThere = Moment.Min(@case.Source.LoggedStart, Moment.Max(@case.Case.FirstStart(), @case.Case.Listed));
        return Moment.Max(due, patientIsThere);
    }

    private void BeginWhatIsDue()
    {
        foreach (var @case in NextInLine().Where(@case => DueOf(@case) - @case.Case.Setup <= _now))
        {
            var due = Moment.Max(DueOf(@case), _now);
            var start = Moment.Min(due + @case.Source.Punctuality.Late, @case.Source.LatestStart);
            Begin(@case, @case.Booking!, due, start);
        }
    }

    private void BeginWhatCannotWait()
    {
        foreach (var @case in _waiting.FindAll(@case => @case.Source.LatestStart <= _now))
        {
            var own = @case.Source.Booking;
            var theatre = logged
                .Hospital.TheatresFor(@case.Case)
                .Where(theatre => theatre.Id == own.Theatre || logged.IsStaffed(theatre.Id, @case.Source.Date))
                .OrderBy(theatre => theatre.Id != own.Theatre)
                .FirstOrDefault(theatre => _free.Of(theatre.Id) <= _now);
            @case.NeededExtraTeam = theatre is null;
            Begin(@case, own with { Theatre = theatre?.Id ?? own.Theatre }, _now, _now);
        }
    }

    private void Begin(PlayedCase @case, Booking place, Moment due, Moment start)
    {
        @case.Begin(place, due, start);
        _waiting.Remove(@case);
        if (!@case.NeededExtraTeam)
        {
            _begun.Add(@case);
            _free.Take(place, @case.End!.Value);
        }
    }

    private Moment NextEvent()
    {
        if (_waiting.Count == 0)
        {
            return Moment.DistantFuture;
        }

        IEnumerable<Moment> events =
        [
            engine?.Updates.NextAfter(_now, Calendar) ?? _now + Day,
            .. NextInLine().Select(@case => DueOf(@case) - @case.Case.Setup),
            .. _waiting.Select(@case => @case.Source.LatestStart),
            .. _begun.Where(@case => @case.End > _now).Select(NextNewsOf),
        ];
        return Moment.Max(events.Min(), _now + 1);
    }

    private Moment NextNewsOf(PlayedCase begun)
    {
        var isYetToStart = begun.Start > _now;
        return isYetToStart
            ? Moment.Min(begun.Start!.Value, Moment.Max(begun.Due, _now) + Surgery.OverrunStep)
            : Moment.Min(begun.End!.Value, begun.AsSeenAt(_now).EndAsOf(_now));
    }
}
