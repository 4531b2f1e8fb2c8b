using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Service.Admissions;

/// <summary>Describes each elective case to the planner: when it may be done, and what was promised or taken back.</summary>
internal sealed class PatientsAhead(RecordAhead ahead, SessionsAhead sessions)
{
    private readonly PlanningDays _days = ahead.Days;
    private readonly ILookup<PatientId?, Window> _elsewhere = ahead.Commitments.ToLookup(each => each.Patient, each => each.Time);

    private readonly HashSet<PatientId> _withSeveralCases =
    [
        .. ahead.Cases.CountBy(each => each.Case.Patient).Where(cases => cases.Value > 1).Select(cases => cases.Key),
    ];

    /// <summary>They keep a patient who waits for two operations from being given both on one day.</summary>
    public IEnumerable<DailyLimit> OneOperationADay =>
        _withSeveralCases.Select(patient => new DailyLimit(
            new($"{patient}"),
            "day without other surgery",
            [.. _days.All.Select(_ => 1)]
        ));

    /// <param name="demands">What it takes of the hospital's limits.</param>
    public ListedPatient Describe(ElectiveCase elective, IEnumerable<Demand> demands)
    {
        var (file, @case, booking) = elective;
        var promise = booking is null ? null : PromiseOf(elective, booking);
        var dropped = file.Bookings.Where(each => each.IsDropped).ToList();

        // Whatever made a date fall through may still hold, so the same day is not offered again.
        var busy = _elsewhere[@case.Patient].SelectMany(_days.Of).Concat(dropped.Select(DayOf));
        var own = _withSeveralCases.Contains(@case.Patient)
            ? [new Demand(new($"{@case.Patient}"), Amount: 1)]
            : Array.Empty<Demand>();
        return new ListedPatient
        {
            Id = file.Id,
            Specialty = @case.Specialty,
            OtherSpecialties = @case.OtherSpecialties,
            Site = @case.Site,
            Surgeons = ahead.WhoMayOperate(elective),
            Team = @case.Team,
            Duration = @case.Duration,
            Spread = Math.Min(@case.Spread, ProblemValidation.WidestSpread),
            Turnover = @case.Setup + @case.Cleanup,
            ListedDay = _days.Of(@case.Listed),
            DueDay = _days.Of(@case.Due),
            Category = file.Order.Within / Conventions.Day,
            ReadyDay = @case.Ready is { } ready ? _days.Of(ready) : 0,
            NoticeDays = (@case.Notice + Conventions.Day - 1) / Conventions.Day,
            UnavailableDays = [.. busy.Distinct().Where(day => day != promise?.Day)],
            Demands = [.. demands, .. own],
            Promise = promise,
            PostponedDay = dropped.Where(each => each.WasPostponed).Max(each => (int?)DayOf(each)),
            Hold = elective.Hold,
        };
    }

    private int DayOf(TheatreBooking booking) => _days.Of(booking.Appointment.Start!.Value);

    private Promise PromiseOf(ElectiveCase booked, TheatreBooking booking) =>
        new(_days.Of(booking.Start), sessions.Holding(booked), booking.Place.Surgeon)
        {
            Obstacle = ObstacleTo(booking.Place, booked.Case.SurgeryFrom(booking.Start)),
        };

    private string? ObstacleTo(Place place, Window surgery)
    {
        if (place.Theatre is { } room && ahead.Hospital.Find(room) is { } theatre && theatre.Closed.Any(surgery.Overlaps))
        {
            return $"{theatre.Name} is closed";
        }

        if (place.Surgeon is not { } surgeon)
        {
            return null;
        }

        var staff = ahead.Record.Staff;
        var isAway = ahead.Hospital.Find(surgeon)?.Away.Any(surgery.Overlaps) == true;
        return isAway || staff.HasLeft(surgeon) ? $"{staff.NameOf(surgeon)} is away" : null;
    }
}
