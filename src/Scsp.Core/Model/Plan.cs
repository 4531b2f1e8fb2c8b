namespace Scsp.Core.Model;

/// <summary>Bookings for cases that have not begun. A case has at most one, which is constraints (17) and (30).</summary>
internal sealed class Plan
{
    private readonly Dictionary<CaseId, Booking> _byCase;

    /// <exception cref="ArgumentException">A case is booked twice.</exception>
    public Plan(IReadOnlyList<Booking> bookings)
    {
        var ordered = bookings.ToArray();
        Array.Sort(ordered, InOrder);
        Bookings = ordered;
        _byCase = ordered.ToDictionary(booking => booking.Case);
    }

    public static Plan Empty { get; } = new([]);

    /// <summary>By start, then by case, whatever order they came in.</summary>
    public IReadOnlyList<Booking> Bookings { get; }

    public Booking? Of(CaseId id) => _byCase.GetValueOrDefault(id);

    public bool Contains(Booking booking) => Of(booking.Case) == booking;

    /// <summary>This plan with some bookings added, or put in place of their cases' own.</summary>
    public Plan With(IEnumerable<Booking> bookings) => new([.. bookings.UnionBy(Bookings, booking => booking.Case)]);

    internal static int InOrder(Booking one, Booking other) =>
        one.Start != other.Start ? one.Start.CompareTo(other.Start) : string.CompareOrdinal(one.Case.Value, other.Case.Value);
}
