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
        var surgeries = listed.ConvertAll(AsCharted);
        var people = surgeries.SelectMany(surgery => surgery.Case.Team.Concat(surgery.Surgeon is { } lead ? [lead] : []));
        var surgeons = people.Distinct().Select(id => new Surgeon(id, view.Record.Staff.NameOf(id), []));
        var snapshot = new Snapshot
        {
            Now = view.Snapshot.Now,
            Hospital = new Hospital(hospital.Calendar, [.. theatres], [.. surgeons]),
            Surgeries = surgeries,
        };
        return new KeptDay(snapshot, [.. listed.Where(booked => !IsOver(booked)).Select(booked => booked.Case.Id)]);
    }

    /// <summary>A booking in a theatre with the times that are charted, and with its booked ones where none is.</summary>
    public static Surgery AsCharted(BookedCase booked)
    {
        var place = booked.Booking.Place;
        var surgery = booked.Charted ?? new Surgery(booked.Case, place.Theatre!.Value, place.Surgeon, place.Start);
        return surgery with { Case = booked.Case, End = surgery.End ?? surgery.ExpectedEnd() };
    }

    public static bool IsOver(BookedCase booked) =>
        booked.Appointment.IsFulfilled || booked.File.Progress.Any(chart => chart.IsOver);
}
