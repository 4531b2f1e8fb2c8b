using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Reporting.Facts;

namespace Scsp.Service.Figures;

/// <summary>The planned time of a date's lists. A list counts only once it is over, and only if its cases were timed.</summary>
internal sealed class SessionFigures(HospitalView view)
{
    private readonly HospitalCalendar _calendar = view.Snapshot.Hospital.Calendar;

    /// <param name="cases">The date's finished and cancelled cases.</param>
    /// <param name="kept">What was known before. The record's sessions are worked out only a day back.</param>
    public List<SessionRecord> On(DateOnly date, IReadOnlyList<CaseRecord> cases, IEnumerable<SessionRecord> kept)
    {
        var horizon = _calendar.WallClock(view.Record.Horizon.Start);
        var current = view.Snapshot.Hospital.Theatres.SelectMany(theatre => Of(theatre, date, cases));
        return [.. kept.Where(session => session.Start <= horizon), .. current.Where(session => session.Start > horizon)];
    }

    private IEnumerable<SessionRecord> Of(Theatre theatre, DateOnly date, IReadOnlyList<CaseRecord> cases)
    {
        var site = ReportTagger.SiteOf(view, theatre.Id);
        var own = cases.Where(@case => @case.Tags.Site == site && @case.Tags.Theatre == theatre.Name).ToList();
        if (own.Exists(@case => @case is { Start: null, Cancellation: null }))
        {
            return [];
        }

        // A session that has an owner was planned even if nobody used it. Mere opening hours were not.
        var owned = theatre.Sessions.Where(session => _calendar.DateOf(session.Time.Start) == date).ToList();
        var hadList = own.Exists(@case => @case.Emergency is null);
        var sessions =
            owned.Count == 0 && hadList ? theatre.HoursOn(_calendar.Day(date)).Select(time => new Session(time)) : owned;
        return sessions
            .Where(session => IsOver(session, theatre.Id))
            .Select(session => new SessionRecord(
                site,
                theatre.Name,
                _calendar.WallClock(session.Time.Start),
                _calendar.WallClock(session.Time.End)
            )
            {
                Specialty = session.Specialties is [var specialty] ? ReportTagger.NameOf(Codes.Parse(specialty.Value)) : null,
                Surgeon = session.Surgeons is [var surgeon] ? view.Record.Staff.NameOf(surgeon) : null,
            });
    }

    // A case with nothing charted would make its list look idle.
    private bool IsOver(Session session, TheatreId theatre)
    {
        var snapshot = view.Snapshot;
        var isUnderWay = snapshot.Surgeries.Any(surgery =>
            surgery.Theatre == theatre && surgery.End is null && surgery.Start < session.Time.End
        );
        var isUncharted = view.Bookings.Any(booked =>
            booked.IsPresumed && booked.Booking.Place.Theatre == theatre && session.Time.Contains(booked.Booking.Start)
        );
        return session.Time.End <= snapshot.Now && !isUnderWay && !isUncharted;
    }
}
