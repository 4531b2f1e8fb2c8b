using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Service.Days;

namespace Scsp.Web.Board;

/// <summary>One day's lists, to be looked at and not changed.</summary>
/// <param name="Day">For a day that the mirror no longer holds, <c>asOf</c> is when it was kept.</param>
internal sealed record DayListsView(DayView Day, IReadOnlyList<BoardCase> Cases);

/// <summary>Lays out any day that is known: from the mirror while that holds it, and before then from what was kept.</summary>
internal sealed class OtherDays(KeptDays kept)
{
    /// <returns>Null if the day is not kept, or is too far ahead to have been read.</returns>
    public async Task<DayListsView?> FindAsync(DateOnly date, HospitalView view, CancellationToken cancellation)
    {
        var now = view.Snapshot.Now;
        var day = view.Snapshot.Hospital.Calendar.Day(date);
        if (day.Span.End > now + Conventions.LookAhead)
        {
            return null;
        }

        if (day.Span.Start >= now - Conventions.LookBack)
        {
            // What is owed on another day is mostly that day's own bookings, which are drawn as cases.
            return Lay(view.Snapshot with { Commitments = [] }, new CaseLayout(view.Snapshot, []).OnDay(view.Bookings, day.Span));
        }

        var found = await kept.FindAsync(day, cancellation);
        return found is null ? null : Lay(found.Snapshot, new CaseLayout(found.Snapshot, []).AsKept(found.NotCharted, day.Span));

        DayListsView Lay(Snapshot snapshot, List<CaseEntry> entries) =>
            new(
                new DayReader(view.Record, snapshot, [day]).Read(entries, outlooks: []),
                entries.ConvertAll(entry => new BoardCase(entry.Shown, entry.Case))
            );
    }
}
