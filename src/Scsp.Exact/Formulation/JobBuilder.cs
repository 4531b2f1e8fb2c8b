using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Exact.Formulation;

/// <summary>
/// The constraints on one case alone, (18)-(20), (28), (29), (31) and (33)-(35), turned into sets of starts. The paper has one
/// release time for each theatre and surgeon; a snapshot has shifts and closures, of which that is the simplest kind.
/// </summary>
internal sealed class JobBuilder
{
    private readonly Snapshot _snapshot;
    private readonly Window _open;
    private readonly ILookup<TheatreId?, Window> _theatres;
    private readonly ILookup<SurgeonId?, Window> _surgeons;
    private readonly ILookup<PatientId?, Window> _patients;
    private readonly Dictionary<ResourceId, Stock> _stocks;

    public JobBuilder(Snapshot snapshot, Window open)
    {
        (_snapshot, _open) = (snapshot, open);
        List<Commitment> taken =
        [
            .. snapshot.Commitments,
            .. snapshot.Surgeries.Select(surgery => new Commitment(
                surgery.HeldAsOf(snapshot.Now),
                surgery.Theatre,
                surgery.Surgeon
            )),
            .. snapshot.Surgeries.Select(surgery => new Commitment(
                new(surgery.Start, surgery.EndAsOf(snapshot.Now)),
                Patient: surgery.Case.Patient
            )),
        ];
        _theatres = taken.ToLookup(claim => claim.Theatre, claim => claim.Time);
        _surgeons = taken.ToLookup(claim => claim.Surgeon, claim => claim.Time);
        _patients = taken.ToLookup(claim => claim.Patient, claim => claim.Time);
        var held = snapshot
            .Surgeries.SelectMany(surgery => Use.Of(surgery, snapshot))
            .Select(use => new Commitment(use.Time, Resource: use.Resource.Id))
            .Concat(snapshot.Commitments)
            .ToLookup(claim => claim.Resource, claim => new Closure(claim.Time, 1));
        _stocks = snapshot.Hospital.Resources.ToDictionary(
            resource => resource.Id,
            resource => new Stock(
                resource.Capacity,
                resource
                    .Closures.Concat(held[resource.Id])
                    .Select(gone => new Taken(gone.Time.Start - open.Start, gone.Time.End - open.Start, gone.Count))
            )
        );
    }

    /// <param name="horizon">The latest start worth considering.</param>
    /// <returns>Null if the case fits nowhere, even alone.</returns>
    public Job? Build(Case @case, bool isOptional, Moment horizon)
    {
        var known = @case.Kind == CaseKind.NonElective ? Moment.Max(_snapshot.Now, @case.Listed) : _snapshot.Now;
        var (first, last) = (Moment.Max(known + @case.Setup, @case.FirstStart()), Moment.Min(horizon, @case.Allowed.End - 1));
        if (isOptional)
        {
            (first, last) = (
                Moment.Max(first, Moment.Max(_open.Start, _snapshot.Now + @case.Notice)),
                Moment.Min(last, _open.End - @case.Duration)
            );
        }

        var own = new Starts([Between(first, last)]).Except(
            _patients[@case.Patient].Select(time => Clashing(time, 0, @case.Duration))
        );
        var demands = @case.Needs.Select(need => DemandOf(need, @case, own)).ToList();
        own = demands.Aggregate(own, (left, demand) => left.And(Starts.AnyOf(demand.Starts.Values)));
        Starts Avoiding(IEnumerable<Window> taken) =>
            own.Except(taken.Select(time => Clashing(time, @case.Setup, @case.Duration + @case.Cleanup)));
        Starts OnDuty(Surgeon surgeon) =>
            new(surgeon.Available.Select(shift => Between(shift.Start + @case.Setup, shift.End + @case.Setup - 1)));

        var theatres = _snapshot
            .Hospital.TheatresFor(@case)
            .Select(theatre => (theatre.Id, Starts: Avoiding([.. theatre.Closed, .. _theatres[theatre.Id]])))
            .ToList();
        var surgeons = _snapshot
            .Hospital.SurgeonsFor(@case)
            .Distinct()
            .Select(surgeon => (surgeon.Id, Starts: Avoiding([.. surgeon.Away, .. _surgeons[surgeon.Id]]).And(OnDuty(surgeon))))
            .ToList();
        theatres.RemoveAll(theatre => surgeons.TrueForAll(surgeon => surgeon.Starts.And(theatre.Starts).IsEmpty));
        surgeons.RemoveAll(surgeon => theatres.TrueForAll(theatre => theatre.Starts.And(surgeon.Starts).IsEmpty));
        return surgeons.Count == 0
            ? null
            : new Job(@case, isOptional, theatres.ToDictionary(), surgeons.ToDictionary()) { Demands = demands };
    }

    private Demand DemandOf(Need need, Case @case, Starts own)
    {
        Offer OfferOf(Resource resource)
        {
            var (time, stock) = (need.TimeOf(@case, @case.SurgeryFrom(_open.Start), resource), _stocks[resource.Id]);
            var offset = time.Start - _open.Start;
            var onDuty = new Starts(resource.Available.Select(shift => Between(shift.Start - offset, shift.End - offset - 1)));
            return new Offer(stock, stock.Admitting(own.And(onDuty), offset, time.Minutes), offset, time.Minutes);
        }

        var offers = need
            .OneOf.Distinct()
            .Select(_snapshot.Hospital.Find)
            .OfType<Resource>()
            .Select(resource => (resource.Id, Offer: OfferOf(resource)));
        return new Demand(need, offers.Where(each => !each.Offer.Starts.IsEmpty).ToDictionary());
    }

    private Run Between(Moment first, Moment last) => new(first - _open.Start, last - _open.Start);

    private Run Clashing(Window taken, int before, int after) => Between(taken.Start - after + 1, taken.End + before - 1);
}
