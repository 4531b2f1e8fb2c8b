using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Reading;

/// <summary>Sorts the active orders that have neither a booking nor surgery: to be booked, to be offered, or for a person to see to.</summary>
internal sealed class UnbookedOrders
{
    private readonly CaseMapper _mapper;
    private readonly PlannedDays _days;
    private readonly BookingNotes _notes;
    private readonly Moment _now;

    /// <summary>The patients who have had a cancellation today, and so are not called in.</summary>
    private readonly HashSet<PatientId> _excused;

    public UnbookedOrders(IReadOnlyList<CaseFile> files, CaseMapper mapper, PlannedDays days, BookingNotes notes, Moment now)
    {
        (_mapper, _days, _notes, _now) = (mapper, days, notes, now);
        _excused =
        [
            .. files.Where(file => file.Bookings.Any(days.IsCancelledToday)).Select(file => mapper.Map(file, null).Patient),
        ];
        foreach (var file in files.Where(IsUnbooked))
        {
            if (file.Order.IsNonElective)
            {
                TakeEmergency(file);
            }
            else
            {
                TakeElective(file);
            }
        }
    }

    public List<Case> Emergencies { get; } = [];

    /// <summary>Those who could be called in as add-ons.</summary>
    public List<Case> Waiting { get; } = [];

    public List<Flag> Flags { get; } = [];

    private static bool IsUnbooked(CaseFile file) =>
        file is { Order.State: OrderState.Active, IsCombined: false, Progress.Count: 0 }
        && !file.Bookings.Any(booking => booking.Appointment.IsLive || booking.Appointment.Status == AppointmentStatus.Fulfilled);

    private void TakeEmergency(CaseFile file)
    {
        var obstacle =
            file.HasUnusableRecord ? "one of its Appointments or Encounters cannot be read"
            : IsRefused(file) ? "the EHR refuses to create its booking"
            : file.Bookings.Any(booking => _days.IsCancelledToday(booking) && !booking.Note!.FollowedItsOrder)
                ? "its booking was cancelled today. Book it, or revoke the order"
            : null;
        if (obstacle is null)
        {
            Emergencies.Add(_mapper.Map(file, null));
        }
        else
        {
            Flags.Add(
                new(
                    FlagKind.RecordsDisagree,
                    file.Id,
                    $"A non-elective order is active and is not being booked, because {obstacle}"
                )
            );
        }
    }

    private void TakeElective(CaseFile file)
    {
        var waitlisted = file
            .Bookings.Where(booking => booking is { Appointment.Status: AppointmentStatus.Waitlist, Note: not null })
            .ToList();
        if (waitlisted.Exists(booking => booking.Note!.IsStranded))
        {
            const string Reason =
                "The case could not be placed and its time was needed, so its booking is on the waitlist. Book it again";
            Flags.Add(new(FlagKind.CannotBePlaced, file.Id, Reason));
            return;
        }

        var mayBeCalled =
            _days.AddOnHours is [.., var last]
            && _now + file.Order.Notice < last.End
            && !file.HasUnusableRecord
            && !IsRefused(file)
            && !waitlisted.Exists(booking => booking.Start >= _days.Span.Start);
        if (mayBeCalled && _mapper.Map(file, null) is var candidate && !_excused.Contains(candidate.Patient))
        {
            Waiting.Add(candidate);
        }
    }

    private bool IsRefused(CaseFile file) => _notes.IsRefused(file.Order.Key.ToString(), _now);
}
