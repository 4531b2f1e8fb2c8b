using System.Runtime.CompilerServices;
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

    /// <summary>How much of a span lies outside opening hours, in each sampled day.</summary>
    /// <param name="begin">When the span is planned to begin.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Samples Outside(int begin, in Samples lateBeginning, in Samples lateEnding, int length)
    {
        var index = IndexAfter(begin);
        var ((opens, closes), next) = (_days[index], _days[index + 1].Opens);
        var end = lateEnding + Math.Min(length, Samples.Reach);
        var before = Samples.Min(end, Samples.All(opens - begin)) - lateBeginning;
        var after = Samples.Min(end, Samples.All(next - begin)) - Samples.Max(lateBeginning, Samples.All(closes - begin));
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
