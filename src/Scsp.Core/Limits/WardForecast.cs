using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>What recovery or intensive care should expect from the theatres (the paper's section 7).</summary>
/// <param name="Arrivals">The stays that are not over, in order of arrival.</param>
/// <param name="Occupancy">From now until the last stay ends, with no gaps. It counts outside occupancy too.</param>
internal sealed record WardForecast(Resource Ward, IReadOnlyList<WardArrival> Arrivals, IReadOnlyList<Occupancy> Occupancy)
{
    /// <summary>One for each ward that the hospital has set beds for.</summary>
    public static IReadOnlyList<WardForecast> Of(Snapshot snapshot, Plan plan) =>
        [
            .. snapshot
                .Hospital.Resources.Where(resource =>
                    resource.Kind is ResourceKind.RecoveryBeds or ResourceKind.IntensiveCareBeds
                )
                .OrderBy(ward => ward.Kind)
                .Select(ward => Of(ward, snapshot, plan)),
        ];

    private static WardForecast Of(Resource ward, Snapshot snapshot, Plan plan)
    {
        var begun =
            from surgery in snapshot.Surgeries
            from use in Use.Of(surgery, snapshot)
            where use.Resource.Id == ward.Id
            select new WardArrival(
                surgery.Case.Id,
                surgery.Theatre,
                use.Time,
                surgery.End is null ? ArrivalStage.InTheatre : ArrivalStage.Arrived
            );
        var planned =
            from booking in plan.Bookings
            let @case = snapshot.Find(booking.Case)
            where @case is not null
            from use in Use.Of(booking, @case, snapshot.Hospital)
            where use.Resource.Id == ward.Id
            select new WardArrival(booking.Case, booking.Theatre, use.Time, ArrivalStage.Planned);
        var arrivals = begun
            .Concat(planned)
            .Where(arrival => arrival.Stay.End > snapshot.Now)
            .OrderBy(arrival => arrival.Stay.Start)
            .ThenBy(arrival => arrival.Case.Value, StringComparer.Ordinal)
            .ToList();

        var outside = snapshot
            .Commitments.Where(commitment => commitment.Resource == ward.Id)
            .Select(commitment => commitment.Time);
        List<Window> stays = [.. arrivals.Select(arrival => arrival.Stay), .. outside];
        var until = stays.Select(stay => stay.End).Append(snapshot.Now).Max();
        var changes = stays
            .Concat(ward.Closures.Select(closure => closure.Time))
            .SelectMany(time => new[] { time.Start, time.End })
            .Where(moment => snapshot.Now < moment && moment <= until)
            .Append(snapshot.Now)
            .Distinct()
            .Order()
            .ToList();
        var steps = changes.Zip(changes.Skip(1), (from, to) =>
            new Occupancy(new(from, to), stays.Count(stay => stay.Contains(from)), ward.CapacityAt(from))
        );
        return new WardForecast(ward, arrivals, [.. steps]);
    }
}

internal enum ArrivalStage
{
    Planned,
    InTheatre,
    Arrived,
}

internal sealed record WardArrival(CaseId Case, TheatreId From, Window Stay, ArrivalStage Stage);

/// <param name="Patients">
/// More than <paramref name="Beds"/> only when surgery that has begun, or outside occupancy, makes it so.
/// </param>
internal sealed record Occupancy(Window Time, int Patients, int Beds);
