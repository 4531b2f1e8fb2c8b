using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>What the record says has been operated on, and under which booking.</summary>
/// <param name="Surgery">Null if the record does not say where or when.</param>
internal sealed record Charted(TheatreBooking? Booking, Surgery? Surgery)
{
    /// <summary>Its start and end were both charted, by the same kind of record, and can be believed.</summary>
    public bool IsTimed { get; init; }

    /// <summary>What is wrong with its chart, and what would mend it.</summary>
    public string? Fault { get; init; }
}

/// <summary>Pieces surgeries together from Encounters, Procedures and the status of bookings.</summary>
internal sealed class Charting(ResolvedRecord record, CaseMapper cases)
{
    private readonly Staff _staff = record.Staff;
    private readonly Moment _now = record.Now;

    public List<Charted> Of(CaseFile file)
    {
        var charted = file
            .Progress.GroupBy(chart => BookingOf(chart, file))
            .Select(same => FromCharts(file, same.Key, [.. same]))
            .ToList();
        var saidToBeDone = file.Bookings.Where(booking =>
            booking.Note is not null && !charted.Exists(known => known.Booking == booking) && IsSaidToBeDone(file, booking)
        );
        return [.. charted, .. saidToBeDone.Select(booking => FromStatus(file, booking))];
    }

    /// <summary>An open record is over if its theatre has since begun another case.</summary>
    public static List<Surgery> CloseSuperseded(List<Surgery> surgeries, Moment now)
    {
        var byTheatre = surgeries.ToLookup(surgery => surgery.Theatre);
        return surgeries.ConvertAll(surgery => IsSuperseded(surgery) ? surgery with { End = surgery.ExpectedEnd() } : surgery);

        bool IsSuperseded(Surgery open) =>
            open.End is null
            && byTheatre[open.Theatre]
                .Any(next => next.Start >= open.ExpectedEnd() && next.Start <= now && next.Case.Patient != open.Case.Patient);
    }

    /// <summary>When a case has gone on for so long that someone more likely forgot to chart its end.</summary>
    public static Moment BeyondBelief(Moment start, int minutes, BookingSettings settings) =>
        start + minutes + Math.Max(minutes, settings.NotChartedHoldMinutes);

    // A record that names only the order belongs to the nearest booking, unless that is an elective's second stage on another
    // day.
    private static TheatreBooking? BookingOf(ProgressFact chart, CaseFile file)
    {
        var named = file.Bookings.FirstOrDefault(booking =>
            booking.Note is not null && !booking.Appointment.IsCancelled && chart.Appointments.Contains(booking.Appointment.Key)
        );
        return named
            ?? file.Bookings.Where(booking => booking.Appointment.HoldsTime)
                .Where(booking => file.Order.IsNonElective || !(booking.Start - chart.Start > Conventions.Day))
                .MinBy(booking => Math.Abs(booking.Start - chart.Start ?? 0));
    }

    // Some EHRs mark a booking fulfilled as soon as the patient is in the building, so that alone frees none of its time.
    private bool IsSaidToBeDone(CaseFile file, TheatreBooking booking) =>
        booking.Start <= _now
        && (booking.Appointment.IsFulfilled || (file.Order.State == OrderState.Completed && booking.Appointment.IsLive));

    private Charted FromStatus(CaseFile file, TheatreBooking booking)
    {
        if (booking.Place.Theatre is not { } theatre)
        {
            return new Charted(booking, null);
        }

        var @case = cases.Map(file, booking);
        var end = booking.Start + @case.Duration;
        var surgery = new Surgery(@case, theatre, booking.Place.Surgeon, booking.Start, end <= _now ? end : null);
        return new Charted(booking, surgery with { Resources = booking.Resources });
    }

    private Charted FromCharts(CaseFile file, TheatreBooking? booking, List<ProgressFact> charts)
    {
        // A patient who came back to theatre has two Encounters, and the latest is the one that matters now.
        var encounter = charts.Where(chart => chart.IsEncounter).MaxBy(chart => (!chart.IsOver, chart.Start));
        var procedures = charts.FindAll(chart => !chart.IsEncounter && !(chart.End <= encounter?.Start));
        List<ProgressFact> current = encounter is null ? procedures : [encounter, .. procedures];
        var theatre = current.Select(record.Facts.TheatreOf).FirstOrDefault(known => known is not null) ?? booking?.Place.Theatre;
        var start = encounter?.Start ?? procedures.Min(chart => chart.Start) ?? booking?.Start;
        if (theatre is null || start is null)
        {
            return new Charted(booking, null);
        }

        var @case = cases.Map(file, booking);
        @case = cases.TurnoverIn(@case).AsCharted(@case);
        var surgeon = SurgeonOf(@case, booking, charts);
        var present = current.SelectMany(chart => chart.Team).Select(_staff.PersonOf).OfType<SurgeonId>();
        var team = @case.Team.Union(present.Where(person => !_staff.IsAnaesthetist(person))).Where(person => person != surgeon);
        var isOver = encounter?.IsOver == true || (procedures.Count > 0 && procedures.TrueForAll(chart => chart.IsOver));
        var end = isOver ? encounter?.End ?? procedures.Max(chart => chart.End) ?? start + @case.Duration : null;
        var surgery = new Surgery(@case with { Team = [.. team] }, theatre.Value, surgeon, start.Value, end)
        {
            Resources = booking?.Resources ?? [],
        };
        if (FaultIn(surgery, current) is { } fault)
        {
            return new Charted(booking, AtBookedLength(surgery, booking)) { Fault = fault };
        }

        var timing = encounter is null ? procedures : [encounter];
        return new Charted(booking, surgery)
        {
            IsTimed = timing.TrueForAll(chart => chart is { Start: not null, End: not null }),
        };
    }

    private string? FaultIn(Surgery surgery, List<ProgressFact> charts)
    {
        if (charts.Find(chart => chart.Fault is not null) is { } faulty)
        {
            return $"{faulty.Key} is charted wrongly: {faulty.Fault}. Correct its times";
        }

        var limit = BeyondBelief(surgery.Start, surgery.Case.Duration, record.Conventions.Bookings);
        return surgery.End switch
        {
            null when _now > limit => $"Surgery should have ended hours ago, and no end is charted. Close {charts[0].Key}",
            { } end when end > limit && end > _now => $"{charts[0].Key} ends hours after any likely end. Correct its times",
            _ => null,
        };
    }

    // A start that is wrong too must not free the time that people booked.
    private Surgery AtBookedLength(Surgery surgery, TheatreBooking? booking)
    {
        var length = surgery.Case.Duration;
        var isStartAbsurd =
            booking is not null
            && (surgery.Start > _now || (booking.Start + length > _now && surgery.Start + length < booking.Start));
        var start = isStartAbsurd ? booking!.Start : surgery.Start;
        return surgery with { Start = start, End = start + length <= _now ? start + length : null };
    }

    private SurgeonId? SurgeonOf(Case @case, TheatreBooking? booking, List<ProgressFact> charts)
    {
        var named = charts.SelectMany(chart => chart.Performers).Select(_staff.PersonOf).OfType<SurgeonId>().ToList();
        if (booking?.Place.Surgeon is { } booked && (named.Contains(booked) || !named.Exists(@case.Surgeons.Contains)))
        {
            return booked;
        }

        var likeliestFirst = named.Where(_staff.IsSurgeon).OrderBy(person => !@case.Surgeons.Contains(person));
        return likeliestFirst.Cast<SurgeonId?>().FirstOrDefault() ?? (@case.Surgeons is [var only] ? only : null);
    }
}
