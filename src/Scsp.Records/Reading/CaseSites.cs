using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>Keeps each case at its patient's site, and gives it only the surgeons who are there.</summary>
internal sealed class CaseSites(ResolvedRecord record, IReadOnlyList<CaseFile> files, PlannedDays days)
{
    private readonly Sites _sites = record.Sites;
    private readonly Dictionary<(SurgeonId, SiteId), bool> _isThere = [];

    private ILookup<SurgeonId?, SiteId> BookedToday =>
        field ??= (
            from file in files
            from booking in file.Bookings
            where booking.Appointment.HoldsTime && days.Today.Contains(booking.Start)
            let site = _sites.Of(booking.Place.Theatre)
            where site is not null
            select (booking.Place.Surgeon, Site: site.Value)
        ).ToLookup(entry => entry.Surgeon, entry => entry.Site);

    /// <summary>The order is for a site whose theatres are not ours.</summary>
    public bool IsForAnotherSite(OrderFact order) =>
        _sites.Of(order.Places) is [_, ..] sites && !sites.Intersect(_sites.Ours).Any();

    /// <summary>The sites at which a case may be, the likeliest first. More than one is a doubt.</summary>
    public IReadOnlyList<SiteId> Candidates(CaseFile file, TheatreBooking? booking)
    {
        if (_sites.Ours.Count < 2)
        {
            return _sites.Ours;
        }

        // Where we chose the site ourselves, the order has the last word.
        var ordered = _sites.Of(file.Order.Places).Intersect(_sites.Ours).ToList();
        var isOurGuess = booking is { Appointment.OurId: not null, Note.PinnedUntil: null } && ordered.Count > 0;
        if (_sites.Of(booking?.Note?.Seen.Theatre) is { } booked && (!isOurGuess || ordered.Contains(booked)))
        {
            return [booked];
        }
        var possible = ordered.Count > 0 ? ordered : _sites.Ours;
        var surgeons = record.Staff.WhoMayOperate(file.Order);
        var served = possible.Where(site => surgeons.Any(surgeon => WorksAt(surgeon, site))).ToList();
        return served.Count > 0 ? [.. served.OrderBy(site => !surgeons.Any(surgeon => IsThere(surgeon, site)))] : possible;
    }

    public IReadOnlyList<SurgeonId> Among(IReadOnlyList<SurgeonId> surgeons, SiteId? site) =>
        site is { } here ? [.. surgeons.Where(surgeon => IsThere(surgeon, here))] : surgeons;

    private bool WorksAt(SurgeonId surgeon, SiteId site) =>
        record.Staff.SitesOf(surgeon) is var sites && (sites is [] || sites.Contains(site));

    // Someone who works at two sites spends a day at one: where they have a list, or else where their role has hours.
    private bool IsThere(SurgeonId surgeon, SiteId site)
    {
        if (!_isThere.TryGetValue((surgeon, site), out var isThere))
        {
            var onDuty = record.Staff.Roles[surgeon].Where(IsOnDutyToday).Select(role => _sites.Of(role.Places)).ToList();
            var isRosteredHere = onDuty.Count == 0 || onDuty.Exists(sites => sites is [] || sites.Contains(site));
            var isHereToday = BookedToday.Contains(surgeon) ? BookedToday[surgeon].Contains(site) : isRosteredHere;
            _isThere[(surgeon, site)] = isThere = WorksAt(surgeon, site) && isHereToday;
        }

        return isThere;
    }

    private bool IsOnDutyToday(RoleFact role) =>
        role.Hours is null || record.TimesOf(role.Hours).Any((days.Today with { Start = record.Now }).Overlaps);
}
