using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;

namespace Scsp.Service.Figures;

/// <summary>What has become of a booking since its day's lists were drawn up. Its members are stored by name.</summary>
/// <param name="First">Where it stood then.</param>
/// <param name="Minutes">The length that it was booked for then.</param>
internal sealed record BookingTrail(Place First, int? Minutes, Place Last)
{
    public int Retimings { get; init; }

    public int Reassignments { get; init; }

    /// <summary>When it was first seen to be off, if it is.</summary>
    public Moment? CalledOff { get; init; }

    /// <summary>The days on which it was put off to another, by where it stood on each.</summary>
    public IReadOnlyList<Place> PutOffFrom { get; init; } = [];
}

/// <summary>Follows bookings from cycle to cycle, since the EHR shows only where each stands now.</summary>
/// <param name="trails">By Appointment id. It is changed in place.</param>
internal sealed class BookingTrails(SortedDictionary<string, BookingTrail> trails)
{
    public BookingTrail? Of(TheatreBooking? booking) => booking is null ? null : trails.GetValueOrDefault(booking.Id);

    public void Follow(HospitalView view)
    {
        var planned = view.Bookings.Where(booked => booked.State == BookingState.Planned).Select(booked => booked.Booking.Id);
        var inLists = planned.ToHashSet();
        HashSet<string> known = [];
        foreach (var file in view.Files.Values)
        {
            foreach (var booking in file.Bookings.Where(booking => booking.Note is not null))
            {
                known.Add(booking.Id);
                if (Of(booking) is { } trail)
                {
                    trails[booking.Id] = Extend(trail, file, booking, view);
                }
                else if (inLists.Contains(booking.Id))
                {
                    trails[booking.Id] = Begin(booking);
                }
            }
        }

        trails.Keys.Except(known).ToList().ForEach(gone => trails.Remove(gone));
    }

    private static BookingTrail Begin(TheatreBooking booking) => new(booking.Place, booking.Appointment.Minutes, booking.Place);

    private static BookingTrail Extend(BookingTrail trail, CaseFile file, TheatreBooking booking, HospitalView view)
    {
        var now = view.Snapshot.Now;
        if (!booking.Appointment.HoldsTime)
        {
            return trail with { CalledOff = trail.CalledOff ?? now };
        }

        var calendar = view.Snapshot.Hospital.Calendar;
        var was = trail.Last;
        var place = booking.Place;
        if (!file.Order.IsNonElective && calendar.DayOf(was.Start).Date != calendar.DayOf(place.Start).Date)
        {
            var wasOnTheDay = calendar.DateOf(trail.CalledOff ?? now) >= calendar.DateOf(was.Start) && place.Start > was.Start;
            return Begin(booking) with { PutOffFrom = wasOnTheDay ? [.. trail.PutOffFrom, was] : trail.PutOffFrom };
        }

        var isReassigned = !(place with { Start = was.Start }).IsRenamingOf(was);
        var isWithdrawn = file.Order.State == OrderState.Cancelled;
        return trail with
        {
            Last = place,
            Retimings = trail.Retimings + (place.Start == was.Start ? 0 : 1),
            Reassignments = trail.Reassignments + (isReassigned ? 1 : 0),
            CalledOff = isWithdrawn ? trail.CalledOff ?? now : null,
        };
    }
}
