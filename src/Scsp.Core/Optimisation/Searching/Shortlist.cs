using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>Picks, from a long waiting list, the few add-ons that are worth the search's time.</summary>
internal static class Shortlist
{
    private const int PerTheatre = 16;
    private const int PerSurgeon = 8;
    private const double MinutesPerDay = 1440;

    /// <summary>From 0 to 3: up to 2 for being near or past the due date, and up to 1 for time on the list.</summary>
    public static double Priority(Case waiting, Moment now)
    {
        var overdue = (now - waiting.Due) / MinutesPerDay;
        var listed = Math.Max(0, now - waiting.Listed) / MinutesPerDay;
        return 1 + (overdue / (Math.Abs(overdue) + 60)) + (listed / (listed + 365));
    }

    /// <summary>For each theatre, the most overdue patients who could be done there by closing, as the lists stand.</summary>
    public static List<Case> For(Snapshot snapshot, Plan plan, HashSet<TheatreId> theatres)
    {
        var today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        var hours = snapshot.Hospital.OpenOn(today);
        if (!snapshot.AddOnHours.Contains(today.Open) || theatres.Count == 0)
        {
            return [];
        }

        List<Case> chosen = [];
        List<Commitment> taken =
        [
            .. snapshot.Commitments,
            .. snapshot.Surgeries.Select(surgery => new Commitment(
                surgery.HeldAsOf(snapshot.Now),
                surgery.Theatre,
                surgery.Surgeon
            )),
            .. plan.Bookings.Select(each => new Commitment(
                snapshot.Find(each.Case)!.HeldFrom(each.Start),
                each.Theatre,
                each.Surgeon
            )),
        ];
        var inTheatre = taken.ToLookup(each => each.Theatre, each => each.Time);
        var ofSurgeon = taken.ToLookup(each => each.Surgeon, each => each.Time);
        var rest = new Window(Moment.Max(snapshot.Now, hours.Start), hours.End);
        var rooms = snapshot
            .Hospital.Theatres.Where(theatre => theatres.Contains(theatre.Id) && !RunsPastClosing(theatre))
            .Select(theatre => new Room(theatre, SpareIn(theatre)))
            .ToList();
        var longest = rooms.Select(room => room.Gap).DefaultIfEmpty().Max();
        foreach (var waiting in snapshot.Waiting.Cases)
        {
            var from = Moment.Max(snapshot.Now + waiting.Notice, hours.Start + waiting.Setup);
            var length = waiting.Setup + waiting.Duration;
            if (length <= longest && from + waiting.Duration <= hours.End && Offer(waiting, from, length))
            {
                chosen.Add(waiting);
                if (rooms.RemoveAll(room => room.Count == PerTheatre) > 0 && rooms.Count == 0)
                {
                    break;
                }
            }
        }

        return chosen;

        // A gap in such a list is for its own patients to close up.
        bool RunsPastClosing(Theatre theatre) =>
            plan.Bookings.Any(booking =>
                booking.Theatre == theatre.Id
                && booking.Start < today.Span.End
                && snapshot.Find(booking.Case) is { Kind: not CaseKind.NonElective } @case
                && @case.Allowed.Start < theatre.OpenOn(today).End
                && booking.Start + @case.Duration > theatre.OpenOn(today).End
            );

        int SpareIn(Theatre theatre) =>
            Spare(inTheatre[theatre.Id].Concat(theatre.Closed), rest.Intersect(theatre.OpenOn(today)));

        bool Offer(Case waiting, Moment from, int length)
        {
            Room? emptiest = null;
            foreach (var room in rooms)
            {
                emptiest =
                    length <= room.Gap && !(emptiest?.Count <= room.Count) && room.Theatre.Suits(waiting)
                        ? room
                        : emptiest;
            }

            return emptiest is not null
                && snapshot
                    .Hospital.SurgeonsFor(waiting)
                    .Any(surgeon =>
                        emptiest.Taken.GetValueOrDefault(surgeon.Id) < PerSurgeon
                        && surgeon.Available.Any(shift => shift.Overlaps(new(from - waiting.Setup, hours.End)))
                        && length <= Spare(ofSurgeon[surgeon.Id], rest)
                        && emptiest.Take(surgeon.Id)
                    );
        }
    }

    // The most that could be free in one piece, were the bookings to close up.
    private static int Spare(IEnumerable<Window> taken, Window time) => time.Minutes - taken.Sum(time.MinutesShared);

    private sealed class Room(Theatre theatre, int gap)
    {
        public Theatre Theatre => theatre;

        public int Gap => gap;

        public int Count { get; private set; }

        public Dictionary<SurgeonId, int> Taken { get; } = [];

        public bool Take(SurgeonId surgeon)
        {
            Taken[surgeon] = Taken.GetValueOrDefault(surgeon) + 1;
            Count = Count + 1;
            return true;
        }
    }
}
