using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Describing;

/// <summary>Puts a view of the hospital into an <see cref="Understanding"/>.</summary>
/// <param name="asRead">The facts before their names were resolved.</param>
internal sealed class RecordDescriber(HospitalView view, FactSet asRead, BookingNotes notes)
{
    /// <summary>A longer gap than this is a break between lists, and not turnover.</summary>
    private const int LongestTurnover = 90;

    private readonly ResolvedRecord _record = view.Record;
    private readonly Hospital _hospital = view.Snapshot.Hospital;
    private readonly Staff _staff = view.Record.Staff;

    public Understanding Describe()
    {
        var diaries = new SlotDiaries(_record, notes);
        var sessions = new SessionReader(_record, diaries);
        var rosters = new Rosters(_record, diaries, sessions);
        var gap = Gap();
        return new Understanding(
            [.. _record.Sites.Ours.Select(Describe)],
            [.. _hospital.Theatres.Select(theatre => Describe(theatre, rosters))],
            [
                .. _record
                    .Facts.All<LocationFact>()
                    .Select(WhyNoTheatre)
                    .OfType<LeftOut>()
                    .OrderBy(each => each.Resource, StringComparer.Ordinal),
            ],
            [.. _hospital.Surgeons.Where(Operates).Select(Describe)],
            [
                .. _record
                    .Facts.All<RoleFact>()
                    .Select(WhyNoSurgeon)
                    .OfType<LeftOut>()
                    .OrderBy(each => each.Resource, StringComparer.Ordinal),
            ],
            [.. sessions.All.Where(IsThisWeek).Select(session => Describe(session, sessions))],
            Matching(),
            Progress(),
            gap,
            [.. view.Bookings.Select(WhatWasWaived).OfType<LeftOut>()],
            [.. new Suggestions(view, gap).All()]
        );
    }

    private static LeftOut? WhyNoTheatre(LocationFact place) =>
        place.Exclusion switch
        {
            TheatreExclusion.Group => new($"{place.Key}", place.Name, "it stands for several theatres"),
            TheatreExclusion.NotOurs => new($"{place.Key}", place.Name, "Hospital:Theatres or Hospital:Sites leaves it out"),
            _ => null,
        };

    private static string Describe(WeeklyHours hours)
    {
        var days = hours.Days.Distinct().Count() is 0 or 7 ? "daily" : string.Join(',', hours.Days.Select(day => $"{day}"[..3]));
        return hours.From == hours.To && hours.From == TimeOnly.MinValue
            ? $"{days} all day"
            : $"{days} {hours.From:HH:mm}-{hours.To:HH:mm}";
    }

    private UnderstoodSite Describe(SiteId site) =>
        new(
            site.Value,
            _record.Sites.NameOf(site),
            [.. _hospital.Theatres.Where(each => each.Site == site).Select(each => each.Id.Value)]
        );

    private UnderstoodTheatre Describe(Theatre theatre, Rosters rosters) =>
        new(
            theatre.Id.Value,
            theatre.Name,
            theatre.Site?.Value,
            theatre.Hours is { } own ? WeekOf(own) : "any hour",
            rosters.Specialties(theatre.Id)?.BareCodes.Distinct().ToList(),
            IsInUse: !theatre.Closed.Any(closed => closed.Contains(_record.Now))
        );

    // A theatre's hours come from several places at once, so what is shown is what they come to.
    private string WeekOf(IReadOnlyList<Window> hours)
    {
        var calendar = _hospital.Calendar;
        var midnight = calendar.At(calendar.DateOf(_record.Now), TimeOnly.MinValue);
        var week = hours.SharedWith([new Window(midnight, midnight + (7 * Conventions.Day))]);
        if (week.Sum(open => open.Minutes) == 7 * Conventions.Day)
        {
            return "daily all day";
        }

        var alike = week.GroupBy(open => (From: TimeOnly.FromDateTime(calendar.Local(open.Start).DateTime), open.Minutes));
        var lines = alike.Select(same =>
            Describe(
                new WeeklyHours(
                    [.. same.Select(open => calendar.DateOf(open.Start).DayOfWeek)],
                    same.Key.From,
                    same.Key.From.AddMinutes(same.Key.Minutes)
                )
            ) + (same.Key.Minutes > Conventions.Day ? $" for {same.Key.Minutes / 60} h" : "")
        );
        return string.Join("; ", lines.DefaultIfEmpty("never"));
    }

    private bool Operates(Surgeon person) =>
        _staff.IsSurgeon(person.Id)
        || (!Staff.IsUnnamed(person.Id) && view.Bookings.Any(booked => booked.Booking.Place.Surgeon == person.Id));

    private UnderstoodSurgeon Describe(Surgeon surgeon)
    {
        var hours = _staff.Roles[surgeon.Id].SelectMany(role => role.Hours?.Select(Describe) ?? ["opening hours"]).Distinct();
        return new UnderstoodSurgeon(
            surgeon.Id.Value,
            surgeon.Name,
            [.. _staff.SpecialtiesOf([surgeon.Id]).BareCodes.Distinct()],
            [.. surgeon.Sites.Select(site => site.Value)],
            string.Join("; ", hours.DefaultIfEmpty("only when rostered or booked"))
        )
        {
            Alternates = surgeon.Alternates,
            IsKnownOnlyFromBookings = _staff.IsKnownOnlyFromBookings(surgeon.Id),
        };
    }

    private LeftOut? WhyNoSurgeon(RoleFact role)
    {
        var person = _staff.PersonOf(role.Key)!.Value;
        var reason = _staff.WhyLeftOut(role) ?? (_staff.IsSurgeon(person) ? null : "its specialty is anaesthetics");
        return reason is null ? null : new LeftOut($"{role.Key}", _staff.NameOf(person), reason);
    }

    private bool IsThisWeek(ListedSession session) =>
        session.Time.Overlaps(new(_record.Now, _record.Now + (7 * Conventions.Day)));

    private UnderstoodSession Describe(ListedSession session, SessionReader sessions) =>
        new(
            session.Theatre.Value,
            _hospital.Calendar.Local(session.Time.Start),
            _hospital.Calendar.Local(session.Time.End),
            sessions.OwnerOf(session),
            session.Source?.ToString() ?? "settings"
        );

    private OrderMatching Matching()
    {
        var ordered = view.Bookings.Where(booked => !booked.File.Order.IsStandIn).ToList();
        var byIdentifier = ordered.Count(booked =>
            asRead.Find<AppointmentFact>(booked.Appointment.Key)!.Orders.All(order => order.IsAlias)
        );
        return new OrderMatching(
            ByReference: ordered.Count - byIdentifier,
            byIdentifier,
            WithoutOrder: view.Bookings.Count - ordered.Count,
            Combined: ordered.Count(booked => booked.Booking.OtherParts.Count > 0),
            OrdersInDoubt: view.Files.Values.Count(file =>
                file is { Doubt: not null, Order.State: OrderState.Active, Bookings: [] }
            )
        );
    }

    private ProgressCharting Progress()
    {
        var begun = view.Bookings.Where(booked => booked.State == BookingState.Begun).ToList();
        var byEncounter = begun.Count(booked => booked.File.Progress.Any(chart => chart.IsEncounter));
        var charted = begun.Count(booked => booked.File.Progress.Count > 0);
        var presumed = begun.Count(booked => booked is { IsPresumed: true, File.Progress: [] });
        return new ProgressCharting(
            byEncounter,
            ByProcedure: charted - byEncounter,
            ByStatus: begun.Count - charted - presumed,
            presumed
        );
    }

    private UsualGap? Gap()
    {
        var lists = view
            .Bookings.Where(booked => booked is { Booking.Place.Theatre: not null, Appointment.End: not null })
            .OrderBy(booked => booked.Booking.Start)
            .GroupBy(booked => booked.Booking.Place.Theatre);
        var pairs = lists
            .SelectMany(list => list.Zip(list.Skip(1)))
            .Select(pair =>
                (
                    Gap: pair.Second.Booking.Start - pair.First.Appointment.End!.Value,
                    Ours: pair.First.Case.Cleanup + pair.Second.Case.Setup
                )
            )
            .Where(pair => pair.Gap is >= 0 and <= LongestTurnover)
            .OrderBy(pair => pair.Gap)
            .ToList();
        return pairs.Count == 0
            ? null
            : new UsualGap(
                pairs[pairs.Count / 2].Gap,
                pairs.Count,
                pairs.Count(pair => pair.Gap < pair.Ours),
                pairs[pairs.Count / 2].Ours
            );
    }

    private LeftOut? WhatWasWaived(BookedCase booked)
    {
        var waived = notes.Of(booked.Booking.Id)?.Waived ?? Waivers.None;
        (Waivers Rule, string Words)[] rules =
        [
            (Waivers.TheatreEquipped, "no service gives its theatre its specialty"),
            (Waivers.TheatreOpen, "it is outside its theatre's hours"),
            (Waivers.SurgeonQualified, "its surgeon is not one whom we would choose"),
            (Waivers.SurgeonOnDuty, "it is outside its surgeon's hours"),
            (Waivers.TurnoverClear, "a closure or an absence is too close to it for setup or cleaning"),
            (Waivers.OrderedTime, "it is earlier than its order's occurrence"),
        ];
        var broken = rules.Where(rule => waived.HasFlag(rule.Rule)).Select(rule => rule.Words).ToList();
        var theatre = booked.Booking.Place.Theatre is { } id ? _hospital.NameOf(id) : "no theatre";
        var where = $"{theatre}, {view.Snapshot.Describe(booked.Booking.Start)}";
        return broken.Count == 0 ? null : new LeftOut($"{booked.Appointment.Key}", where, string.Join(", and ", broken));
    }
}
