using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Records.Revising;

namespace Scsp.Service.Moving;

/// <summary>
/// Does what a person does with a list: whatever is in the way goes later, in the same order, and nothing else moves.
/// </summary>
internal static class MakingRoom
{
    /// <returns>
    /// The wanted bookings, in the order given, and then those that give way. Of two wanted ones, the later may slip.
    /// </returns>
    public static List<Booking> For(IReadOnlyList<Booking> wanted, Snapshot snapshot)
    {
        List<Booking> placed = [];
        foreach (var booking in wanted.OrderBy(booking => booking.Start))
        {
            placed.Add(Behind(placed, booking, snapshot));
        }

        foreach (var booking in snapshot.Published.Bookings.Where(booking => wanted.All(own => own.Case != booking.Case)))
        {
            var pushed = Behind(placed, booking, snapshot);
            placed.AddRange(pushed.IsAt(booking) ? [] : [pushed]);
        }

        var asked = wanted.Select(own => placed.First(booking => booking.Case == own.Case));
        return [.. asked.Union(placed)];
    }

    /// <summary>
    /// Whether two bookings want one theatre, person or patient at once. Anaesthetists and equipment can be exchanged.
    /// </summary>
    public static bool Clash(Booking one, Booking other, Snapshot snapshot)
    {
        Occupation Of(Booking booking) => new(snapshot.Find(booking.Case)!, Place.Of(booking), []);

        return Of(one).ClashesWith(Of(other), snapshot);
    }

    private static Booking Behind(List<Booking> placed, Booking booking, Snapshot snapshot)
    {
        var setup = snapshot.Find(booking.Case)!.Setup;
        while (placed.Find(other => Clash(other, booking, snapshot)) is { } ahead)
        {
            var free = snapshot.Find(ahead.Case)!.HeldFrom(ahead.Start).End + setup;
            booking = booking with { Start = free > booking.Start ? free : booking.Start + 1 };
        }

        return booking;
    }
}
