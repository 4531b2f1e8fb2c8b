using Scsp.Core.Time;
using Scsp.Records.Reading;

namespace Scsp.Records.Availability;

/// <summary>
/// A clinic that ends as surgery starts, or a closure that begins as it ends, is tight but not impossible. So whatever only
/// touches the setup or clean-up of a booking as it stands gives way to it.
/// </summary>
internal sealed class BookedMargins
{
    private readonly ILookup<object, Claim> _claims;

    /// <param name="bookings">Each counts where people put it too, since another case may have taken over that place.</param>
    public BookedMargins(IEnumerable<BookedCase> bookings) => _claims = bookings.SelectMany(ClaimsOf).ToLookup(claim => claim.Holder);

    /// <summary>What is left of some time that a theatre, person or resource owes.</summary>
    /// <param name="core">The part that cannot give way, so that a booking whose surgery falls in it must move. Null if none.</param>
    public IEnumerable<Window> Trim(object holder, Window time, Window? core)
    {
        var winning = _claims[holder].Where(claim => claim.IsCurrent && (claim.IsHelper || core is null) || !(core ?? time).Overlaps(claim.Surgery));
        return time.Without(winning.Select(claim => claim.Held));
    }

    public IReadOnlyList<Window> Trim(object holder, IEnumerable<Window> times) => [.. times.SelectMany(time => Trim(holder, time, time))];

    private static IEnumerable<Claim> ClaimsOf(BookedCase booked)
    {
        var isCurrent = booked is { State: BookingState.Planned, Booking.Note.NeedsNewTime: false };
        return ClaimsOf(booked, booked.Booking.Place, isCurrent).Concat(ClaimsOf(booked, booked.Booking.Note!.Chosen!, isCurrent: false));
    }

    private static IEnumerable<Claim> ClaimsOf(BookedCase booked, Place place, bool isCurrent)
    {
        var @case = booked.Case;
        Claim Of(object holder, bool isHelper) =>
            new(holder, @case.SurgeryFrom(place.Start), @case.HeldFrom(place.Start), isHelper, isCurrent);

        object?[] needed = [place.Theatre, place.Surgeon, .. booked.Booking.Resources.Cast<object>()];
        return needed.OfType<object>().Select(holder => Of(holder, false)).Concat(@case.Team.Select(member => Of(member, true)));
    }

    /// <param name="IsHelper">A member of the team, for whom a clash is their own affair and no reason to move a patient.</param>
    private sealed record Claim(object Holder, Window Surgery, Window Held, bool IsHelper, bool IsCurrent);
}
