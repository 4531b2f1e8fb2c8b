using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Records.Reading;

/// <summary>Where and when an Appointment says that surgery is.</summary>
internal sealed record Place(TheatreId? Theatre, SurgeonId? Surgeon, Moment Start)
{
    public static Place Of(Booking booking) => new(booking.Theatre, booking.Surgeon, booking.Start);

    /// <summary>Null while it lacks a theatre or a surgeon.</summary>
    public Booking? For(CaseId id, IReadOnlyList<ResourceId>? resources = null) =>
        this is { Theatre: { } theatre, Surgeon: { } surgeon }
            ? new(id, theatre, surgeon, Start) { Resources = resources ?? [] }
            : null;
}

/// <summary>What we remember about a booking, which the EHR's current state does not tell.</summary>
/// <param name="Seen">Where it last stood.</param>
/// <param name="FirstGiven">The start that the patient was first told, or that a person last chose.</param>
internal sealed record BookingNote(Place Seen, Moment FirstGiven)
{
    /// <summary>Where we have tried to move it. A move to anywhere else is a person's.</summary>
    public IReadOnlyList<Place> Intended { get; init; } = [];

    public Moment? PinnedUntil { get; init; }

    /// <summary>When we first saw it cancelled; null while it was not.</summary>
    public Moment? Cancelled { get; init; }

    /// <summary>We cancelled it, because its order was.</summary>
    public bool FollowedItsOrder { get; init; }

    /// <summary>It could not be placed, so its start passing does not mean that it began.</summary>
    public bool IsStranded { get; init; }
}

/// <summary>Our notes on bookings, by Appointment id, and on writes that the EHR refused, by resource.</summary>
internal sealed record BookingNotes(SortedDictionary<string, BookingNote> Notes, SortedDictionary<string, Moment> RefusedUntil)
{
    public static BookingNotes Empty() => new([], []);

    public bool IsRefused(string resource, Moment now) => RefusedUntil.TryGetValue(resource, out var until) && now < until;

    public void Amend(string appointment, Func<BookingNote, BookingNote> change)
    {
        if (Notes.TryGetValue(appointment, out var note))
        {
            Notes[appointment] = change(note);
        }
    }

    /// <summary>Takes note of where a booking stands. One that a person has moved is pinned until <paramref name="endOfDay"/>.</summary>
    /// <param name="fromSlot">What our Slot says of it, which is all that is left if the database was lost.</param>
    public BookingNote Observe(string appointment, Place place, BookingNote? fromSlot, Moment endOfDay)
    {
        var note = Notes.GetValueOrDefault(appointment) ?? fromSlot ?? new BookingNote(place, place.Start);
        return Notes[appointment] =
            note.Seen == place ? note
            : note.Intended.Contains(place)
                ? note with
                {
                    Seen = place,
                    Intended = [.. note.Intended.SkipWhile(tried => tried != place).Skip(1)],
                    IsStranded = false,
                }
            : new BookingNote(place, place.Start) { PinnedUntil = endOfDay };
    }

    public void Prune(Func<string, bool> isMirrored, Moment now)
    {
        Notes.Keys.Where(id => !isMirrored(id)).ToList().ForEach(id => Notes.Remove(id));
        RefusedUntil.Keys.Where(key => !IsRefused(key, now)).ToList().ForEach(key => RefusedUntil.Remove(key));
    }
}
