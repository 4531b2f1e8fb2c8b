using System.Globalization;
using System.Text.RegularExpressions;
using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Web.Board;

/// <summary>Lays the hospital out for the timeline, as the EHR has it.</summary>
internal sealed partial class DayReader
{
    private readonly HospitalView _view;
    private readonly Snapshot _snapshot;
    private readonly HospitalCalendar _calendar;
    private readonly List<TheatreDay> _days;
    private readonly Window _span;

    public DayReader(HospitalView view)
    {
        (_view, _snapshot, _calendar) = (view, view.Snapshot, view.Snapshot.Hospital.Calendar);
        var today = _calendar.DayOf(_snapshot.Now);
        var latest = _snapshot.Published.Bookings.Select(booking => booking.Start).Append(_snapshot.Now).Max();
        var count =
            _calendar.DayOf(Moment.Min(latest, _snapshot.Now + Conventions.LookAhead)).Date.DayNumber - today.Date.DayNumber + 1;
        _days = [.. Enumerable.Range(0, count).Select(ahead => _calendar.Day(today.Date.AddDays(ahead)))];
        _span = new Window(today.Span.Start, _days[^1].Span.End);
        Cases = [.. Begun().Concat(NotBegun()).Concat(Unbooked()).OrderBy(entry => entry.Shown.Place?.Start)];
    }

    /// <summary>In order of start, after those that have none.</summary>
    public List<(AnonymousCase Shown, Case Case)> Cases { get; }

    public DayView Day(Engine engine)
    {
        var hospital = _snapshot.Hospital;
        var involved = Cases
            .Select(entry => entry.Shown.Place?.Surgeon)
            .Concat(_snapshot.Cases.SelectMany(@case => @case.Surgeons).Select(surgeon => surgeon.Value))
            .ToHashSet();
        var outlooks = engine
            .Forecast(_snapshot, _snapshot.Published)
            .ToDictionary(
                list => list.Theatre,
                list => new ListOutlook(_calendar.Local(list.LikelyFinish), Math.Round(list.ChanceOfOverrun, 2))
            );
        var theatres = hospital.Theatres.Select(theatre =>
            Lane(theatre.Id.Value, theatre.Name, theatre.Closed, commitment => commitment.Theatre == theatre.Id) with
            {
                IsReserved = theatre.Reserved,
                Outlook = outlooks.GetValueOrDefault(theatre.Id),
            }
        );
        var surgeons = hospital
            .Surgeons.Where(surgeon => involved.Contains(surgeon.Id.Value) || surgeon.Available.Any(_span.Overlaps))
            .Select(surgeon =>
                Lane(surgeon.Id.Value, surgeon.Name, surgeon.Away, commitment => commitment.Surgeon == surgeon.Id)
            );
        return new DayView(
            _calendar.Local(_snapshot.Now),
            Period.Of(_span, _calendar),
            [.. _days.Select(day => Period.Of(day.Open, _calendar))],
            ByName(theatres),
            ByName(surgeons),
            [.. WardForecast.Of(_snapshot, _snapshot.Published).Select(Ward)]
        );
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

    private WardView Ward(WardForecast forecast) =>
        new(
            forecast.Ward.Name,
            forecast.Ward.CapacityAt(_snapshot.Now),
            [
                .. forecast
                    .Arrivals.Where(arrival => arrival.Stage != ArrivalStage.Arrived)
                    .Select(arrival => new ArrivalView(_calendar.Local(arrival.Stay.Start), arrival.From.Value)),
            ],
            [
                .. forecast
                    .Occupancy.Where(step => step.Time.Overlaps(_span))
                    .Select(step => new BedsView(
                        _calendar.Local(step.Time.Start),
                        _calendar.Local(Moment.Min(step.Time.End, _span.End)),
                        step.Patients,
                        step.Beds
                    )),
            ]
        );

    private Lane Lane(string id, string name, IEnumerable<Window> unavailable, Func<Commitment, bool> isIts) =>
        new(id, name, Clip(unavailable), Clip(_snapshot.Commitments.Where(isIts).Select(commitment => commitment.Time)));

    // A closure that has no dates is known only to hold from now.
    private List<Period> Clip(IEnumerable<Window> windows) =>
        [
            .. Window
                .Merge(windows)
                .Where(_span.Overlaps)
                .Select(window =>
                    Period.Of(
                        new(
                            window.Start == Moment.DistantPast ? _snapshot.Now : Moment.Max(window.Start, _span.Start),
                            Moment.Min(window.End, _span.End)
                        ),
                        _calendar
                    )
                ),
        ];

    private IEnumerable<(AnonymousCase Shown, Case Case)> Begun()
    {
        var bookings = _view.Bookings.Where(booked => booked.State == BookingState.Begun).ToLookup(booked => booked.Case.Id);
        return from surgery in _snapshot.Surgeries
               let booked = bookings[surgery.Case.Id].MinBy(each => Math.Abs(each.Booking.Start - surgery.Start))
               let progress = surgery.End is not null ? Progress.Done
               : booked?.File.Progress.Count == 0 ? Progress.NotCharted
               : Progress.UnderWay
               let place = Placement.Of(
                   surgery.Theatre,
                   surgery.Surgeon,
                   new(surgery.Start, surgery.EndAsOf(_snapshot.Now)),
                   _calendar
               )
               select Show(surgery.Case, progress, place, booked?.Booking.Start, Use.Of(surgery, _snapshot));
    }

    private IEnumerable<(AnonymousCase Shown, Case Case)> NotBegun()
    {
        var begun = _snapshot.Surgeries.Select(surgery => surgery.Case.Id).ToHashSet();
        return from booked in _view.Bookings
               where booked.Case.HeldFrom(booked.Booking.Start).Overlaps(_span) || booked.State == BookingState.Planned
               let progress = booked.State switch
               {
                   BookingState.Begun when begun.Contains(booked.Case.Id) || booked.File.Progress.Count > 0 => (Progress?)null,
                   BookingState.Begun => Progress.NotCharted,
                   BookingState.ToCancel => Progress.ToCancel,
                   BookingState.Planned => booked.Booking.IsOffer ? Progress.Offered : Progress.Booked,
                   _ => Progress.LeftAlone,
               }
               where progress is not null
               let at = booked.Booking.Place
               let place = Placement.Of(at.Theatre, at.Surgeon, booked.Case.SurgeryFrom(at.Start), _calendar)
               let uses = at.For(booked.Case.Id, booked.Booking.Resources) is { } booking
                   ? Use.Of(booking, booked.Case, _snapshot.Hospital)
                   : []
               select Show(booked.Case, progress.Value, place, booked.Booking.Note!.FirstGiven, uses);
    }

    private IEnumerable<(AnonymousCase Shown, Case Case)> Unbooked()
    {
        var booked = _view.Bookings.Where(each => each.State == BookingState.Planned).Select(each => each.Case.Id).ToHashSet();
        return _snapshot
            .Cases.Where(@case => !booked.Contains(@case.Id))
            .Select(@case => Show(@case, Progress.Unbooked, null, null, []));
    }

    private (AnonymousCase Shown, Case Case) Show(
        Case @case,
        Progress progress,
        Placement? place,
        Moment? planned,
        List<Use> uses
    ) =>
        (
            new AnonymousCase(@case.Kind, progress, place, @case.Setup, @case.Cleanup)
            {
                Planned = planned is { } start ? Period.Of(@case.SurgeryFrom(start), _calendar) : null,
                Deadline = @case.Kind == CaseKind.NonElective ? _calendar.Local(@case.Due) : null,
                IsPinned = @case.Pinned && progress is Progress.Booked or Progress.Offered,
                Resources =
                [
                    .. uses.Select(use => new ResourceView(use.Resource.Kind, use.Resource.Name))
                        .Where(resource => resource.Kind != ResourceKind.StaffedTheatres)
                        .OrderBy(resource => resource.Kind),
                ],
            },
            @case
        );
}
