using System.Globalization;
using System.Text.RegularExpressions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Web.Board;

/// <summary>Lays out the frame of the timeline: its days, lanes and wards.</summary>
/// <param name="record">Gives the names of sites and people.</param>
/// <param name="days">In order, with none missing.</param>
internal sealed partial class DayReader(ResolvedRecord record, Snapshot snapshot, IReadOnlyList<TheatreDay> days)
{
    private readonly HospitalCalendar _calendar = snapshot.Hospital.Calendar;

    public Window Span { get; } = new(days[0].Span.Start, days[^1].Span.End);

    /// <summary>Today, and on to the last day on which the engine has a booking.</summary>
    public static List<TheatreDay> PlannedDaysOf(Snapshot snapshot)
    {
        var calendar = snapshot.Hospital.Calendar;
        var today = calendar.DayOf(snapshot.Now).Date;
        var latest = snapshot.Published.Bookings.Select(booking => booking.Start).Append(snapshot.Now).Max();
        var last = calendar.DayOf(Moment.Min(latest, snapshot.Now + Conventions.LookAhead)).Date;
        return [.. Enumerable.Range(0, last.DayNumber - today.DayNumber + 1).Select(ahead => calendar.Day(today.AddDays(ahead)))];
    }

    public DayView Read(IReadOnlyList<CaseEntry> cases, IReadOnlyList<TheatreOutlook> outlooks)
    {
        var theatres = snapshot.Hospital.Theatres.Select(theatre =>
            LaneOf(theatre) with
            {
                Outlook = OutlookOf(outlooks.FirstOrDefault(list => list.Theatre == theatre.Id), cases),
            }
        );
        var wards = Span.Contains(snapshot.Now) ? WardForecast.Of(snapshot, snapshot.Published) : [];
        return new DayView(
            _calendar.Local(snapshot.Now),
            Period.Of(Span, _calendar),
            [.. days.Select(day => Period.Of(day.Open, _calendar))],
            ByName(theatres),
            ByName(PeopleOn(cases).Select(LaneOf)),
            [.. wards.Select(Ward)]
        )
        {
            Sites = [.. record.Sites.Ours.Select(SiteOf)],
            Anaesthetists = [.. record.Staff.Anaesthetists.Select(id => new PersonView(id.Value, record.Staff.NameOf(id)))],
        };
    }

    // "Theatre 2" comes before "Theatre 10".
    private static List<Lane> ByName(IEnumerable<Lane> lanes) =>
        [
            .. lanes.OrderBy(
                lane => Digits().Replace(lane.Name, number => number.Value.PadLeft(10, '0')),
                StringComparer.Create(CultureInfo.InvariantCulture, true)
            ),
        ];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private SiteView SiteOf(SiteId site, int index)
    {
        var name = record.Sites.NameOf(site);
        var showsAlias = Alias.Is(site.Value) && name.Contains(site.Value, StringComparison.Ordinal);
        return new SiteView(site.Value, showsAlias ? $"Site {index + 1}" : name);
    }

    private IEnumerable<SurgeonId> PeopleOn(IReadOnlyList<CaseEntry> cases)
    {
        var operating = cases.Select(entry => entry.Shown.Place?.Surgeon).OfType<string>().Select(id => new SurgeonId(id));
        var onDuty = snapshot.Hospital.Surgeons.Where(surgeon => surgeon.Available.Any(Span.Overlaps));
        return operating
            .Union(cases.SelectMany(entry => entry.Case.Team))
            .Union(snapshot.Cases.SelectMany(@case => @case.Surgeons))
            .Union(onDuty.Select(surgeon => surgeon.Id));
    }

    // A median may fall short of the expected lengths that the bars show, and no list is over before its last case is.
    private ListOutlook? OutlookOf(TheatreOutlook? outlook, IReadOnlyList<CaseEntry> cases)
    {
        if (outlook is null)
        {
            return null;
        }

        var tomorrow = _calendar.Local(days[0].Span.End);
        var ends = cases
            .Where(entry => entry.Shown.Progress != Progress.ToCancel)
            .Select(entry => entry.Shown.Place)
            .Where(place => place?.Theatre == outlook.Theatre.Value && place.Start < tomorrow)
            .Select(place => place!.End);
        return new ListOutlook(ends.Append(_calendar.Local(outlook.LikelyFinish)).Max(), Math.Round(outlook.ChanceOfOverrun, 2));
    }

    private Lane LaneOf(Theatre theatre)
    {
        var sessions =
            from session in theatre.Sessions
            where session.Time.Overlaps(Span)
            let time = Period.Of(session.Time, _calendar)
            select new SessionView(time.Start, time.End, session.Owner, IsReleased: session.Release <= snapshot.Now);
        var areHoursKnown = Span.Start >= snapshot.Now - Conventions.Day && Span.Start < snapshot.Now + Conventions.LookAhead;
        return new Lane(theatre.Id.Value, theatre.Name, Clip(theatre.Closed), Owed(each => each.Theatre == theatre.Id))
        {
            IsReserved = theatre.Reserved,
            Site = theatre.Site?.Value,
            Hours = areHoursKnown && theatre.Hours is { } own ? Clip(own) : null,
            Sessions = [.. sessions],
        };
    }

    private Lane LaneOf(SurgeonId person)
    {
        var known = snapshot.Hospital.Find(person);
        var name = known?.Name ?? record.Staff.NameOf(person);
        return new Lane(person.Value, name, Clip(known?.Away ?? []), Owed(each => each.Surgeon == person));
    }

    private WardView Ward(WardForecast forecast)
    {
        var arrivals =
            from arrival in forecast.Arrivals
            where arrival.Stage != ArrivalStage.Arrived
            select new ArrivalView(_calendar.Local(arrival.Stay.Start), arrival.From.Value);
        var occupancy =
            from step in forecast.Occupancy
            where step.Time.Overlaps(Span)
            let end = Moment.Min(step.Time.End, Span.End)
            select new BedsView(_calendar.Local(step.Time.Start), _calendar.Local(end), step.Patients, step.Beds);
        return new WardView(forecast.Ward.Name, forecast.Ward.CapacityAt(snapshot.Now), [.. arrivals], [.. occupancy]);
    }

    private List<Period> Owed(Func<Commitment, bool> isIts) => Clip(snapshot.Commitments.Where(isIts).Select(each => each.Time));

    // A closure that has no dates is known only to hold from now.
    private List<Period> Clip(IEnumerable<Window> windows) =>
        [
            .. Window
                .Merge(windows)
                .Select(window => window.Start == Moment.DistantPast ? window with { Start = snapshot.Now } : window)
                .Where(Span.Overlaps)
                .Select(window => Period.Of(window.Intersect(Span), _calendar)),
        ];
}
