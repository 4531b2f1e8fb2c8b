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
    /// <param name="only">Null takes the whole waiting list.</param>
    public RecordAhead(
        FactSet asRead,
        HospitalView view,
        BookingNotes notes,
        DurationLearning learning,
        int weeks,
        IReadOnlySet<CaseId>? only = null
    )
    {
        var now = view.Record.Now;
        var conventions = view.Record.Conventions;
        Days = new PlanningDays(conventions.Calendar, now, weeks);
        Record = new ResolvedRecord(asRead, conventions, now, lookAhead: Days.Ahead.Minutes);

        List<CaseFile> files = [.. view.Files.Values];
        var read = new RecordReaders(Record, files, notes, learning);
        var orders = new UnbookedOrders(Record, notes, read.Days, read.Mapper, read.Sites);
        var waiting = files.Where(file =>
            only?.Contains(file.Id) != false && !file.Order.IsNonElective && orders.IsUnbooked(file)
        );
        var promised = view.Bookings.ToLookup(IsPromise);
        Cases =
        [
            .. promised[true].Select(each => new ElectiveCase(each.File, read.Mapper.Map(each.File, each.Booking), each.Booking)),
            .. waiting.Select(file => new ElectiveCase(file, read.Mapper.Map(file, null), Booking: null)
            {
                Hold = orders.ObstacleTo(file) ?? DoubtOfSite(file, read.Sites),
            }),
        ];
        Specialties = read.Mapper.Specialties;
        OtherBookings = [.. promised[false].Where(each => each.Appointment.HoldsTime && each.State != BookingState.ToCancel)];

        // A promise is counted in its list, so only the other bookings take time as commitments.
        var counted = promised[true].Select(each => each with { State = BookingState.Planned }).ToList();
        var others = promised[false]
            .Select(each => each.State == BookingState.Planned ? each with { State = BookingState.LeftAlone } : each);
        var margins = new BookedMargins([], notes);
        var patients = Cases.Select(each => each.Case.Patient).ToHashSet();
        var commitments = new Commitments(Record, read.Diaries, read.Sessions, margins);
        Commitments = commitments.All(files, [.. counted, .. others], patients, []);
        var alternating = view.Snapshot.Hospital.Surgeons.Where(surgeon => surgeon.Alternates).Select(surgeon => surgeon.Id);
        Hospital = new HospitalBuilder(Record, read.Rosters, read.Sessions, margins).Build(
            Specialties,
            counted,
            [.. alternating]
        );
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

    /// <summary>A waiting case's surgeon may come from another site, if they have a session at the patient's.</summary>
    public IReadOnlyList<SurgeonId> WhoMayOperate(ElectiveCase elective) =>
        elective.Booking is null ? Record.Staff.WhoMayOperate(elective.File.Order) : elective.Case.Surgeons;

    private bool IsPromise(BookedCase booked) =>
        booked is { State: BookingState.Planned or BookingState.Later, File.Order.IsNonElective: false }
        && Days.Ahead.Contains(booked.Booking.Start);

    private static string? DoubtOfSite(CaseFile file, CaseSites sites) =>
        sites.Candidates(file, null).Count > 1 ? "its order does not say at which site it is to be done" : null;
}
