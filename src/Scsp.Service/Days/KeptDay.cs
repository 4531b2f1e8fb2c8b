using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;

namespace Scsp.Service.Days;

/// <summary>What is left of a day once the mirror has let it go. Its members are stored by name.</summary>
/// <param name="NotCharted">The surgeries that were only presumed, or whose end nobody charted.</param>
internal sealed record KeptDay(Snapshot Snapshot, IReadOnlyList<CaseId> NotCharted)
{
    /// <summary>A day that is over, with only what its lists show.</summary>
    public static KeptDay Of(HospitalView view, TheatreDay day)
    {
        var listed = view
            .Bookings.Where(booked => day.Span.Contains(booked.Booking.Start) && booked.State != BookingState.ToCancel)
            .Where(booked => booked.Booking.Place.Theatre is not null)
            .ToList();
        var hospital = view.Snapshot.Hospital;
        var theatres = hospital.Theatres.Select(each => new Theatre(each.Id, each.Name)
        {
            Site = each.Site,
            Reserved = each.Reserved,
        });
        var people = listed.SelectMany(booked => booked.Case.Team.Concat(booked.Booking.Place.Surgeon is { } lead ? [lead] : []));
        var surgeons = people.Distinct().Select(id => new Surgeon(id, view.Record.Staff.NameOf(id), []));
        var snapshot = new Snapshot
        {
            Now = view.Snapshot.Now,
            Hospital = new Hospital(hospital.Calendar, [.. theatres], [.. surgeons]),
            Surgeries = listed.ConvertAll(AsCharted),
        };
        return new KeptDay(snapshot, [.. listed.Where(booked => !IsOver(booked)).Select(booked => booked.Case.Id)]);
    }

    /// <summary>A booking in a theatre with the times that are charted, and with its booked ones where none is.</summary>
    public static Surgery AsCharted(BookedCase booked)
    {
        var (place, charts) = (booked.Booking.Place, booked.File.Progress);
        var start = charts.Min(chart => chart.Start) ?? place.Start;
        var end = charts.Max(chart => chart.End) is { } charted && charted > start ? charted : start + booked.Case.Duration;
        return new Surgery(booked.Case, place.Theatre!.Value, place.Surgeon, start, end);
    }

    public static bool IsOver(BookedCase booked) =>
        booked.Appointment.IsFulfilled || booked.File.Progress.Any(chart => chart.IsOver);
}
