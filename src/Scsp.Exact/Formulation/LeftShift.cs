using Scsp.Core.Model;

namespace Scsp.Exact.Formulation;

/// <summary>
/// An objective is blind to much: under (1), a case that misses opening hours may as well be days late. This moves each case to
/// the earliest place at which it scores no less, so that the other measures of a plan mean something.
/// </summary>
internal static class LeftShift
{
    public static Plan Apply(Problem problem, Plan plan)
    {
        var bookings = plan.Bookings.ToList();
        for (var moved = true; moved;)
        {
            moved = false;
            for (var index = 0; index < bookings.Count; index++)
            {
                if (Earlier(problem, bookings[index], bookings) is { } earlier)
                {
                    (bookings[index], moved) = (earlier, true);
                }
            }
        }

        return new Plan(bookings);
    }

    private static Booking? Earlier(Problem problem, Booking booking, List<Booking> all)
    {
        var (job, now) = (problem.JobOf(booking), problem.MinuteOf(booking.Start));
        var others = all.Where(other => other != booking)
            .Select(other => (other.Theatre, other.Surgeon, Job: problem.JobOf(other), Start: problem.MinuteOf(other.Start)))
            .ToList();
        Run Clashing(Job other, int start, bool skipsTurnover)
        {
            var (own, its) = (job.Reach(skipsTurnover), other.Reach(skipsTurnover));
            return new(start - its.Before - own.After + 1, start + its.After + own.Before - 1);
        }

        var sooner = new Starts([new Run(job.Earliest, now - 1)]).Except(
            others
                .Where(other => other.Job.Case.Patient == job.Case.Patient)
                .Select(other => Clashing(other.Job, other.Start, skipsTurnover: true))
        );
        sooner = sooner.And(WithinStock(problem, booking, all));
        var byTheatre = others.ToLookup(other => other.Theatre, other => Clashing(other.Job, other.Start, skipsTurnover: false));
        var bySurgeon = others
            .SelectMany(other => other.Job.Case.Team.Append(other.Surgeon), (other, person) => (other.Job, other.Start, person))
            .ToLookup(each => each.person, each => Clashing(each.Job, each.Start, problem.Alternates(each.person)));
        sooner = sooner.Except(job.Case.Team.SelectMany(member => bySurgeon[member]));
        var barred = job.Barred.ToLookup(bar => (bar.Theatre, bar.Surgeon), bar => bar.Starts);
        var theatres = job
            .Theatres.Select(theatre => (theatre.Key, Free: theatre.Value.And(sooner).Except(byTheatre[theatre.Key])))
            .ToList();
        var places =
            from surgeon in job.Surgeons
            let free = surgeon.Value.And(sooner).Except(bySurgeon[surgeon.Key])
            from theatre in theatres
            from run in free.And(theatre.Free).Except(barred[(theatre.Key, surgeon.Key)]).Runs
            from start in problem.BestStarts(job, theatre.Key, run)
            where problem.Score(job, theatre.Key, start) >= problem.Score(job, booking.Theatre, now)
            select booking with
            {
                Theatre = theatre.Key,
                Surgeon = surgeon.Key,
                Start = problem.At(start),
            };
        return places.MinBy(place => place.Start);
    }

    // The starts at which the resources that a booking has now would still have room for it.
    private static Starts WithinStock(Problem problem, Booking booking, List<Booking> all)
    {
        IEnumerable<Offer> Held(Booking one) =>
            problem
                .JobOf(one)
                .Demands.SelectMany(
                    demand => demand.Offers.Where(offer => demand.Need.IsPooled || one.Resources.Contains(offer.Key)),
                    (_, offer) => offer.Value
                )
                .DistinctBy(offer => offer.Stock);
        var claims = all.Where(other => other != booking)
            .SelectMany(Held, (other, offer) => (offer.Stock, From: problem.MinuteOf(other.Start) + offer.Offset, offer.Length))
            .ToLookup(use => use.Stock, use => new Taken(use.From, use.From + use.Length, 1));
        return Held(booking)
            .Aggregate(new Starts([new Run(int.MinValue, int.MaxValue)]), (starts, offer) =>
                starts.And(offer.Stock.Less(claims[offer.Stock]).Admitting(offer.Starts, offer.Offset, offer.Length))
            );
    }
}
