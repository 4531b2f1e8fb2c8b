using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Statements;
using Scsp.Service.Days;

namespace Scsp.Web.Board;

/// <summary>A case on the timeline: what anyone may see of it, and the case itself.</summary>
internal sealed record CaseEntry(AnonymousCase Shown, Case Case);

/// <summary>Says where each case lies on the timeline, and how far it has got.</summary>
internal sealed class CaseLayout(Snapshot snapshot, IReadOnlyList<Statement> statements)
{
    private static readonly StatementKind[] OfProgress =
    [
        StatementKind.Arrived,
        StatementKind.SentFor,
        StatementKind.Began,
        StatementKind.NeedsLonger,
        StatementKind.Ended,
    ];

    private readonly HospitalCalendar _calendar = snapshot.Hospital.Calendar;

    /// <summary>When the cases that are booked will probably start.</summary>
    public Dictionary<CaseId, StartOutlook> Starts { get; init; } = [];

    /// <summary>The cases of the days being planned, in order of start, after those that have none.</summary>
    public List<CaseEntry> Current(IReadOnlyList<BookedCase> bookings, Window span)
    {
        var begun = bookings.Where(booked => booked.State == BookingState.Begun).ToLookup(booked => booked.Case.Id);
        var operated = snapshot.Surgeries.Select(surgery => surgery.Case.Id).ToHashSet();
        var planned = bookings.Where(each => each.State == BookingState.Planned).Select(each => each.Case.Id).ToHashSet();
        var notOperated = bookings
            .Where(booked => booked.State == BookingState.Planned || booked.Case.HeldFrom(booked.Booking.Start).Overlaps(span))
            .Where(booked => booked.State != BookingState.Begun || !IsCharted(booked));
        var unbooked = snapshot.Cases.Where(@case => !planned.Contains(@case.Id));
        return InOrder([
            .. snapshot.Surgeries.Select(surgery => Of(surgery, NearestTo(surgery))),
            .. notOperated.Select(Of),
            .. unbooked.Select(@case => Show(@case, Progress.Unbooked, place: null, planned: null, [])),
        ]);

        bool IsCharted(BookedCase booked) => operated.Contains(booked.Case.Id) || booked.File.Progress.Count > 0;

        BookedCase? NearestTo(Surgery surgery) =>
            begun[surgery.Case.Id].MinBy(booked => Math.Abs(booked.Booking.Start - surgery.Start));
    }

    /// <summary>The bookings of any day that the mirror holds, with whatever is charted of them.</summary>
    public List<CaseEntry> OnDay(IReadOnlyList<BookedCase> bookings, Window span) =>
        InOrder(bookings.Where(booked => span.Contains(booked.Booking.Start)).Select(AsListed));

    /// <summary>The cases of a day for which only a snapshot is left.</summary>
    public List<CaseEntry> AsKept(IReadOnlyList<CaseId> notCharted, Window span)
    {
        var operated =
            from surgery in snapshot.Surgeries
            where span.Contains(surgery.Start)
            let entry = Of(surgery, booked: null)
            select notCharted.Contains(surgery.Case.Id) ? With(entry, Progress.NotCharted) : entry;
        var booked =
            from booking in snapshot.Published.Bookings
            let @case = snapshot.Find(booking.Case)!
            where span.Contains(booking.Start)
            let place = Placement.Of(booking.Theatre, booking.Surgeon, @case.SurgeryFrom(booking.Start), _calendar)
            select Show(@case, Progress.Booked, place, planned: null, Use.Of(booking, @case, snapshot.Hospital));
        return InOrder([.. operated, .. booked]);
    }

    private static CaseEntry With(CaseEntry entry, Progress progress) =>
        entry with
        {
            Shown = entry.Shown with { Progress = progress },
        };

    private CaseEntry AsListed(BookedCase booked)
    {
        if (booked is not { State: BookingState.Begun, IsPresumed: false, Booking.Place.Theatre: not null })
        {
            return booked.State == BookingState.Later ? With(Of(booked), Progress.Booked) : Of(booked);
        }

        var surgery = KeptDay.AsCharted(booked);
        var entry = Of(surgery, booked);
        return KeptDay.IsOver(booked) || surgery.End > snapshot.Now ? entry : With(entry, Progress.NotCharted);
    }

    private static List<CaseEntry> InOrder(IEnumerable<CaseEntry> entries) =>
        [.. entries.OrderBy(entry => entry.Shown.Place?.Start)];

    private CaseEntry Of(Surgery surgery, BookedCase? booked)
    {
        var progress = surgery switch
        {
            _ when booked is { IsPresumed: true } => Progress.NotCharted,
            _ when surgery.Start > snapshot.Now => Progress.Starting,
            _ when surgery.End <= snapshot.Now => Progress.Done,
            _ => Progress.UnderWay,
        };
        var place = Placement.Of(surgery.Theatre, surgery.Surgeon, surgery.TimeAsOf(snapshot.Now), _calendar);
        var @case = WithWholeTeam(surgery.Case, booked);
        return Show(@case, progress, place, booked?.Booking.Start, Use.Of(surgery, snapshot));
    }

    private CaseEntry Of(BookedCase booked)
    {
        var progress = booked.State switch
        {
            BookingState.Begun => Progress.NotCharted,
            BookingState.ToCancel => Progress.ToCancel,
            BookingState.Planned => booked.Booking.IsOffer ? Progress.Offered : Progress.Booked,
            _ => Progress.LeftAlone,
        };
        var at = booked.Booking.Place;
        var place = Placement.Of(at.Theatre, at.Surgeon, booked.Case.SurgeryFrom(at.Start), _calendar);
        var booking = at.For(booked.Case.Id, booked.Booking.Resources);
        var uses = booking is null ? [] : Use.Of(booking, booked.Case, snapshot.Hospital);
        return Show(WithWholeTeam(booked.Case, booked), progress, place, booked.Booking.Note!.FirstGiven, uses);
    }

    // The engine leaves out someone whom another booking holds at the same time, but people still expect them.
    private static Case WithWholeTeam(Case @case, BookedCase? booked) =>
        booked is { Booking.Team.Count: > 0 } ? @case with { Team = [.. @case.Team, .. booked.Booking.Team] } : @case;

    private CaseEntry Show(Case @case, Progress progress, Placement? place, Moment? planned, List<Use> uses)
    {
        var resources = uses.Select(use => new ResourceView(use.Resource.Kind, use.Resource.Name))
            .Where(resource => resource.Kind != ResourceKind.StaffedTheatres)
            .OrderBy(resource => resource.Kind);
        var outlook = progress is Progress.Booked or Progress.Offered ? Starts.GetValueOrDefault(@case.Id) : null;
        var shown = new AnonymousCase(@case.Kind, progress, place, @case.Setup, @case.Cleanup)
        {
            Planned = planned is { } start ? Period.Of(@case.SurgeryFrom(start), _calendar) : null,
            Outlook = outlook is null ? null : new(_calendar.Local(outlook.Expected), _calendar.Local(outlook.Window.End)),
            Deadline = @case.Kind == CaseKind.NonElective ? _calendar.Local(@case.Due) : null,
            IsPinned = @case.Pinned && progress is Progress.Booked or Progress.Offered,
            Resources = [.. resources],
            Team = [.. @case.Team.Select(member => member.Value).Where(member => member != place?.Surgeon)],
            Said = [.. OfProgress.Intersect(statements.Where(said => said.Case == @case.Id).Select(said => said.Kind))],
        };
        return new CaseEntry(shown, @case);
    }
}
