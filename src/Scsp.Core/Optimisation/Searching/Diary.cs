using System.Runtime.CompilerServices;
using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// A theatre, surgeon or patient: something that has one case at a time. It holds only what no plan can change.
/// </summary>
internal sealed class Diary(int index, string id)
{
    public const int Never = 1_000_000_000;

    private (Window Time, Surgery? By)[] _blocked = [];

    public int Index { get; } = index;

    public string Id { get; } = id;

    public bool IsReserved { get; init; }

    /// <summary>Whether a case holds it for the surgery alone, as it does a patient or a surgeon who alternates.</summary>
    public bool SkipsTurnover { get; init; }

    /// <summary>The theatre that it stands for, if it is one.</summary>
    public Theatre? Theatre { get; init; }

    /// <summary>The surgeon whom it stands for, if it is one whom the hospital knows.</summary>
    public Surgeon? Surgeon { get; init; }

    /// <summary>A theatre's own opening hours; null for the hospital's.</summary>
    public OpeningHours? Hours { get; init; }

    /// <summary>Null if an emergency always has another theatre or surgeon to turn to.</summary>
    public Exposure? Exposure { get; init; }

    /// <summary>The surgery that is under way; null if there is none.</summary>
    public Surgery? Running { get; private set; }

    /// <summary>When a use may begin, in order; null if at any time.</summary>
    public Window[]? Shifts { get; init; }

    /// <summary>When the surgery that is under way is planned to let go; null if there is none.</summary>
    public int? BusyUntil { get; private set; }

    /// <summary>By how much later it really will.</summary>
    public Samples Late { get; private set; }

    public bool IsUncertain { get; private set; }

    /// <summary>The anaesthetist of a theatre's latest surgery, and when that surgery lets go.</summary>
    public (SearchResource Anaesthetist, Moment Until)? Present { get; init; }

    /// <summary>
    /// The first time from <paramref name="time"/> on that lies in one of some sorted shifts, or <see cref="Never"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstIn(Window[] shifts, int time)
    {
        foreach (var shift in shifts)
        {
            if (time < shift.End.Minutes)
            {
                return Math.Max(time, shift.Start.Minutes);
            }
        }

        return Never;
    }

    /// <summary>Takes time out: a closure, leave, another commitment or surgery that has begun.</summary>
    public void Block(Window time, Surgery? by) => _blocked = [.. _blocked, (time, by)];

    public void Occupy(Window time, in Samples late, Surgery by)
    {
        if (!(BusyUntil >= time.End.Minutes))
        {
            BusyUntil = time.End.Minutes;
            Late = late;
            IsUncertain = !late.IsSameAs(default);
            Running = by;
        }
    }

    /// <summary>The first start from one on at which a job's setup begins in a shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstOnDuty(Job job, int start) => Shifts is null ? start : FirstIn(Shifts, start - job.Setup) + job.Setup;

    /// <summary>A start that clears the fixed times in a job's way at another. It is the same if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Clear(Job job, int start, Diary theatre)
    {
        var lead = SkipsTurnover ? 0 : job.Setup;
        var tail = SkipsTurnover ? job.Duration : job.Length - job.Setup;
        foreach (var (time, by) in _blocked)
        {
            if (time.Start.Minutes < start + tail && start - lead < time.End.Minutes)
            {
                var usual = time.End.Minutes + lead;
                start = Math.Max(start, this == job.Patient ? usual : job.StartAfter(by, theatre, usual));
            }
        }

        return start;
    }
}
