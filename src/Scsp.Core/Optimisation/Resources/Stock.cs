using System.Numerics;
using Scsp.Core.Optimisation.Searching;

namespace Scsp.Core.Optimisation.Resources;

/// <summary>
/// How many places each pool has free under one plan, minute by minute, so that vector instructions can scan and change them.
/// </summary>
internal sealed class Stock(int pools, int now)
{
    /// <summary>Nothing is kept count of, or newly taken, further ahead than this.</summary>
    private const int MostMinutes = 45 * 1440;

    private readonly short[]?[] _free = new short[pools][];

    /// <param name="count">One takes the places, and minus one gives them back.</param>
    public void Take(Demands demands, ulong choice, int start, int count)
    {
        for (var index = 0; index < demands.All.Length; index++)
        {
            if (demands.PoolIn(choice, index) is { } pool)
            {
                var begin = start + demands.All[index].Offset;
                var end = begin + demands.All[index].Length + pool.Turnaround;
                Subtract(Between(FreeUntil(pool, end), begin, end), count);
            }
        }
    }

    /// <summary>Meets every demand at a start, keeping to a choice as far as that is free.</summary>
    /// <param name="standIn">The anaesthetist to try next.</param>
    /// <param name="isAsPublished">If so, the resources that it already has need not be on duty before the start.</param>
    /// <param name="lacking">The demand that could not be met.</param>
    /// <returns>Zero, or by how much the start must move at least.</returns>
    public int Choose(Job job, int start, ref ulong choice, Pool? standIn, bool isAsPublished, out Demand? lacking)
    {
        var (demands, made) = (job.Demands!, 0UL);
        for (var index = 0; index < demands.All.Length; index++)
        {
            lacking = demands.All[index];
            var (option, least) = (demands.OptionIn(choice, index), Lane.Never);
            for (var turn = lacking.Options.Length > 1 ? -2 : 0; turn < lacking.Options.Length && least > 0; turn++)
            {
                option =
                    turn == -2 ? option
                    : turn == -1 ? lacking.IndexOf(standIn)
                    : turn;
                if (option >= 0 && !IsTaken(demands, made, index, lacking.Options[option]))
                {
                    var isOnDuty = isAsPublished && option == demands.OptionIn(demands.Planned, index);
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

            made = demands.With(made, index, option);
        }

        (choice, lacking) = (made, null);
        return 0;
    }

    private static bool IsTaken(Demands demands, ulong choice, int before, Pool pool)
    {
        for (var index = 0; index < before; index++)
        {
            if (demands.All[before].IsNamed && demands.All[index].IsNamed && demands.PoolIn(choice, index) == pool)
            {
                return true;
            }
        }

        return false;
    }

    private static void Subtract(Span<short> free, int count)
    {
        var (index, each) = (0, new Vector<short>((short)count));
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

    private int Delay(Pool pool, int begin, int length, bool isOnDuty, bool isOptional)
    {
        var (from, end) = (isOnDuty ? begin : pool.OnDuty(begin), begin + length + pool.Turnaround);
        if (from > begin || end - now > MostMinutes)
        {
            return from > begin && from < Lane.Never ? from - begin : Lane.Never;
        }

        var (free, kept) = (FreeUntil(pool, end), (short)(isOptional ? pool.Reserve : 0));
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

    private short[] FreeUntil(Pool pool, int end) =>
        _free[pool.Index] is { } free && free.Length >= Math.Min(end - now, MostMinutes) ? free : Grow(pool, end);

    private short[] Grow(Pool pool, int end)
    {
        var old = _free[pool.Index] ?? [];
        var free = _free[pool.Index] = new short[Math.Clamp(2L * (end - now), 1440, MostMinutes)];
        old.CopyTo(free, 0);
        free.AsSpan(old.Length).Fill((short)Math.Min(pool.Resource.Capacity, short.MaxValue));
        foreach (var (time, count) in pool.Missing)
        {
            Subtract(
                Between(free, Math.Max(time.Start.Minutes, now + old.Length), time.End.Minutes),
                Math.Min(count, pool.Resource.Capacity)
            );
        }

        return free;
    }
}
