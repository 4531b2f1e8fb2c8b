using System.Numerics;
using Scsp.Core.Optimisation.Searching;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>
/// How many places each resource has free under one plan, minute by minute, so that vector instructions can scan and change them.
/// </summary>
internal sealed class FreePlaces(int resources, int now)
{
    /// <summary>Nothing is kept count of, or newly taken, further ahead than this.</summary>
    private const int MostMinutes = 45 * 1440;

    private readonly short[]?[] _free = new short[resources][];

    /// <param name="count">One takes the places, and minus one gives them back.</param>
    public void Take(JobNeeds needs, ulong choice, int start, int count)
    {
        for (var index = 0; index < needs.All.Length; index++)
        {
            if (needs.ResourceIn(choice, index) is { } resource)
            {
                var begin = start + needs.All[index].Offset;
                var end = begin + needs.All[index].Length + resource.Turnaround;
                Subtract(Between(FreeUntil(resource, end), begin, end), count);
            }
        }
    }

    /// <summary>Meets every need at a start, keeping to a choice as far as that is free.</summary>
    /// <param name="standIn">The anaesthetist to try next.</param>
    /// <param name="stands">If so, the resources that it already has need not be on duty before the start.</param>
    /// <param name="lacking">The need that could not be met.</param>
    /// <returns>Zero, or by how much the start must move at least.</returns>
    public int Choose(Job job, int start, ref ulong choice, SearchResource? standIn, bool stands, out ResourceNeed? lacking)
    {
        var needs = job.Needs!;
        var made = 0UL;
        for (var index = 0; index < needs.All.Length; index++)
        {
            lacking = needs.All[index];
            var option = needs.OptionIn(choice, index);
            var least = Diary.Never;
            for (var turn = lacking.Options.Length > 1 ? -2 : 0; turn < lacking.Options.Length && least > 0; turn++)
            {
                option = turn switch
                {
                    -2 => option,
                    -1 => lacking.IndexOf(standIn),
                    _ => turn,
                };
                if (option >= 0 && !IsTaken(needs, made, index, lacking.Options[option]))
                {
                    var isOnDuty = stands && option == needs.OptionIn(needs.Planned, index);
                    least = Math.Min(
                        least,
                        Delay(lacking.Options[option], start + lacking.Offset, lacking.Length, isOnDuty, job.IsOptional)
                    );
                }
            }

            if (least > 0)
            {
                return least;
            }

            made = needs.With(made, index, option);
        }

        choice = made;
        lacking = null;
        return 0;
    }

    private static bool IsTaken(JobNeeds needs, ulong choice, int before, SearchResource resource)
    {
        for (var index = 0; index < before; index++)
        {
            if (needs.All[before].IsNamed && needs.All[index].IsNamed && needs.ResourceIn(choice, index) == resource)
            {
                return true;
            }
        }

        return false;
    }

    private static void Subtract(Span<short> free, int count)
    {
        var index = 0;
        var each = new Vector<short>((short)count);
        for (; index <= free.Length - Vector<short>.Count; index += Vector<short>.Count)
        {
            (new Vector<short>(free[index..]) - each).CopyTo(free[index..]);
        }

        if (index == 0)
        {
            for (; index < free.Length; index++)
            {
                free[index] -= (short)count;
            }
        }
        else
        {
            // The last vector overlaps the one before, and changes only the minutes that are left.
            var last = free[^Vector<short>.Count..];
            var isLeft = Vector.GreaterThanOrEqual(
                Vector<short>.Indices,
                new Vector<short>((short)(Vector<short>.Count - (free.Length - index)))
            );
            (new Vector<short>(last) - (each & isLeft)).CopyTo(last);
        }
    }

    private int Delay(SearchResource resource, int begin, int length, bool isOnDuty, bool isOptional)
    {
        var from = isOnDuty ? begin : resource.OnDuty(begin);
        var end = begin + length + resource.Turnaround;
        if (from > begin || end - now > MostMinutes)
        {
            return from > begin && from < Diary.Never ? from - begin : Diary.Never;
        }

        var free = FreeUntil(resource, end);
        var kept = (short)(isOptional ? resource.Reserve : 0);
        var full = Between(free, begin, end).LastIndexOfAnyInRange(short.MinValue, kept);
        if (full < 0)
        {
            return 0;
        }

        var rest = Between(free, begin + full, now + free.Length);
        return full + (rest.IndexOfAnyExceptInRange(short.MinValue, kept) is var next and >= 0 ? next : rest.Length);
    }

    private Span<short> Between(short[] free, int begin, int end)
    {
        var from = Math.Clamp(begin - now, 0, free.Length);
        return free.AsSpan(from, Math.Clamp(end - now, from, free.Length) - from);
    }

    private short[] FreeUntil(SearchResource resource, int end) =>
        _free[resource.Index] is { } free && free.Length >= Math.Min(end - now, MostMinutes) ? free : Grow(resource, end);

    private short[] Grow(SearchResource resource, int end)
    {
        var old = _free[resource.Index] ?? [];
        var free = _free[resource.Index] = new short[Math.Clamp(2L * (end - now), 1440, MostMinutes)];
        old.CopyTo(free, 0);
        free.AsSpan(old.Length).Fill((short)Math.Min(resource.Resource.Capacity, short.MaxValue));
        foreach (var (time, count) in resource.Missing)
        {
            Subtract(
                Between(free, Math.Max(time.Start.Minutes, now + old.Length), time.End.Minutes),
                Math.Min(count, resource.Resource.Capacity)
            );
        }

        return free;
    }
}
