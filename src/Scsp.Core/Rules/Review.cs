using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>One check of one plan: its bookings, looked up once for all the rules, and what they found.</summary>
internal sealed class Review
{
    public Review(Snapshot snapshot, Plan plan)
    {
        Snapshot = snapshot;
        Plan = plan;
        Entries = new(plan.Bookings.Count);
        Succession = new(snapshot);
        foreach (var booking in plan.Bookings)
        {
            if (snapshot.Find(booking.Case) is { } found)
            {
                var theatre = snapshot.Hospital.Find(booking.Theatre);
                var surgeon = snapshot.Hospital.Find(booking.Surgeon);
                var operating = new Window(booking.Start, booking.Start + found.Duration);
                var holdings = Holding.Of(found, booking.Resources, operating, snapshot.Hospital);
                var isNew = !booking.IsAt(snapshot.Published.Of(booking.Case)) && !booking.IsAt(found.ReturnTo);
                Entries.Add(new Entry(booking, found, theatre, surgeon, holdings, isNew));
            }
        }
    }

    public Snapshot Snapshot { get; }

    public Plan Plan { get; }

    public List<Entry> Entries { get; }

    public Succession Succession { get; }

    /// <summary>The snapshot's surgeries, in the same order.</summary>
    public CheckedCase[] Begun =>
        field ??= [.. Snapshot.Surgeries.Select(done => new CheckedCase(done.Case, done.Theatre, done.TimeAsOf(Snapshot.Now)))];

    public List<Violation> Violations { get; } = [];
}

/// <param name="IsNew">False for a booking that stands where it was published, whose setup may already have begun.</param>
internal sealed record Entry(Booking Booking, Case Case, Theatre? Theatre, Surgeon? Surgeon, Holding[] Holdings, bool IsNew)
{
    public CheckedCase Subject { get; } = new(Case, Booking.Theatre, new(Booking.Start, Booking.Start + Case.Duration));

    public Window Operating => Subject.Operating;

    public Window Held => new(Operating.Start - Case.Setup, Operating.End + Case.Cleanup);

    /// <summary>Whether its setup begins in one of some windows. An old booking may start just as one does.</summary>
    public bool BeginsIn(IReadOnlyList<Window> windows)
    {
        var setup = Held.Start;
        for (var index = 0; index < windows.Count; index++)
        {
            var window = windows[index];
            if (window.Contains(setup) || (!IsNew && window.Contains(Booking.Start)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether any of the time for which it holds someone falls while they are away.</summary>
    public bool Misses(Surgeon person) =>
        person.Away.Count > 0 && person.Away.Any((person.Alternates ? Operating : Held).Overlaps);
}
