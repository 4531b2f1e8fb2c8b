using Scsp.Core.Time;
using Scsp.Records.Reading;

namespace Scsp.Records.Availability;

/// <summary>
/// A clinic that ends as surgery starts is tight but not impossible. So whatever touches only the setup or clean-up of a
/// booking gives way to it.
/// </summary>
internal sealed class BookedMargins
{
    private readonly ILookup<object, HeldTime> _held;

    /// <param name="bookings">Each counts where people put it too, since another case may have taken over that place.</param>
    public BookedMargins(IEnumerable<BookedCase> bookings, BookingNotes notes) =>
        _held = bookings.SelectMany(booked => HeldBy(booked, notes.Of(booked.Booking.Id)!)).ToLookup(held => held.Holder);

    /// <summary>What is left of some time that a theatre, person or resource owes to something else.</summary>
    /// <param name="core">The part that cannot give way, so that surgery within it must move. Null if all of it can.</param>
    public IEnumerable<Window> Trim(object holder, Window time, Window? core)
    {
        bool Wins(HeldTime held) => (held.IsCurrent && (held.IsHelper || core is null)) || !(core ?? time).Overlaps(held.Surgery);

        return time.Without(_held[holder].Where(Wins).Select(held => held.WithTurnover));
    }

    /// <summary>
    /// What is left of closures or leave. One that begins later is news, so these give way only as people booked.
    /// </summary>
    public IReadOnlyList<Window> TrimAbsences(object holder, IEnumerable<Window> absences)
    {
        var booked = _held[holder].Where(held => held.IsHelper || held.WasBookedAgainstAnAbsence).ToList();
        return
        [
            .. absences.SelectMany(absence =>
                absence.Without(booked.Where(held => !absence.Overlaps(held.Surgery)).Select(held => held.WithTurnover))
            ),
        ];
    }

    private static IEnumerable<HeldTime> HeldBy(BookedCase booked, BookingNote note)
    {
        var (@case, isPlanned) = (booked.Case, booked.State == BookingState.Planned && !note.NeedsNewTime);
        var wasWaived = note.Waived?.HasFlag(Waivers.TurnoverClear) == true;
        foreach (var (place, isCurrent) in new[] { (note.Seen, isPlanned), (note.Chosen!, false) })
        {
            object?[] needed = [place.Theatre, place.Surgeon, .. booked.Booking.Resources.Cast<object>()];
            foreach (var holder in needed.OfType<object>().Concat(@case.Team.Cast<object>()))
            {
                yield return new HeldTime(holder, @case.SurgeryFrom(place.Start), @case.HeldFrom(place.Start))
                {
                    IsCurrent = isCurrent,
                    IsHelper = !needed.Contains(holder),
                    WasBookedAgainstAnAbsence = wasWaived,
                };
            }
        }
    }

    private sealed record HeldTime(object Holder, Window Surgery, Window WithTurnover)
    {
        /// <summary>The booking is planned, and stands here now.</summary>
        public bool IsCurrent { get; init; }

        /// <summary>A member of the team, for whom a clash is their own affair and no reason to move a patient.</summary>
        public bool IsHelper { get; init; }

        public bool WasBookedAgainstAnAbsence { get; init; }
    }
}
