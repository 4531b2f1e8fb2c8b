using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Describing;

/// <summary>The settings that a hospital's record suggests, each with its evidence. None is ever applied unasked.</summary>
internal sealed class Suggestions(HospitalView view, UsualGap? gap)
{
    /// <summary>Fewer cases than this are no pattern.</summary>
    private const int Fewest = 3;

    private const int Tolerance = 5;

    private readonly ResolvedRecord _record = view.Record;
    private readonly HospitalSettings _hospital = view.Record.Conventions.Hospital;

    public IEnumerable<Suggestion> All() =>
        new[] { Turnover(), Alternating(), Doctors(), Opening(), OneSite() }.OfType<Suggestion>();

    private Suggestion? Turnover()
    {
        var isTurnoverOurs = _hospital.BookedTime == BookedTime.Surgery;
        if (!isTurnoverOurs || gap is not { Pairs: >= Fewest } || gap.Minutes > gap.OurTurnover - Tolerance)
        {
            return null;
        }

        var evidence = $"cases are usually booked {gap.Minutes} min apart, and our turnover is {gap.OurTurnover}";
        if (gap.Minutes <= Tolerance)
        {
            return new(
                "Hospital:BookedTime",
                nameof(BookedTime.WithTurnover),
                $"{evidence}, so the booked time seems to include it"
            );
        }

        return Math.Abs(gap.Minutes - _hospital.CleanupMinutes) <= Tolerance
            ? new(
                "Hospital:BookedTime",
                nameof(BookedTime.WheelsIn),
                $"{evidence}, so the booked time seems to include the setup"
            )
            : new("Hospital:SetupMinutes", $"{Math.Max(0, gap.Minutes - _hospital.CleanupMinutes)}", evidence);
    }

    private Suggestion? Alternating()
    {
        var set = HospitalSettings.IdsIn(_hospital.AlternatingSurgeons);
        var seen = view
            .Snapshot.Hospital.Surgeons.Where(each => each.Alternates && !Alias.Is(each.Id.Value))
            .Select(each => each.Id.Value)
            .ToList();
        return set.Contains("all") || seen.TrueForAll(set.Contains)
            ? null
            : new(
                "Hospital:AlternatingSurgeons",
                string.Join(',', seen),
                "they are booked to go between theatres without waiting for cleaning"
            );
    }

    private Suggestion? Doctors()
    {
        var codes = (
            from booked in view.Bookings
            where booked.Booking.Place.Surgeon is not null && !_record.Staff.IsSurgeon(booked.Booking.Place.Surgeon.Value)
            from role in _record.Staff.AllRolesOf(booked.Booking.Place.Surgeon!.Value)
            where role is { IsActive: true, OtherProfession: not null }
            select role.OtherProfession
        ).Distinct().ToList();
        return codes.Count == 0
            ? null
            : new(
                "Fhir:Codes:Doctor",
                string.Join(',', [_record.Conventions.Doctor.Text, .. codes]),
                $"people whose role has the code {string.Join(" or ", codes)} are booked as surgeons"
            );
    }

    private Suggestion? Opening()
    {
        var calendar = _record.Conventions.Calendar;
        var firsts = view
            .Bookings.Where(booked => booked.Case.Kind == CaseKind.Elective)
            .GroupBy(booked => (booked.Booking.Place.Theatre, calendar.DateOf(booked.Booking.Start)))
            .Select(list => TimeOnly.FromDateTime(calendar.Local(list.Min(booked => booked.Booking.Start)).DateTime))
            .Order()
            .ToList();
        return firsts.Count >= Fewest && firsts[firsts.Count / 2] is var usual && usual < _hospital.Opens
            ? new(
                "Hospital:Opens",
                $"{usual:HH:mm}",
                $"most lists start by then, and the hospital is set to open at {_hospital.Opens:HH:mm}"
            )
            : null;
    }

    private Suggestion? OneSite() =>
        _record.Sites.Ours.Count > 1 && _record.Conventions.SiteIds.Count == 0
            ? new(
                "Hospital:Sites",
                string.Join(',', _record.Sites.Ours),
                "the record holds several sites. Leave out any that is not yours to plan"
            )
            : null;
}
