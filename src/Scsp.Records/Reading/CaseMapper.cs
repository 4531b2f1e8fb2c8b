using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Learning;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Describes a case to the engine.</summary>
internal sealed class CaseMapper(
    ResolvedRecord record,
    IReadOnlyList<CaseFile> files,
    CaseSites sites,
    Teams teams,
    Lengths lengths
)
{
    private readonly Conventions _conventions = record.Conventions;
    private readonly Staff _staff = record.Staff;
    private readonly CaseNeeds _needs = new(record);
    private readonly Dictionary<Specialty, Codes> _specialties = [];

    /// <summary>The specialties of the cases mapped so far.</summary>
    public IReadOnlyDictionary<Specialty, Codes> Specialties => _specialties;

    private ILookup<SurgeonId?, Codes> BookedSpecialties =>
        field ??= files
            .Where(file => !file.Order.Specialty.IsEmpty)
            .SelectMany(
                file => file.Bookings.Where(booking => booking.Appointment.OurId is null),
                (file, booking) => (booking.Note?.Seen.Surgeon, file.Order.Specialty)
            )
            .ToLookup(entry => entry.Surgeon, entry => entry.Specialty);

    /// <param name="booking">Where it stands now, if anywhere.</param>
    public Case Map(CaseFile file, TheatreBooking? booking)
    {
        var order = file.Order;
        var site = sites.Candidates(file, booking) is [var likeliest, ..] ? likeliest : (SiteId?)null;
        var team = booking is null ? [] : teams.Of(booking);
        var surgeons = SurgeonsFor(order, booking, site);
        var codes = SpecialtyOf(order, booking, surgeons);
        var own = SettingsOf(codes);
        var listed = Upgrades.Arrival(order, booking?.Note);
        var @case = new Case
        {
            Id = file.Id,
            Patient = new($"{order.Patient}"),
            Kind = KindOf(order, booking),
            Specialty = Register(codes),
            OtherSpecialties =
            [
                .. (booking?.OtherParts ?? []).Select(part => Register(part.Specialty)).OfType<Specialty>().Distinct(),
            ],
            Site = site,
            Surgeons = booking is null ? surgeons : [.. surgeons.Except(booking.Team).Except(WhoDeclined(booking))],
            Team = team,
            Duration = own?.DefaultMinutes ?? _conventions.Hospital.DefaultMinutes,
            Setup = own?.SetupMinutes ?? _conventions.Hospital.SetupMinutes,
            Cleanup = own?.CleanupMinutes ?? _conventions.Hospital.CleanupMinutes,
            WasPostponed = file.Bookings.Any(each => each.WasPostponed),
            Listed = listed,
            Due = DueFrom(order, booking, listed) + order.Within,
            Notice = order.Notice + _conventions.Bookings.CallMinutes ?? 0,
        };
        var inside = TurnoverInside.Of(@case, _conventions.Hospital.BookedTime);
        @case = lengths.Apply(@case, file, booking, inside.Minutes);
        @case = inside.TakeFrom(_needs.Apply(@case, order, booking, own));
        return booking is { Appointment.IsLive: true, Note.NeedsNewTime: false }
            ? AsBooked(@case, booking)
            : @case with { Allowed = inside.LeavingTimeToSetUp(record.Now) };
    }

    /// <summary>The turnover that a case's booked time includes.</summary>
    public TurnoverInside TurnoverIn(Case @case)
    {
        var own = @case.Specialty is { } specialty ? SettingsOf(_specialties[specialty]) : null;
        var usual = @case with
        {
            Setup = own?.SetupMinutes ?? _conventions.Hospital.SetupMinutes,
            Cleanup = own?.CleanupMinutes ?? _conventions.Hospital.CleanupMinutes,
        };
        return TurnoverInside.Of(usual, _conventions.Hospital.BookedTime);
    }

    private static CaseKind KindOf(OrderFact order, TheatreBooking? booking) =>
        booking switch
        {
            _ when order.IsNonElective => CaseKind.NonElective,
            null or { IsOffer: true } => CaseKind.AddOn,
            _ => CaseKind.Elective,
        };

    // Surgery that is ordered for a later time is not late before then.
    private Moment DueFrom(OrderFact order, TheatreBooking? booking, Moment listed)
    {
        var waits = order.IsNonElective && booking?.Note?.UpgradedAt is null && !_conventions.Limits.WaitUntilReady;
        return waits && order.NotBefore > listed + order.Within ? order.NotBefore.Value : listed;
    }

    private SpecialtySettings? SettingsOf(Codes specialty) =>
        specialty.BareCodes.Select(_conventions.Hospital.Specialties.GetValueOrDefault).FirstOrDefault(own => own is not null);

    private Specialty? Register(Codes codes)
    {
        if (codes.IsEmpty)
        {
            return null;
        }

        _specialties.TryAdd(new Specialty(codes.Text), codes);
        return new Specialty(codes.Text);
    }

    private IReadOnlyList<SurgeonId> SurgeonsFor(OrderFact order, TheatreBooking? booking, SiteId? site)
    {
        var booked = booking?.Note?.Seen.Surgeon;
        var namesNobody = order.IsStandIn || order is { Performers: null, Specialty.IsEmpty: true };
        if (booked is { } person && (namesNobody || _staff.IsKnownOnlyFromBookings(person)) && !_staff.HasLeft(person))
        {
            return [person];
        }

        var qualified = _staff.WhoMayOperate(order);
        var here = sites.Among(qualified, site);
        var isBookedHere = record.Sites.Of(booking?.Note?.Seen.Theatre) is not { } bookedSite || bookedSite == site;
        return isBookedHere && booked is { } visitor && qualified.Contains(visitor) ? [.. here.Union([visitor])] : here;
    }

    private IEnumerable<SurgeonId> WhoDeclined(TheatreBooking booking) =>
        booking
            .Appointment.Participants.Where(party => party.HasDeclined)
            .Select(party => _staff.PersonOf(party.Actor))
            .OfType<SurgeonId>();

    private Codes SpecialtyOf(OrderFact order, TheatreBooking? booking, IReadOnlyList<SurgeonId> surgeons)
    {
        if (!order.Specialty.IsEmpty)
        {
            return order.Specialty;
        }

        if (booking?.Note?.Seen.Surgeon is not { } booked)
        {
            return _staff.SpecialtiesOf(surgeons);
        }

        var usual = BookedSpecialties[booked].GroupBy(codes => codes.Text).OrderBy(same => same.Key, StringComparer.Ordinal);
        return usual.MaxBy(same => same.Count())?.First() ?? _staff.SpecialtiesOf([booked]);
    }

    private Case AsBooked(Case @case, TheatreBooking booking) =>
        @case with
        {
            Allowed = @case.Kind == CaseKind.NonElective ? Window.Always : Allowed(@case, booking),
            Block = booking.Place is { Theatre: not null, Surgeon: not null }
                ? null
                : new(booking.Place.Theatre, booking.Place.Surgeon),
            Pinned = record.Now < booking.Note!.PinnedUntil,
        };

    private Window Allowed(Case @case, TheatreBooking booking)
    {
        var calendar = _conventions.Calendar;
        var first = booking.Note!.FirstGiven;
        var opening = Moment.Min(first, calendar.Day(calendar.DateOf(first)).Open.Start + @case.Setup);
        var earliest = booking switch
        {
            { IsOffer: true } or { Place: { Theatre: null } or { Surgeon: null } } => booking.Start,
            _ when record.Now < booking.Note.PinnedUntil => first,
            { Appointment.HasPatientArrived: true } => opening,
            _ => Moment.Max(first - _conventions.Bookings.BringForwardMinutes, opening),
        };

        // A case booked just before the start of a day still needs room to slip.
        var latest = Moment.Max(calendar.DayOf(first).Span.End, first + (Conventions.Day / 2));
        return new Window(Moment.Min(earliest, booking.Start), Moment.Max(latest, booking.Start + 1));
    }
}
