using Scsp.Core.Time;

namespace Scsp.Records.Reading;

/// <summary>Our notes on bookings, by Appointment id, and on writes that the EHR refused, by resource.</summary>
internal sealed record BookingNotes(SortedDictionary<string, BookingNote> Notes, SortedDictionary<string, Moment> RefusedUntil)
{
    public static BookingNotes Empty() => new([], []);

    public BookingNote? Of(string appointment) => Notes.GetValueOrDefault(appointment);

    public BookingNotes Copy() => new(new(Notes), new(RefusedUntil));

    public bool IsRefused(string resource, Moment now) => RefusedUntil.TryGetValue(resource, out var until) && now < until;

    public void Amend(string appointment, Func<BookingNote, BookingNote> change)
    {
        if (Notes.TryGetValue(appointment, out var note))
        {
            Notes[appointment] = change(note);
        }
    }

    /// <summary>
    /// Takes note of where a booking stands. One that a person has moved is pinned until <paramref name="endOfDay"/>.
    /// </summary>
    /// <param name="fromSlot">What our Slot says of it, which is all that is left if the database was lost.</param>
    public void Observe(string appointment, Place place, BookingNote? fromSlot, Moment endOfDay)
    {
        var note = Of(appointment) ?? fromSlot ?? new BookingNote(place, place.Start);
        note = note.Chosen is null ? note with { Chosen = note.Seen } : note;
        if (note.Seen == place || place.IsRenamingOf(note.Seen))
        {
            Notes[appointment] = note with { Seen = place, Chosen = note.Chosen == note.Seen ? place : note.Chosen };
        }
        else if (note.Intended.Contains(place))
        {
            Notes[appointment] = note with
            {
                Seen = place,
                Intended = [.. note.Intended.SkipWhile(tried => tried != place).Skip(1)],
                IsStranded = false,
                NeedsNewTime = false,
                MayReturn = false,
            };
        }
        else
        {
            Notes[appointment] = new BookingNote(place, place.Start)
            {
                Chosen = place,
                PinnedUntil = endOfDay,
                Urgency = note.Urgency,
                UpgradedAt = note.UpgradedAt,
            };
        }
    }

    public void Prune(Func<string, bool> isMirrored, Moment now)
    {
        Notes.Keys.Where(id => !isMirrored(id)).ToList().ForEach(id => Notes.Remove(id));
        RefusedUntil.Keys.Where(key => !IsRefused(key, now)).ToList().ForEach(key => RefusedUntil.Remove(key));
    }
}
