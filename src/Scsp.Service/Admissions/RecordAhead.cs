using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Learning;
using Scsp.Records.Reading;

namespace Scsp.Service.Admissions;

/// <summary>An elective case that needs a date, or has one within the plan.</summary>
/// <param name="Booking">Null if it has none.</param>
internal sealed record ElectiveCase(CaseFile File, Case Case, TheatreBooking? Booking)
{
    /// <summary>Why a person must see to it before it is given a date.</summary>
    public string? Hold { get; init; }
}

/// <summary>The record, read as a cycle reads it, but over all the days of a plan and with the whole waiting list.</summary>
internal sealed class RecordAhead
{
    /// <param name="asRead">The facts from which <paramref name="view"/> was made, with the same notes and learning.</param>
    public RecordAhead(FactSet asRead, HospitalView view, BookingNotes notes, DurationLearning learning, int weeks)
    {
        var now = view.Record.Now;
        var conventions = view.Record.Conventions;
        Days = new PlanningDays(conventions.Calendar, now, weeks);
        Record = new ResolvedRecord(asRead, conventions, now, lookAhead: Days.Ahead.Minutes);

        List<CaseFile> files = [.. view.Files.Values];
        var diaries = new SlotDiaries(Record, notes);
        var sessions = new SessionReader(Record, diaries);
        var rosters = new Rosters(Record, diaries, sessions);
        var planned = new PlannedDays(conventions, now);
        var sites = new CaseSites(Record, files, planned);
        var lengths = new Lengths(learning, Record, files, planned.Span.End);
        var mapper = new CaseMapper(Record, files, sites, new Teams(Record, rosters, files), lengths);
        lengths.Learn(files.Where(file => file.Progress.Count > 0), new Charting(Record, mapper));

        var promised = view.Bookings.ToLookup(IsPromise);
        Cases =
        [
            .. promised[true].Select(each => new ElectiveCase(each.File, mapper.Map(each.File, each.Booking), each.Booking)),
            .. from file in files
            where NeedsDate(file) && !sites.IsForAnotherSite(file.Order)
            select new ElectiveCase(file, mapper.Map(file, null), Booking: null) { Hold = HoldOn(file, sites) },
        ];
        Specialties = mapper.Specialties;
        OtherBookings = [.. promised[false].Where(each => each.Appointment.HoldsTime && each.State != BookingState.ToCancel)];

        // A promise is counted in its list, so only the other bookings take time as commitments.
        var counted = promised[true].Select(each => each with { State = BookingState.Planned }).ToList();
        var others = promised[false]
            .Select(each => each.State == BookingState.Planned ? each with { State = BookingState.LeftAlone } : each);
        var margins = new BookedMargins([], notes);
        var patients = Cases.Select(each => each.Case.Patient).ToHashSet();
        Commitments = new Commitments(Record, diaries, sessions, margins).All(files, [.. counted, .. others], patients, []);
        var alternating = view.Snapshot.Hospital.Surgeons.Where(surgeon => surgeon.Alternates).Select(surgeon => surgeon.Id);
        Hospital = new HospitalBuilder(Record, rosters, sessions, margins).Build(Specialties, counted, [.. alternating]);
    }

    public PlanningDays Days { get; }

    public ResolvedRecord Record { get; }

    public Hospital Hospital { get; }

    public IReadOnlyList<ElectiveCase> Cases { get; }

    public IReadOnlyDictionary<Specialty, Codes> Specialties { get; }

    /// <summary>Those that have begun, are not elective, are left to a person or come after the plan.</summary>
    public IReadOnlyList<BookedCase> OtherBookings { get; }

    /// <summary>The time that is taken by anything but the bookings of <see cref="Cases"/>.</summary>
    public IReadOnlyList<Commitment> Commitments { get; }

    /// <summary>The time for which a booking holds its theatre.</summary>
    public static Window HeldBy(ElectiveCase booked) => booked.Case.HeldFrom(booked.Booking!.Start);

    private bool IsPromise(BookedCase booked) =>
        booked is { State: BookingState.Planned or BookingState.Later, File.Order.IsNonElective: false }
        && Days.Ahead.Contains(booked.Booking.Start);

    private bool NeedsDate(CaseFile file)
    {
        var evidence = new SurgeryEvidence(Record);
        var isBookedOrDone = file.Bookings.Any(each =>
            each.Appointment.IsLive || (each.Appointment.IsFulfilled && (each.Theatre is not null || each.IsElsewhere))
        );
        return file is { Order: { State: OrderState.Active, IsStandIn: false, IsNonElective: false }, IsCombined: false }
            && !isBookedOrDone
            && file.Progress.All(chart => evidence.Weigh(chart, file.Order, file.Bookings) != Likelihood.Yes);
    }

    private string? HoldOn(CaseFile file, CaseSites sites)
    {
        if (Record.Facts.Find<PatientFact>(file.Order.Patient) is { HasDied: true })
        {
            return "the record says that the patient has died";
        }

        var siteDoubt = sites.Candidates(file, null).Count > 1 ? "its order does not say at which site it is to be done" : null;
        return file.Order.Doubt ?? file.Doubt ?? siteDoubt;
    }
}
