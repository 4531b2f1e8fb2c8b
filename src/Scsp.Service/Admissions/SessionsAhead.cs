using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;

namespace Scsp.Service.Admissions;

/// <summary>Finds the time in each theatre that can hold a list. A closure in the middle of a session makes two of it.</summary>
internal sealed class SessionsAhead
{
    /// <summary>Anything shorter could hold no case with its turnover.</summary>
    private const int ShortestMinutes = 30;

    private readonly RecordAhead _ahead;
    private readonly ILookup<TheatreId?, BookableSession> _byTheatre;

    public SessionsAhead(RecordAhead ahead)
    {
        _ahead = ahead;
        _byTheatre = ahead
            .Hospital.Theatres.SelectMany(UsableIn, (theatre, session) => (theatre.Id, session))
            .ToLookup(entry => (TheatreId?)entry.Id, entry => entry.session);

        // A booking that begins outside a session may still run on into it.
        var booked = ahead.Cases.Where(each => each.Booking is not null).ToList();
        var held = booked.ToLookup(each => each.Booking!.Place.Theatre, RecordAhead.HeldBy);
        var outside = booked
            .Where(each => Holding(each) is null)
            .ToLookup(each => each.Booking!.Place.Theatre, RecordAhead.HeldBy);
        All =
        [
            .. from theatre in _byTheatre
               from session in theatre
               select session with
               {
                   Minutes = session.Time.Without(outside[theatre.Key]).Sum(time => time.Minutes),
                   LongestGap = session.Time.Without(held[theatre.Key]).Select(time => time.Minutes).DefaultIfEmpty().Max(),
               },
        ];
    }

    public IReadOnlyList<BookableSession> All { get; }

    /// <summary>The id of the session in which a booked case starts, if any.</summary>
    public string? Holding(ElectiveCase booked)
    {
        var place = booked.Booking!.Place;
        var day = _ahead.Days.Of(place.Start);
        return _byTheatre[place.Theatre].FirstOrDefault(session => session.Day == day && session.Time.Contains(place.Start))?.Id;
    }

    private IEnumerable<BookableSession> UsableIn(Theatre theatre)
    {
        var committed = _ahead.Commitments.Where(each => each.Theatre == theatre.Id).Select(each => each.Time);
        List<Window> taken = [.. theatre.Closed, .. committed];
        foreach (var session in _ahead.Hospital.HasSessions ? Joined(theatre.Sessions) : OpenHours(theatre))
        {
            var usable = session.Time.Intersect(_ahead.Days.Ahead).Without(taken).Where(time => time.Minutes >= ShortestMinutes);
            foreach (var time in usable.ToList())
            {
                taken.Add(time);
                yield return Describe(theatre, session, time);
            }
        }
    }

    // An EHR may give one session as a grid of Slots, or give it twice.
    private static IEnumerable<Session> Joined(IEnumerable<Session> sessions) =>
        from session in sessions
        group session by session.Owner into own
        from time in Window.Merge(own.Select(session => session.Time))
        orderby time.Start
        select own.First(session => session.Time.Start == time.Start) with { Time = time };

    // In a hospital that has no sessions at all, each theatre's day is open to anyone.
    private IEnumerable<Session> OpenHours(Theatre theatre) =>
        from day in _ahead.Days.All
        let date = _ahead.Days.Today.AddDays(day)
        where !theatre.Reserved && _ahead.Record.Conventions.Hospital.TakesElectivesOn(date)
        let theatreDay = _ahead.Hospital.Calendar.Day(date)
        from hours in theatre.HoursOn(theatreDay)
        select new Session(hours.Intersect(theatreDay.Open)) { Release = Moment.DistantPast };

    private BookableSession Describe(Theatre theatre, Session session, Window time)
    {
        var id = $"{theatre.Id}@{_ahead.Hospital.Calendar.Local(time.Start):yyyy-MM-dd'T'HH:mmzzz}";
        var open = new BookableSession(id, theatre.Name, _ahead.Days.Of(time.Start), time)
        {
            TheatreId = theatre.Id,
            Owner = "open to all",
            Equipped = theatre.Specialties,
            Site = theatre.Site,
        };
        if (session.Release <= _ahead.Record.Now)
        {
            return open;
        }

        return open with
        {
            Owner = session.Owner,
            Surgeons = session.Surgeons,

            // A specialty that has nobody waiting is not among those of the cases, but still owns its session.
            Specialties = session is { Surgeons: [], Specialties: [] } ? [new Specialty(session.Owner)] : session.Specialties,
            ReleaseDay = session.Release == Moment.DistantFuture ? null : _ahead.Days.Of(session.Release),
        };
    }
}
