using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>
/// Decides what each booking is to the engine at one moment: done, under way, to be planned, or not to be touched.
/// </summary>
internal sealed class DaySorter(
    ResolvedRecord record,
    BookingNotes notes,
    PlannedDays days,
    CaseMapper mapper,
    PeoplesChoices choices
)
{
    private readonly Moment _now = record.Now;
    private readonly ChartCorrections _corrections = new(notes, record.Now);
    private readonly List<Surgery> _presumed = [];
    private List<Surgery> _charted = [];

    public List<BookedCase> Bookings { get; } = [];

    /// <summary>The booked cases that the engine is to plan.</summary>
    public List<Case> Cases { get; } = [];

    public List<Booking> Published { get; } = [];

    public List<Booking> Cancelled { get; } = [];

    public List<Flag> Flags { get; } = [];

    public List<Charted> Charts { get; } = [];

    /// <summary>Charted or presumed. An earlier day's surgery matters for as long as it may hold a bed or equipment.</summary>
    public List<Surgery> Surgeries => [.. _charted.Concat(_presumed).Where(StillMatters)];

    /// <summary>Where the record has no Encounter in any theatre, a booking's status is all that shows its progress.</summary>
    private bool IsChartedByStatus { get; } = !record.Facts.All<ProgressFact>().Any();

    public void Sort(IReadOnlyList<CaseFile> files, Charting charting)
    {
        var recorded = files.Where(file => file.Bookings.Count + file.Progress.Count > 0).ToList();
        var notBegun = recorded.ConvertAll(file => (File: file, Bookings: TakeCharted(file, charting.Of(file))));
        _charted = Charting.CloseSuperseded(_charted, _now);
        foreach (var (file, bookings) in notBegun)
        {
            // Of two bookings, the one that people made counts before one of ours, and one still to come before one long past.
            var current = bookings.MinBy(booking => (booking.Start < days.Span.Start, booking.Appointment.OurId is not null));
            bookings.ForEach(booking => Take(file, _corrections.Release(booking), isCurrent: booking == current));
        }
    }

    /// <summary>The bookings of the cases that the snapshot holds, as planned or as surgeries.</summary>
    public List<BookedCase> InPlay()
    {
        var operated = Surgeries.Select(surgery => surgery.Case.Id).ToHashSet();
        return Bookings.FindAll(booked =>
            booked.State == BookingState.Begun
                ? operated.Contains(booked.Case.Id)
                : booked is { State: BookingState.Planned, Booking.Note.NeedsNewTime: false }
        );
    }

    /// <summary>The bookings that we have planned, as they are now: still to come, begun, or put on the waitlist by us.</summary>
    public IEnumerable<BookedCase> EverPlanned(IEnumerable<CaseFile> files)
    {
        var waitlisted =
            from file in files
            from booking in file.Bookings
            where booking is { Appointment.Status: AppointmentStatus.Waitlist, Note.IsStranded: true }
            select new BookedCase(file, booking, mapper.Map(file, booking), BookingState.LeftAlone);
        return Bookings
            .Concat(waitlisted)
            .Where(booked =>
                notes.Of(booked.Booking.Id) is { Waived: not null, Chosen: { } chosen } && chosen.Start >= record.Horizon.Start
            );
    }

    /// <returns>The bookings that hold time, and for which no surgery is charted.</returns>
    private List<TheatreBooking> TakeCharted(CaseFile file, List<Charted> charted)
    {
        foreach (var entry in charted.Where(entry => entry.Booking is not null || !file.IsCombined))
        {
            Charts.Add(entry);
            _charted.AddRange(entry.Surgery is { } surgery ? [surgery] : []);
            if (entry.Booking is { } booking)
            {
                Bookings.Add(new(file, booking, mapper.Map(file, booking), BookingState.Begun) { Charted = entry.Surgery });
            }

            if (entry is { Fault: { } fault, Surgery: { } wrong } && wrong.Start > _now - Conventions.LookBack)
            {
                Flags.Add(new Flag(FlagKind.NotCharted, file.Id, fault));
            }
        }

        var holding = file.Bookings.Where(booking => booking.Appointment.HoldsTime).ToList();
        holding.ForEach(booking => _corrections.Observe(booking, charted.Find(entry => entry.Booking == booking)?.Surgery));
        // A gap that was already there when we first planned its day is how people left the list, and is not news.
        var cancelled = file.Bookings.LastOrDefault(days.IsCancelledToday);
        if (charted.Count + holding.Count == 0 && cancelled is { Note.Waived: not null })
        {
            NoteCancellation(file, cancelled);
        }

        return holding.FindAll(booking => !charted.Exists(entry => entry.Booking == booking));
    }

    private void Take(CaseFile file, TheatreBooking booking, bool isCurrent)
    {
        var hasLapsed = booking.IsOffer && HasLapsed(file, booking);
        if (booking.Appointment.IsFulfilled || booking.IsElsewhere || file.Order.State == OrderState.Completed)
        {
            Record(file, booking, BookingState.LeftAlone);
        }
        else if (file.Order.State == OrderState.Cancelled || hasLapsed)
        {
            var mayBeChanged = booking.Appointment.Doubt is null && !notes.IsRefused($"{booking.Appointment.Key}", _now);
            Record(file, booking, mayBeChanged ? BookingState.ToCancel : BookingState.LeftAlone);
            NoteCancellation(file, booking);
        }
        else if (!isCurrent || booking.Obstacle is not null)
        {
            LeaveAlone(file, booking, booking.Obstacle ?? "its case has another booking too");
        }
        else if (booking.Start >= days.Span.End && !file.Order.IsNonElective)
        {
            Record(file, booking, BookingState.Later);
        }
        else if (booking.Start < _now)
        {
            TakeUncharted(file, booking);
        }
        else
        {
            Plan(file, booking);
        }
    }

    // Charting lags behind the theatre, so a booking whose start has passed is presumed to be running to time.
    private void TakeUncharted(CaseFile file, TheatreBooking booking)
    {
        var @case = mapper.Map(file, booking);
        var rivals = _charted.FindAll(surgery => Shares(surgery, booking));
        var cannotHaveBegun = booking.Note!.IsStranded || rivals.Exists(rival => WasInTheWay(rival, @case, booking));
        if (cannotHaveBegun && _now < @case.Allowed.End)
        {
            Plan(file, booking);
            return;
        }

        var end = booking.Start + @case.Duration;
        var isKnownToHaveBegun = IsChartedByStatus && booking.Appointment.HasPatientArrived;
        Bookings.Add(new BookedCase(file, booking, @case, BookingState.Begun) { IsPresumed = !isKnownToHaveBegun });
        var isOvertaken = rivals.Exists(rival =>
            rival.Theatre == booking.Place.Theatre && rival.Start > booking.Start && rival.Start < end
        );
        if (!isOvertaken && !cannotHaveBegun && booking.Place.Theatre is { } theatre)
        {
            var presumed = new Surgery(@case, theatre, booking.Place.Surgeon, booking.Start, end <= _now ? end : null);
            _presumed.Add(presumed with { Resources = booking.Resources });
        }

        var silentSince = isKnownToHaveBegun ? end : booking.Start;
        var isWorthAsking = file.Order.IsNonElective || _now - booking.Start < Conventions.Day;
        if (isWorthAsking && _now - silentSince >= record.Conventions.Bookings.NotChartedMinutes)
        {
            var time = record.Conventions.Calendar.Describe(silentSince, _now);
            var reason = isKnownToHaveBegun
                ? $"Surgery was to end at {time}, and its booking is not fulfilled. Mark it so, or give it a later end"
                : $"Surgery was to start at {time}, and nothing is charted. Chart its start, or move or cancel the booking";
            Flags.Add(new Flag(FlagKind.NotCharted, file.Id, reason));
        }
    }

    private static bool Shares(Surgery surgery, TheatreBooking booking) =>
        surgery.Theatre == booking.Place.Theatre || (surgery.Surgeon is not null && surgery.Surgeon == booking.Place.Surgeon);

    private bool WasInTheWay(Surgery rival, Case @case, TheatreBooking booking)
    {
        var bookedOverlap = rival.Theatre == booking.Place.Theatre ? 0 : Math.Min(0, booking.Note!.Follows?.Values.Min() ?? 0);
        return rival.Start <= booking.Start + Math.Min(@case.Setup, @case.Duration / 2)
            && rival.EndAsOf(_now) + bookedOverlap > booking.Start
            && rival.HeldAsOf(_now).End > _now;
    }

    private void Plan(CaseFile file, TheatreBooking booking)
    {
        var @case = choices.Honour(mapper.Map(file, booking), file, booking);
        Bookings.Add(new BookedCase(file, booking, @case, BookingState.Planned));
        Cases.Add(@case);

        // To the engine an upgraded case is a new arrival. It is still its own Appointment that moves.
        if (!booking.Note!.NeedsNewTime && booking.Place.For(file.Id, booking.Resources) is { } published)
        {
            Published.Add(published);
        }
    }

    private void LeaveAlone(CaseFile file, TheatreBooking booking, string reason)
    {
        Record(file, booking, BookingState.LeftAlone);
        if (days.Span.Overlaps(record.TimeOf(booking.Appointment)) || file.Order.IsUrgent)
        {
            Flags.Add(new Flag(FlagKind.RecordsDisagree, file.Id, $"A booking is left as it is, because {reason}"));
        }
    }

    private void NoteCancellation(CaseFile file, TheatreBooking booking)
    {
        if (booking.Place.For(file.Id) is { } cancelled && days.Today.Contains(booking.Start))
        {
            Cancelled.Add(cancelled);
        }
    }

    private void Record(CaseFile file, TheatreBooking booking, BookingState state) =>
        Bookings.Add(new BookedCase(file, booking, mapper.Map(file, booking), state));

    // A patient who has said yes keeps the date, though the clerk has yet to book it.
    private bool HasLapsed(CaseFile file, TheatreBooking offer)
    {
        var hasDied = record.Facts.Find<PatientFact>(file.Order.Patient) is { HasDied: true };
        var isTooLate = offer.Appointment switch
        {
            { AnswerBy: null } => offer.Start < _now + (file.Order.Notice ?? 0),
            { PatientParty.HasDeclined: true } => true,
            { PatientParty.HasAccepted: true } => false,
            { AnswerBy: var deadline } => deadline <= _now,
        };
        return hasDied || isTooLate;
    }

    private bool StillMatters(Surgery surgery)
    {
        var turnaround = record.Conventions.Limits.Equipment.Values.Select(type => type.TurnaroundMinutes).DefaultIfEmpty().Max();
        var cleanup = surgery.Case.Cleanup;
        var aftermath = surgery.Case.Needs.Select(need => need.Stay ?? cleanup + turnaround).Append(cleanup).Max();
        return !(surgery.End + aftermath < days.Span.Start);
    }
}
