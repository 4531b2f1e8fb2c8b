using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>
/// Finds the turnover that people really booked, where it is less than ours. A gap is measured once, when people make it.
/// Measured again after each of our own moves, it would widen with every late start.
/// </summary>
internal sealed class GapReader(ResolvedRecord record, BookingNotes notes)
{
    private readonly CaseNeeds _needs = new(record);

    /// <param name="bookings">Those that are planned or have begun.</param>
    public List<BookedGap> Of(IReadOnlyList<BookedCase> bookings, IEnumerable<Surgery> surgeries)
    {
        var ends = surgeries.ToLookup(surgery => surgery.Case.Id, surgery => surgery.End);
        var fresh = bookings.Where(booked => notes.Of(booked.Booking.Id)!.Measured != Shape(booked)).ToList();
        if (fresh.Count > 0)
        {
            var ids = fresh.Where(IsWherePeoplePutIt).Select(booked => booked.Booking.Id).ToHashSet();
            foreach (var (ahead, behind) in Neighbours(bookings))
            {
                if (ids.Contains(ahead.Booking.Id) || ids.Contains(behind.Booking.Id))
                {
                    Measure(ahead, behind, ends[ahead.Case.Id].Max());
                }
            }

            fresh.ForEach(booked => notes.Amend(booked.Booking.Id, note => note with { Measured = Shape(booked) }));
        }

        var cases = bookings.ToDictionary(booked => booked.Booking.Id, booked => booked.Case.Id);
        return
        [
            .. from behind in bookings
               from gap in notes.Of(behind.Booking.Id)!.Follows?.AsEnumerable() ?? []
               where cases.TryGetValue(gap.Key, out var ahead) && ahead != behind.Case.Id
               select new BookedGap(cases[gap.Key], behind.Case.Id, gap.Value),
        ];
    }

    /// <summary>
    /// The surgeons whom people have booked to go from one theatre to another sooner than turnover would allow.
    /// </summary>
    public HashSet<SurgeonId> WhoAlternates(IReadOnlyList<BookedCase> bookings) =>
        [
            .. from behind in bookings
            let note = notes.Of(behind.Booking.Id)!
            from id in note.Follows?.Keys ?? []
            let ahead = notes.Of(id)?.Chosen
            where ahead is { Surgeon: not null } && ahead.Surgeon == note.Chosen?.Surgeon && ahead.Theatre != note.Chosen!.Theatre
            select ahead.Surgeon!.Value,
        ];

    /// <summary>Each booking with the next one in its theatre, and with the next one of each person and device on it.</summary>
    private static IEnumerable<(BookedCase Ahead, BookedCase Behind)> Neighbours(IEnumerable<BookedCase> bookings) =>
        bookings
            .OrderBy(booked => booked.Booking.Start)
            .SelectMany(Holders, (booked, holder) => (booked, holder))
            .GroupBy(entry => entry.holder, entry => entry.booked)
            .SelectMany(list => list.Zip(list.Skip(1)))
            .DistinctBy(pair => (pair.First.Booking.Id, pair.Second.Booking.Id));

    private static IEnumerable<object> Holders(BookedCase booked)
    {
        object?[] main = [booked.Booking.Place.Theatre, booked.Booking.Place.Surgeon];
        return main.OfType<object>().Concat(booked.Case.Team.Cast<object>()).Concat(booked.Booking.Resources.Cast<object>());
    }

    // Its length is no part of this. Someone who lengthens a booking says that the case will take longer, which is news.
    private static string Shape(BookedCase booked) =>
        $"{booked.Case.Setup} {booked.Case.Cleanup} {string.Join(' ', booked.Case.Team)}".TrimEnd();

    private static bool IsWherePeoplePutIt(BookedCase booked) =>
        booked.Booking.Note!.Chosen == booked.Booking.Place && (booked.Appointment.OurId is null || booked.Case.Pinned);

    /// <param name="ended">
    /// When the first one's surgery ended, if it has. Following an early finish closely is no tight gap.
    /// </param>
    private void Measure(BookedCase ahead, BookedCase behind, Moment? ended)
    {
        var bookedEnd = ahead.Appointment.End ?? ahead.Booking.Start + ahead.Case.Duration;
        var gap = behind.Booking.Start - Moment.Min(bookedEnd, ended ?? bookedEnd);
        if (gap < 0 && !MayOverlap(ahead, behind, -gap))
        {
            // Two patients on one table, or one person in two places: that is news, and not a way of working.
            return;
        }

        var isSameTheatre = ahead.Booking.Place.Theatre == behind.Booking.Place.Theatre;
        var isTight =
            gap < ahead.Case.Cleanup + behind.Case.Setup && !(isSameTheatre && _needs.NeedsLongerCleaning(ahead.File.Order));
        notes.Amend(
            behind.Booking.Id,
            note =>
            {
                var follows = new SortedDictionary<string, int>(note.Follows?.ToDictionary() ?? [], StringComparer.Ordinal);
                follows.Remove(ahead.Booking.Id);
                if (isTight)
                {
                    follows[ahead.Booking.Id] = gap;
                }

                return note with
                {
                    Follows = follows.Count == 0 ? null : follows,
                };
            }
        );
    }

    private bool MayOverlap(BookedCase ahead, BookedCase behind, int minutes) =>
        ahead.Booking.Place.Theatre != behind.Booking.Place.Theatre
        && !ahead.Booking.Resources.Intersect(behind.Booking.Resources).Any()
        && minutes <= record.Conventions.Hospital.OverlapMinutes
        && minutes * 2 <= Math.Min(ahead.Case.Duration, behind.Case.Duration);
}
