using System.Runtime.CompilerServices;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Costs;

/// <summary>The opening hours of the days ahead, in plain minutes, since asking the calendar is too slow for a search.</summary>
internal sealed class OpeningHours
{
    public const int HeadroomMinutes = 120;

    private const int MinutesPerDay = 1440;
    private const int MostDays = 400;

    private readonly HospitalCalendar? _calendar;
    private readonly TheatreDay _today;
    private (int Opens, int Closes, int OpenBefore)[] _days = [];

    /// <summary>The hospital's, which are the same every day.</summary>
    public OpeningHours(HospitalCalendar calendar, TheatreDay today)
    {
        _calendar = calendar;
        _today = today;
    }

    /// <summary>A theatre's own. After the last of them it never opens.</summary>
    public OpeningHours(IEnumerable<Window> own)
    {
        var never = new Window(Moment.DistantFuture, Moment.DistantFuture);
        _days = Tabulate([.. own, never, never]);
    }

    /// <summary>The opening of the first day that has not closed at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OpeningFor(int time)
    {
        var index = IndexAfter(time);
        return _days[index].Opens;
    }

    /// <summary>Minutes of opening hours from today's opening until a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OpenUntil(int time)
    {
        var index = IndexAfter(time);
        return _days[index].OpenBefore + Math.Max(0, time - _days[index].Opens);
    }

    /// <summary>How many minutes of a case are expected to lie outside opening hours, and how many just before closing.</summary>
    /// <param name="slip">By how much it starts later than planned.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Outside, double LateInTheDay) Usage(Job job, int start, in Samples slip)
    {
        var begin = start - job.Setup;
        var index = IndexAfter(begin);
        var ((opens, closes, _), next) = (_days[index], _days[index + 1].Opens);

        // The morning after is no part of an elective's day, or sliding into it would pass for a way to save overtime.
        opens = opens + job.Setup > job.Latest ? Diary.Never : opens;
        next = next + job.Setup > job.Latest ? Diary.Never : next;
        var end = slip + job.Deviation + Math.Min(job.Length, Samples.Reach);
        var before = Samples.Min(end, Samples.All(opens - begin)) - slip;
        var after = Samples.Min(end, Samples.All(next - begin)) - Samples.Max(slip, Samples.All(Math.Max(opens, closes) - begin));
        var late =
            Samples.Min(end, Samples.All(closes - begin))
            - Samples.Max(slip, Samples.All(Math.Max(opens, closes - HeadroomMinutes) - begin));
        var none = Samples.All(0);
        return ((Samples.Max(before, none) + Samples.Max(after, none)).Mean(), Samples.Max(late, none).Mean());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int IndexAfter(int time)
    {
        if (_calendar is null)
        {
            return IndexInOwn(time);
        }

        // A change of the clocks can put the guess out by a day, so it errs low.
        var index = Math.Clamp((time - _today.Open.Start.Minutes - (MinutesPerDay / 4)) / MinutesPerDay, 0, MostDays);
        if (index + 4 > _days.Length)
        {
            Extend((2 * index) + 5);
        }

        if (_days[index].Closes > time)
        {
            return index;
        }

        return _days[index + 1].Closes > time ? index + 1 : index + 2;
    }

    private int IndexInOwn(int time)
    {
        var index = 0;
        while (index < _days.Length - 2 && _days[index].Closes <= time)
        {
            index++;
        }

        return index;
    }

    private void Extend(int count) =>
        _days = Tabulate([.. Enumerable.Range(0, count).Select(day => _calendar!.Day(_today.Date.AddDays(day)).Open)]);

    private static (int, int, int)[] Tabulate(Window[] hours)
    {
        var days = new (int, int, int)[hours.Length];
        for (var (day, before) = (0, 0); day < hours.Length; day++)
        {
            days[day] = (hours[day].Start.Minutes, hours[day].End.Minutes, before);
            before += hours[day].Minutes;
        }

        return days;
    }
}
