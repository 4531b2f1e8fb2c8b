using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>One check of one plan: its bookings, looked up once for all the rules, and what they found.</summary>
internal sealed class Review
{
    public Review(Snapshot snapshot, Plan plan)
    {
        (Snapshot, Plan, Entries) = (snapshot, plan, new(plan.Bookings.Count));
        foreach (var booking in plan.Bookings)
        {
            if (snapshot.Find(booking.Case) is { } found)
            {
                var (theatre, surgeon) = (snapshot.Hospital.Find(booking.Theatre), snapshot.Hospital.Find(booking.Surgeon));
                var holdings = Holding.Of(
                    found,
                    booking.Resources,
                    new(booking.Start, booking.Start + found.Duration),
                    snapshot.Hospital
                );
                Entries.Add(
                    new Entry(
                        booking,
                        found,
                        theatre,
                        surgeon,
                        holdings,
                        IsNew: !booking.IsAt(snapshot.Published.Of(booking.Case))
                    )
                );
            }
        }
    }

    public Snapshot Snapshot { get; }

    public Plan Plan { get; }

    public List<Entry> Entries { get; }

    public List<Violation> Violations { get; } = [];
}

/// <param name="IsNew">False for a booking that stands where it was published, whose setup may already have begun.</param>
internal sealed record Entry(Booking Booking, Case Case, Theatre? Theatre, Surgeon? Surgeon, Holding[] Holdings, bool IsNew)
{
    public Window Operating => new(Booking.Start, Booking.Start + Case.Duration);

    public Window Held => new(Operating.Start - Case.Setup, Operating.End + Case.Cleanup);
}
