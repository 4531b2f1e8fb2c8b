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
                Entries.Add(new Entry(booking, found, theatre, surgeon, IsNew: !snapshot.Published.Contains(booking)));
            }
        }
    }

    public Snapshot Snapshot { get; }

    public Plan Plan { get; }

    public List<Entry> Entries { get; }

    public List<Violation> Violations { get; } = [];
}

/// <param name="IsNew">False for a booking that stands as published, whose setup may already have begun.</param>
internal sealed record Entry(Booking Booking, Case Case, Theatre? Theatre, Surgeon? Surgeon, bool IsNew)
{
    public Window Operating => new(Booking.Start, Booking.Start + Case.Duration);

    public Window Held => new(Operating.Start - Case.Setup, Operating.End + Case.Cleanup);
}
