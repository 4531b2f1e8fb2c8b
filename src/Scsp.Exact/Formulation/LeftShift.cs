using Scsp.Core.Model;

namespace Scsp.Exact.Formulation;

/// <summary>
/// An objective is blind to much: under (1), a case that misses opening hours may as well be days late. This moves each case to
/// the earliest place at which it scores no less, so that the other measures of a plan mean something.
/// </summary>
internal static class LeftShift
{
    public static Plan Apply(DayProblem problem, Plan plan)
    {
        var bookings = plan.Bookings.ToList();
        for (var moved = true; moved;)
        {
            moved = false;
            for (var index = 0; index < bookings.Count; index++)
            {
                if (Earlier(problem, bookings[index], bookings) is { } earlier)
                {
                    bookings[index] = earlier;
                    moved = true;
                }
            }
        }

        return new Plan(bookings);
    }

    private static Booking? Earlier(DayProblem problem, Booking booking, List<Booking> all)
    {
        var options = problem.OptionsOf(booking);
        var now = problem.MinuteOf(booking.Start);
        var others = all.Where(other => other != booking)
            .Select(each => (each.Theatre, each.Surgeon, Options: problem.OptionsOf(each), Start: problem.MinuteOf(each.Start)))
            .ToList();
        Run Clashing(CaseOptions other, int start, bool skipsTurnover)
        {
            var own = options.Reach(skipsTurnover);
            var its = other.Reach(skipsTurnover);
            return new(start - its.Before - own.After + 1, start + its.After + own.Before - 1);
        }

        var sooner = new Starts([new Run(options.Earliest, now - 1)]).Except(
            others
                .Where(other => other.Options.Case.Patient == options.Case.Patient)
                .Select(other => Clashing(other.Options, other.Start, skipsTurnover: true))
        );
        sooner = sooner.And(WithinCapacity(problem, booking, all));
        var byTheatre = others.ToLookup(each => each.Theatre, each => Clashing(each.Options, each.Start, skipsTurnover: false));
        var bySurgeon = others
            .SelectMany(each => each.Options.Case.Team.Append(each.Surgeon), (each, person) => (each.Options, each.Start, person))
            .ToLookup(each => each.person, each => Clashing(each.Options, each.Start, problem.Alternates(each.person)));
        sooner = sooner.Except(options.Case.Team.SelectMany(member => bySurgeon[member]));
        var barred = options.Barred.ToLookup(bar => (bar.Theatre, bar.Surgeon), bar => bar.Starts);
        var theatres = options
            .Theatres.Select(theatre => (theatre.Key, Free: theatre.Value.And(sooner).Except(byTheatre[theatre.Key])))
            .ToList();
        var places =
            from surgeon in options.Surgeons
            let free = surgeon.Value.And(sooner).Except(bySurgeon[surgeon.Key])
            from theatre in theatres
            from run in free.And(theatre.Free).Except(barred[(theatre.Key, surgeon.Key)]).Runs
            from start in problem.BestStarts(options, theatre.Key, run)
            where problem.Score(options, theatre.Key, start) >= problem.Score(options, booking.Theatre, now)
            select booking with
            {
                Theatre = theatre.Key,
                Surgeon = surgeon.Key,
                Start = problem.At(start),
            };
        return places.MinBy(place => place.Start);
    }

    // The starts at which the resources that a booking has now would still have room for it.
    private static Starts WithinCapacity(DayProblem problem, Booking booking, List<Booking> all)
    {
        IEnumerable<Offer> Held(Booking one) =>
            problem
                .OptionsOf(one)
                .Needs.SelectMany(
                    need => need.Offers.Where(offer => need.Need.IsPooled || one.Resources.Contains(offer.Key)),
                    (_, offer) => offer.Value
                )
                .DistinctBy(offer => offer.Resource);
        var claims = all.Where(other => other != booking)
            .SelectMany(Held, (one, offer) => (offer.Resource, From: problem.MinuteOf(one.Start) + offer.Offset, offer.Length))
            .ToLookup(use => use.Resource, use => new Taken(use.From, use.From + use.Length, 1));
        return Held(booking)
            .Aggregate(new Starts([new Run(int.MinValue, int.MaxValue)]), (starts, offer) =>
                starts.And(offer.Resource.Less(claims[offer.Resource]).Admitting(offer.Starts, offer.Offset, offer.Length))
            );
    }
}
