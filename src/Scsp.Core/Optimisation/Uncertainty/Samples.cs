using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Minutes = System.Runtime.Intrinsics.Vector256<short>;

namespace Scsp.Core.Optimisation.Uncertainty;

/// <summary>
/// Minutes by which something differs from the plan, in each of 64 ways that the day might go. They are whole numbers in
/// vectors of a fixed width, so every processor gives the same answer, and one with AVX2 gives it in four instructions.
/// </summary>
internal readonly struct Samples
{
    public const int Count = 64;

    /// <summary>Delays and lengths are cut off here, at over a day, so that no sum leaves 16 bits.</summary>
    public const int Reach = 2000;

    private const int Far = 4 * Reach;

    private readonly Minutes _a;
    private readonly Minutes _b;
    private readonly Minutes _c;
    private readonly Minutes _d;

    public Samples(ReadOnlySpan<short> minutes)
        : this(
            Vector256.Create(minutes),
            Vector256.Create(minutes[16..]),
            Vector256.Create(minutes[32..]),
            Vector256.Create(minutes[48..])
        )
    { }

    [MethodImpl(AggressiveInlining)]
    private Samples(Minutes a, Minutes b, Minutes c, Minutes d)
    {
        _a = a;
        _b = b;
        _c = c;
        _d = d;
    }

    [MethodImpl(AggressiveInlining)]
    public static Samples All(int minutes)
    {
        var each = Broadcast(minutes);
        return new(each, each, each, each);
    }

    [MethodImpl(AggressiveInlining)]
    public static Samples operator +(in Samples x, in Samples y) => new(x._a + y._a, x._b + y._b, x._c + y._c, x._d + y._d);

    [MethodImpl(AggressiveInlining)]
    public static Samples operator -(in Samples x, in Samples y) => new(x._a - y._a, x._b - y._b, x._c - y._c, x._d - y._d);

    [MethodImpl(AggressiveInlining)]
    public static Samples operator +(in Samples x, int minutes) => x + All(minutes);

    [MethodImpl(AggressiveInlining)]
    public static Samples Max(in Samples x, in Samples y) =>
        new(Vector256.Max(x._a, y._a), Vector256.Max(x._b, y._b), Vector256.Max(x._c, y._c), Vector256.Max(x._d, y._d));

    [MethodImpl(AggressiveInlining)]
    public static Samples Min(in Samples x, in Samples y) =>
        new(Vector256.Min(x._a, y._a), Vector256.Min(x._b, y._b), Vector256.Min(x._c, y._c), Vector256.Min(x._d, y._d));

    [MethodImpl(AggressiveInlining)]
    public bool IsSameAs(in Samples other) =>
        ((_a ^ other._a) | (_b ^ other._b) | (_c ^ other._c) | (_d ^ other._d)) == Minutes.Zero;

    [MethodImpl(AggressiveInlining)]
    public double Mean()
    {
        var sums = _a + _b + _c + _d;
        return Vector256.Sum(Vector256.WidenLower(sums) + Vector256.WidenUpper(sums)) * (1.0 / Count);
    }

    [MethodImpl(AggressiveInlining)]
    public double ShareAbove(int minutes)
    {
        // A comparison gives -1 where it holds.
        var limit = Broadcast(minutes);
        var hits =
            Vector256.GreaterThan(_a, limit)
            + Vector256.GreaterThan(_b, limit)
            + Vector256.GreaterThan(_c, limit)
            + Vector256.GreaterThan(_d, limit);
        return -Vector256.Sum(hits) * (1.0 / Count);
    }

    public int Median() => Quantile(0.5);

    /// <summary>The value that a share of the days do not exceed.</summary>
    public int Quantile(double share)
    {
        Span<short> each = stackalloc short[Count];
        _a.CopyTo(each);
        _b.CopyTo(each[16..]);
        _c.CopyTo(each[32..]);
        _d.CopyTo(each[48..]);
        each.Sort();
        return each[(int)(Count * share)];
    }

    [MethodImpl(AggressiveInlining)]
    private static Minutes Broadcast(int minutes) => Vector256.Create((short)Math.Min(Math.Max(minutes, -Far), Far));
}
