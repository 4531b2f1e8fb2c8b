using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Learning;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Decides, for each order, what it is to the engine at one moment: done, under way, booked, waiting or none of these.</summary>
internal sealed class ViewBuilder
{
    /// <summary>A start that is not charted is put off in steps of this many minutes, rather than at every poll.</summary>
    private const int SlideStep = 5;

    private readonly (FactSet Facts, Conventions Conventions, BookingNotes BookingNotes, Moment Now) _at;
    private readonly Staff _staff;
    private readonly Lengths _lengths;
    private readonly CaseMapper _mapper;
    private readonly PlannedDays _days;
    private readonly List<Case> _cases = [];
    private readonly List<Booking> _published = [];
    private readonly List<Booking> _cancelled = [];
    private readonly List<BookedCase> _bookings = [];
    private readonly List<Flag> _flags = [];
    private readonly List<Surgery> _presumed = [];
    private List<Surgery> _charted = [];

    private ViewBuilder(FactSet facts, Conventions conventions, BookingNotes notes, DurationLearning learning, Moment now)
    {
        (_at, _staff) = ((facts, conventions, notes, now), new Staff(facts, conventions));
        _days = new PlannedDays(conventions, now);
        _lengths = new Lengths(learning, conventions.Bookings, facts, _staff, now, _days.Span.End);
        _mapper = new CaseMapper(conventions, _staff, _lengths, new CaseNeeds(facts, conventions, _staff, now), now);
    }

    private Moment Now => _at.Now;

    private BookingSettings Settings => _at.Conventions.Bookings;

    public static HospitalView Build(FactSet facts, Conventions conventions, BookingNotes notes, DurationLearning learning, Moment now) =>
        new ViewBuilder(facts, conventions, notes, learning, now).Build();

    private HospitalView Build()
    {
        var (facts, conventions, notes, _) = _at;
        var filing = new CaseFiles(facts, conventions, _staff, notes, Now);
        var files = filing.All().OrderBy(file => file.Id.Value, StringComparer.Ordinal).ToList();
        var open = TakeSurgeries(files);
        foreach (var (file, bookings) in open)
        {
            TakeBookings(file, bookings);
        }

        var unbooked = new UnbookedOrders(files, _mapper, _days, notes, Now);
        _cases.AddRange(unbooked.Emergencies);
        var patients = _cases.Concat(unbooked.Waiting).Select(@case => @case.Patient).ToHashSet();
        var snapshot = new Snapshot
        {
            Now = Now,
            Hospital = new Rosters(facts, conventions, _staff, Now).Hospital(_mapper.Specialties),
            Cases = _cases,
            Published = new Plan(_published),
            Surgeries = [.. _charted, .. _presumed],
            Cancelled = _cancelled,
            Commitments = new Commitments(facts, conventions, _staff, Now).All(_bookings, patients),
            Waiting = new WaitingList(unbooked.Waiting),
            AddOnHours = _days.AddOnHours,
        };
        var setAside = facts.All<SetAside>().OrderBy(aside => aside.Key.ToString(), StringComparer.Ordinal);
        List<Flag> flags = [.. _flags, .. unbooked.Flags, .. BrokenRecords.Flags(facts, filing, Now)];
        return new HospitalView(snapshot, files.ToDictionary(file => file.Id), _bookings, flags, [.. setAside]);
    }

    /// <returns>The live bookings for which no surgery is charted.</returns>
    private List<(CaseFile, List<TheatreBooking>)> TakeSurgeries(List<CaseFile> files)
    {
        var charting = new Charting(_mapper, _staff, Now);
        List<(CaseFile, List<TheatreBooking>)> open = [];
        _lengths.Learn(files.Where(file => file.Progress.Count > 0), charting);
        foreach (var file in files.Where(file => file.Bookings.Count + file.Progress.Count > 0))
        {
            var charted = charting.Of(file);
            _charted.AddRange(
                charted
                    .Where(entry => entry.Booking is not null || !file.IsCombined)
                    .Select(entry => entry.Surgery)
                    .OfType<Surgery>()
            );
            charted
                .Select(entry => entry.Booking)
                .OfType<TheatreBooking>()
                .ToList()
                .ForEach(booking => Record(file, booking, BookingState.Begun));
            open.Add(
                (
                    file,
                    [
                        .. file.Bookings.Where(booking =>
                            booking.Appointment.IsLive && !charted.Exists(entry => entry.Booking == booking)
                        ),
                    ]
                )
            );
            if (
                charted.Count == 0
                && !file.Bookings.Any(booking => booking.Appointment.IsLive)
                && file.Bookings.LastOrDefault(_days.IsCancelledToday) is { } cancelled
            )
            {
                NoteCancellation(file, cancelled);
            }
        }

        _charted = Charting.CloseSuperseded(_charted, Now);
        foreach (
            var forgotten in _charted.FindAll(surgery =>
                surgery.End is null && Now - surgery.ExpectedEnd() > Settings.NotChartedHoldMinutes
            )
        )
        {
            Flag(
                FlagKind.NotCharted,
                forgotten.Case.Id,
                "Surgery should have ended hours ago, and no end is charted. Close its Encounter"
            );
        }

        // An earlier day's surgery matters for as long as it may hold a bed or equipment.
        var turnaround = _at.Conventions.Limits.Equipment.Values.Select(type => type.TurnaroundMinutes).DefaultIfEmpty().Max();
        int Aftermath(Case @case) =>
            @case.Needs.Select(need => need.Stay ?? @case.Cleanup + turnaround).Append(@case.Cleanup).Max();
        _charted.RemoveAll(surgery =>
            surgery.End is { } end
                ? end + Aftermath(surgery.Case) < _days.Span.Start
                : Now - surgery.ExpectedEnd() > Charting.LongestOverrun
        );
        return open;
    }

    private void TakeBookings(CaseFile file, List<TheatreBooking> live)
    {
        // Of two bookings, the one that people made counts before one of ours, and one still to come before one long past.
        var current = live.OrderBy(booking => booking.Start < _days.Span.Start)
            .ThenBy(booking => booking.Appointment.OurId is not null)
            .FirstOrDefault();
        foreach (var booking in live)
        {
            if (
                file.Order.State == OrderState.Cancelled
                || (CaseMapper.IsOffer(booking) && booking.Start < Now + (file.Order.Notice ?? 0))
            )
            {
                var mayBeChanged = !_at.BookingNotes.IsRefused(booking.Appointment.Key.ToString(), Now);
                Record(file, booking, mayBeChanged ? BookingState.ToCancel : BookingState.LeftAlone);
                NoteCancellation(file, booking);
            }
            else if (file.Order.State != OrderState.Active)
            {
                Record(file, booking, BookingState.LeftAlone);
            }
            else if (booking != current || booking.Obstacle is not null)
            {
                LeaveAlone(file, booking, booking.Obstacle ?? "its case has another booking too");
            }
            else if (booking.Start >= _days.Span.End && !file.Order.IsNonElective)
            {
                Record(file, booking, BookingState.Later);
            }
            else if (booking.Start < Now)
            {
                TakeUncharted(file, booking);
            }
            else
            {
                Plan(file, booking);
            }
        }
    }

    // Charting lags behind the theatre, so a booking whose start has passed may be under way.
    private void TakeUncharted(CaseFile file, TheatreBooking booking)
    {
        var @case = _mapper.Map(file, booking);
        var rivals = _charted.FindAll(surgery =>
            surgery.Theatre == booking.Place.Theatre || (surgery.Surgeon is not null && surgery.Surgeon == booking.Place.Surgeon)
        );
        var cannotHaveBegun =
            booking.Note!.IsStranded
            || rivals.Exists(rival => rival.Start <= booking.Start + @case.Setup && rival.HeldAsOf(Now).End > Now);
        if (cannotHaveBegun && Now < @case.Allowed.End)
        {
            Plan(file, booking);
            return;
        }

        Record(file, booking, BookingState.Begun);
        var isOvertaken =
            rivals.Exists(rival => rival.Start > booking.Start + @case.Setup)
            || Now >= booking.Start + @case.Duration + Settings.NotChartedHoldMinutes;
        if (!isOvertaken && !cannotHaveBegun && booking.Place.Theatre is { } theatre)
        {
            var soonest = booking.Start + ((Now - booking.Start + SlideStep - 1) / SlideStep * SlideStep);
            _presumed.Add(new Surgery(@case, theatre, booking.Place.Surgeon, soonest) { Resources = booking.Resources });
        }

        if (
            Now - booking.Start >= Settings.NotChartedMinutes
            && (file.Order.IsNonElective || Now - booking.Start < Conventions.LookBack)
        )
        {
            var due = _at.Conventions.Calendar.Describe(booking.Start, Now);
            Flag(
                FlagKind.NotCharted,
                file.Id,
                $"Surgery was to start at {due}, and nothing is charted. Chart its start, or move or cancel the booking"
            );
        }
    }

    private void Plan(CaseFile file, TheatreBooking booking)
    {
        _cases.Add(Record(file, booking, BookingState.Planned));
        if (booking.Place.For(file.Id) is { } published)
        {
            _published.Add(published with { Resources = booking.Resources });
        }
    }

    private void LeaveAlone(CaseFile file, TheatreBooking booking, string reason)
    {
        Record(file, booking, BookingState.LeftAlone);
        if (_days.Span.Contains(booking.Start))
        {
            Flag(FlagKind.RecordsDisagree, file.Id, $"A booking is left as it is, because {reason}");
        }
    }

    private void NoteCancellation(CaseFile file, TheatreBooking booking)
    {
        if (booking.Place.For(file.Id) is { } cancelled && _days.Today.Contains(booking.Start))
        {
            _cancelled.Add(cancelled);
        }
    }

    private Case Record(CaseFile file, TheatreBooking booking, BookingState state)
    {
        _bookings.Add(new BookedCase(file, booking, _mapper.Map(file, booking), state));
        return _bookings[^1].Case;
    }

    private void Flag(FlagKind kind, CaseId id, string reason) => _flags.Add(new Flag(kind, id, reason));
}
