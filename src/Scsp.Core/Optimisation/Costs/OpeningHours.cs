using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Costs;

/// <summary>The opening hours of the days ahead, in plain minutes, since asking the calendar is too slow for a search.</summary>
internal sealed class OpeningHours(HospitalCalendar calendar, TheatreDay today)
{
    private const int MinutesPerDay = 1440;
    private const int MostDays = 400;

    private readonly int _first = today.Open.Start.Minutes;
    private (int Opens, int Closes)[] _days = [];

    /// <summary>The hours of the first day that has not closed at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Opens, int Closes) After(int time)
    {
        var index = IndexAfter(time);
        return _days[index];
    }

    /// <summary>How much of a case lies outside opening hours, in each sampled day.</summary>
    /// <param name="slip">By how much it starts later than planned.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Samples Outside(Job job, int start, in Samples slip)
    {
        var begin = start - job.Setup;
        var index = IndexAfter(begin);
        var ((opens, closes), next) = (_days[index], _days[index + 1].Opens);

        // The morning after is no part of an elective's day, or sliding into it would pass for a way to save overtime.
        opens = opens + job.Setup > job.Latest ? Lane.Never : opens;
        next = next + job.Setup > job.Latest ? Lane.Never : next;
        var end = slip + job.Deviation + Math.Min(job.Length, Samples.Reach);
        var before = Samples.Min(end, Samples.All(opens - begin)) - slip;
        var after = Samples.Min(end, Samples.All(next - begin)) - Samples.Max(slip, Samples.All(Math.Max(opens, closes) - begin));
        return Samples.Max(before, Samples.All(0)) + Samples.Max(after, Samples.All(0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAfter(int time)
    {
        // A change of the clocks can put the guess out by a day, so it errs low.
        var index = Math.Clamp((time - _first - (MinutesPerDay / 4)) / MinutesPerDay, 0, MostDays);
        if (index + 4 > _days.Length)
        {
            Extend(index + 4);
        }

        return _days[index].Closes > time ? index : _days[index + 1].Closes > time ? index + 1 : index + 2;
    }

    private void Extend(int count) => _days =
    [
        .. _days,
        .. Enumerable.Range(_days.Length, count - _days.Length)
            .Select(day => calendar.Day(today.Date.AddDays(day)).Open).Select(open => (open.Start.Minutes, open.End.Minutes)),
    ];
}
