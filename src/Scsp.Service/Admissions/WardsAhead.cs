using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Records.Facts;

namespace Scsp.Service.Admissions;

/// <summary>Each site's ward beds for elective patients. They are counted once the settings give beds or any stay.</summary>
internal sealed class WardsAhead(RecordAhead ahead, PlanningSettings settings)
{
    private static readonly ResourceId Beds = new("ward-beds");

    private readonly bool _isOn = settings.WardBeds is not null || settings.Specialties.Count > 0;

    public IEnumerable<Demand> Of(Case @case) =>
        _isOn && NightsOf(@case) is > 0 and var nights ? [new Demand(WardOf(@case), Amount: 1, nights)] : [];

    /// <param name="problem">With its sessions and patients, from which the level of each ward is found.</param>
    public IEnumerable<DailyLimit> For(AdmissionProblem problem)
    {
        var nights = (
            from booked in ahead.OtherBookings
            where !booked.File.Order.IsNonElective && !booked.Booking.IsElsewhere
            from day in Enumerable.Range(ahead.Days.Of(booked.Booking.Start), NightsOf(booked.Case))
            select (Ward: WardOf(booked.Case), Day: day)
        ).ToLookup(night => night);
        var capacity = settings.WardBeds is { } beds ? Enumerable.Repeat(beds, problem.Days).ToList() : null;
        return from ward in ahead.Cases.SelectMany(each => Of(each.Case)).Select(demand => demand.Limit).Distinct()
               let taken = ahead.Days.All.Select(day => nights[(ward, day)].Count())
               select new DailyLimit(ward, "ward bed", capacity) { Taken = [.. taken] }.Levelled(problem);
    }

    private ResourceId WardOf(Case @case) => Beds.At(ahead.Record.Sites.PoolFor(@case.Site));

    private int NightsOf(Case @case)
    {
        var codes = Codes.Parse(@case.Specialty?.Value ?? "").BareCodes;
        var own = codes.Select(settings.Specialties.GetValueOrDefault).FirstOrDefault(stay => stay is not null);
        return own?.StayNights ?? settings.StayNights;
    }
}
