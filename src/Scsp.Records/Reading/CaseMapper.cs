using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Learning;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Describes an order to the engine.</summary>
internal sealed class CaseMapper(Conventions conventions, Staff staff, Lengths lengths, CaseNeeds needs, Moment now)
{
    private readonly Dictionary<Specialty, Codes> _specialties = [];

    /// <summary>The specialties of the cases mapped so far.</summary>
    public IReadOnlyDictionary<Specialty, Codes> Specialties => _specialties;

    /// <param name="booking">Where it stands now, if anywhere.</param>
    public Case Map(CaseFile file, TheatreBooking? booking)
    {
        var order = file.Order;
        var surgeons = staff.WhoMayOperate(order);
        if (order is { Performers: null, Specialty.IsEmpty: true } && booking?.Note?.Seen.Surgeon is { } booked)
        {
            surgeons = [booked];
        }

        var codes = order.Specialty.IsEmpty ? staff.SpecialtiesOf(surgeons) : order.Specialty;
        var own = codes
            .BareCodes.Select(conventions.Hospital.Specialties.GetValueOrDefault)
            .FirstOrDefault(settings => settings is not null);
        Specialty? specialty = codes.IsEmpty ? null : new Specialty(codes.Text);
        if (specialty is { } key)
        {
            _specialties.TryAdd(key, codes);
        }

        var @case = new Case
        {
            Id = file.Id,
            Patient = new(order.Patient?.ToString() ?? (order.Subject.StartsWith('#') ? $"{order.Key}" : order.Subject)),
            Kind =
                order.IsNonElective ? CaseKind.NonElective
                : booking is null || IsOffer(booking) ? CaseKind.AddOn
                : CaseKind.Elective,
            Specialty = specialty,
            Surgeons = surgeons,
            Duration = own?.DefaultMinutes ?? conventions.Hospital.DefaultMinutes,
            Setup = own?.SetupMinutes ?? conventions.Hospital.SetupMinutes,
            Cleanup = own?.CleanupMinutes ?? conventions.Hospital.CleanupMinutes,
            Listed = order.Listed,
            Due = order.Listed + order.Within,
            Notice = order.Notice + conventions.Bookings.CallMinutes ?? 0,
        };
        @case = needs.Apply(lengths.Apply(@case, file, booking), order, booking, own);
        return booking?.Appointment.IsLive != true
            ? @case
            : @case with
            {
                Allowed = order.IsNonElective ? Window.Always : Allowed(@case, booking),
                Block = booking.Place is { Theatre: not null, Surgeon: not null }
                    ? null
                    : new Block(booking.Place.Theatre, booking.Place.Surgeon),
                Pinned = now < booking.Note!.PinnedUntil,
            };
    }

    /// <summary>An add-on that we proposed, and that nobody has yet confirmed.</summary>
    public static bool IsOffer(TheatreBooking booking) =>
        booking.Appointment is { OurId: not null, Status: AppointmentStatus.Proposed };

    private Window Allowed(Case @case, TheatreBooking booking)
    {
        var first = booking.Note!.FirstGiven;
        var opening = Moment.Min(first, conventions.Calendar.Day(conventions.Calendar.DateOf(first)).Open.Start + @case.Setup);
        var earliest =
            IsOffer(booking) || booking.Place is { Theatre: null } or { Surgeon: null } ? booking.Start
            : now < booking.Note.PinnedUntil ? first
            : booking.Appointment.Status is AppointmentStatus.Arrived or AppointmentStatus.CheckedIn ? opening
            : Moment.Max(first - conventions.Bookings.BringForwardMinutes, opening);

        // A case booked just before the start of a day still needs room to slip.
        var latest = Moment.Max(conventions.Calendar.DayOf(first).Span.End, first + (Conventions.Day / 2));
        return new Window(Moment.Min(earliest, booking.Start), Moment.Max(latest, booking.Start + 1));
    }
}
