using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>
/// Sorts the active orders that have neither a booking nor surgery: to be booked, to be offered, or for a person to see to.
/// </summary>
internal sealed class UnbookedOrders(
    ResolvedRecord record,
    BookingNotes notes,
    PlannedDays days,
    CaseMapper mapper,
    CaseSites sites
)
{
    private readonly SurgeryEvidence _evidence = new(record);

    public List<Case> Emergencies { get; } = [];

    /// <summary>Those who could be called in as add-ons.</summary>
    public List<Case> Waiting { get; } = [];

    public List<Flag> Flags { get; } = [];

    public void Sort(IReadOnlyList<CaseFile> files)
    {
        // A patient who has had a cancellation today is not called in.
        var excused = files
            .Where(file => file.Bookings.Any(days.IsCancelledToday))
            .Select(file => file.Order.Patient)
            .ToHashSet();
        foreach (var file in files.Where(IsUnbooked))
        {
            if (file.Order.IsNonElective)
            {
                TakeEmergency(file);
            }
            else
            {
                TakeElective(file, excused.Contains(file.Order.Patient));
            }
        }
    }

    /// <summary>Whether an order of ours is active, and has neither a booking nor surgery.</summary>
    public bool IsUnbooked(CaseFile file) =>
        file is { Order: { State: OrderState.Active, IsStandIn: false }, IsCombined: false }
        && !sites.IsForAnotherSite(file.Order)
        && !file.Bookings.Any(booking => booking.Appointment.IsLive)
        && !IsDone(file);

    // What only may have been its surgery is the file's doubt. That keeps it from being booked, and has a person asked.
    private bool IsDone(CaseFile file)
    {
        var fulfilled = file.Bookings.Where(booking => booking.Appointment.IsFulfilled);
        return fulfilled.Any(booking => booking.Theatre is not null || booking.IsElsewhere)
            || file.Progress.Any(chart => _evidence.Weigh(chart, file.Order, file.Bookings) == Likelihood.Yes);
    }

    private void TakeEmergency(CaseFile file)
    {
        if ((ObstacleTo(file) ?? Cancellation(file)) is { } obstacle)
        {
            var reason = $"A non-elective order is active and is not being booked, because {obstacle}";
            Flags.Add(new Flag(FlagKind.RecordsDisagree, file.Id, reason));
            return;
        }

        Emergencies.Add(mapper.Map(file, null));
    }

    private void TakeElective(CaseFile file, bool isExcused)
    {
        var waitlisted = file
            .Bookings.Where(booking => booking is { Appointment.Status: AppointmentStatus.Waitlist, Note: not null })
            .ToList();
        if (waitlisted.Exists(booking => booking.Note!.IsStranded))
        {
            const string Reason =
                "The case could not be placed and its time was needed, so its booking is on the waitlist. Book it again";
            Flags.Add(new Flag(FlagKind.CannotBePlaced, file.Id, Reason));
            return;
        }

        var mayBeCalled =
            days.AddOnHours is [.., var last]
            && record.Now + file.Order.Notice < last.End
            && !isExcused
            && ObstacleTo(file) is null
            && sites.Candidates(file, null).Count < 2
            && !waitlisted.Exists(booking => booking.Start >= days.Span.Start);
        if (mayBeCalled)
        {
            Waiting.Add(mapper.Map(file, null));
        }
    }

    private string? Cancellation(CaseFile file) =>
        file.Bookings.Any(booking => days.IsCancelledToday(booking) && !booking.Note!.FollowedItsOrder)
            ? "its booking was cancelled today. Book it, or revoke the order"
            : null;

    /// <summary>Why a person must see to an order before it is booked; null if nothing is in the way.</summary>
    public string? ObstacleTo(CaseFile file) =>
        file switch
        {
            { Order.Doubt: { } doubt } => doubt,
            { Doubt: { } doubt } => doubt,
            _ when record.Facts.Find<PatientFact>(file.Order.Patient) is { HasDied: true } =>
                "the record says that the patient has died",
            _ when notes.IsRefused($"{file.Order.Key}", record.Now) => "the EHR refuses to create its booking",
            _ => null,
        };
}
