using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Exact.Formulation;

/// <summary>
/// The constraints on one case alone, (18)-(20), (28), (29), (31) and (33)-(35), turned into sets of starts. The paper has one
/// release time for each theatre and surgeon; a snapshot has shifts and closures, of which that is the simplest kind.
/// </summary>
internal sealed class CaseOptionsBuilder
{
    private readonly Snapshot _snapshot;
    private readonly TheatreDay _day;
    private readonly Window _open;
    private readonly ILookup<TheatreId?, Window> _theatres;
    private readonly ILookup<SurgeonId?, Window> _surgeons;
    private readonly ILookup<PatientId?, Window> _patients;
    private readonly Dictionary<ResourceId, ResourceCapacity> _capacities;

    public CaseOptionsBuilder(Snapshot snapshot, TheatreDay day)
    {
        var open = day.Open;
        _snapshot = snapshot;
        _day = day;
        _open = open;
        List<Commitment> taken =
        [
            .. snapshot.Commitments,
            .. snapshot.Surgeries.SelectMany(Claims),
        ];
        _theatres = taken.ToLookup(claim => claim.Theatre, claim => claim.Time);
        _surgeons = taken.ToLookup(claim => claim.Surgeon, claim => claim.Time);
        _patients = taken.ToLookup(claim => claim.Patient, claim => claim.Time);
        var prior = new PriorUse(snapshot);
        Taken FromOpening(Closure gone) => new(gone.Time.Start - open.Start, gone.Time.End - open.Start, gone.Count);
        _capacities = snapshot.Hospital.Resources.ToDictionary(
            resource => resource.Id,
            resource => new ResourceCapacity(resource.Capacity, prior.All(resource).Select(FromOpening))
        );
    }

    /// <param name="horizon">The latest start worth considering.</param>
    /// <returns>Null if the case fits nowhere, even alone.</returns>
    public CaseOptions? Build(Case @case, bool isOptional, Moment horizon)
    {
        var known = @case.Kind == CaseKind.NonElective ? Moment.Max(_snapshot.Now, @case.Listed) : _snapshot.Now;
        var first = Moment.Max(known + @case.Setup, @case.FirstStart());
        var last = Moment.Min(horizon, @case.Allowed.End - 1);
        if (isOptional)
        {
            var open = _snapshot.Hospital.OpenOn(_day);
            first = Moment.Max(first, Moment.Max(open.Start, _snapshot.Now + @case.Notice));
            last = Moment.Min(last, open.End - @case.Duration);
        }

        var own = new Starts([Between(first, last)]).Except(
            _patients[@case.Patient].Select(time => Clashing(time, 0, @case.Duration))
        );
        own = @case.Team.Aggregate(own, (left, member) => WhileFree(member, @case, left));
        var needs = @case.Needs.Select(need => OptionsFor(need, @case, own)).ToList();
        own = needs.Aggregate(own, (left, need) => left.And(Starts.AnyOf(need.Starts.Values)));
        var theatres = _snapshot
            .Hospital.TheatresFor(@case)
            .Select(theatre => (Theatre: theatre, Starts: InTheatre(theatre, @case, isOptional, own)))
            .ToList();
        var surgeons = _snapshot
            .Hospital.SurgeonsFor(@case)
            .Distinct()
            .Select(each => (Surgeon: each, Starts: WhileFree(each.Id, @case, own).And(SettingUpIn(each.Available, @case))))
            .ToList();
        var pairs = (
            from theatre in theatres
            from surgeon in surgeons
            let both = theatre.Starts.And(surgeon.Starts)
            let barred = Barred(theatre.Theatre, surgeon.Surgeon, @case, both)
            select (Theatre: theatre.Theatre.Id, Surgeon: surgeon.Surgeon.Id, barred, Works: !both.Except(barred.Runs).IsEmpty)
        ).ToList();
        var working = pairs.FindAll(pair => pair.Works);
        if (working.Count == 0)
        {
            return null;
        }

        var inTheatres = theatres
            .IntersectBy(working.Select(pair => pair.Theatre), each => each.Theatre.Id)
            .ToDictionary(each => each.Theatre.Id, each => each.Starts);
        var withSurgeons = surgeons
            .IntersectBy(working.Select(pair => pair.Surgeon), each => each.Surgeon.Id)
            .ToDictionary(each => each.Surgeon.Id, each => each.Starts);
        var offered = pairs.Where(pair => inTheatres.ContainsKey(pair.Theatre) && withSurgeons.ContainsKey(pair.Surgeon));
        return new CaseOptions(@case, isOptional, inTheatres, withSurgeons)
        {
            Needs = needs,
            Barred = [.. offered.SelectMany(pair => pair.barred.Runs, (pair, run) => (pair.Theatre, pair.Surgeon, run))],
        };
    }

    private IEnumerable<Commitment> Claims(Surgery surgery)
    {
        var time = surgery.TimeAsOf(_snapshot.Now);
        var people = surgery.Surgeon is { } surgeon ? surgery.Case.Team.Prepend(surgeon) : surgery.Case.Team;
        return
        [
            new(surgery.HeldAsOf(_snapshot.Now), surgery.Theatre),
            new(time, Patient: surgery.Case.Patient),
            .. people.Select(person => new Commitment(_snapshot.Hospital.TimeOf(person, surgery.Case, time), Surgeon: person)),
        ];
    }

    private Starts InTheatre(Theatre theatre, Case @case, bool isOptional, Starts starts)
    {
        var taken = theatre.Closed.Concat(_theatres[theatre.Id]).Select(time => Clashing(time, @case));
        var free = starts.Except(taken).And(SettingUpIn(theatre.Available, @case));
        var inHours = theatre.HoursOn(_day).Select(open => Between(open.Start, open.End - @case.Duration));
        return isOptional ? free.And(new(inHours)) : free;
    }

    private Starts WhileFree(SurgeonId person, Case @case, Starts starts)
    {
        var taken = _surgeons[person].Concat(_snapshot.Hospital.Find(person)?.Away ?? []);
        var alternates = _snapshot.Hospital.Alternates(person);
        return starts.Except(taken.Select(time => alternates ? Clashing(time, 0, @case.Duration) : Clashing(time, @case)));
    }

    private Starts SettingUpIn(IEnumerable<Window> windows, Case @case) =>
        new(windows.Select(window => Between(window.Start + @case.Setup, window.End + @case.Setup - 1)));

    // Those of some starts that sites or sessions forbid.
    private Starts Barred(Theatre theatre, Surgeon surgeon, Case @case, Starts starts)
    {
        if (!surgeon.MayEnter(theatre, @case))
        {
            return starts;
        }

        var sessions = @case.Kind == CaseKind.NonElective ? [] : theatre.SessionsClosedTo(@case, surgeon.Id, _snapshot.Now);
        return starts.And(Starts.AnyOf([new(sessions.Select(session => Clashing(session.Time, @case)))]));
    }

    private NeedOptions OptionsFor(Need need, Case @case, Starts own)
    {
        Offer OfferOf(Resource resource)
        {
            var time = need.TimeOf(@case, @case.SurgeryFrom(_open.Start), resource);
            var capacity = _capacities[resource.Id];
            var offset = time.Start - _open.Start;
            var onDuty = new Starts(resource.Available.Select(shift => Between(shift.Start - offset, shift.End - offset - 1)));
            return new Offer(capacity, capacity.Admitting(own.And(onDuty), offset, time.Minutes), offset, time.Minutes);
        }

        var offers = need
            .OneOf.Distinct()
            .Select(_snapshot.Hospital.Find)
            .OfType<Resource>()
            .Select(resource => (resource.Id, Offer: OfferOf(resource)));
        return new NeedOptions(need, offers.Where(each => !each.Offer.Starts.IsEmpty).ToDictionary());
    }

    private Run Between(Moment first, Moment last) => new(first - _open.Start, last - _open.Start);

    private Run Clashing(Window taken, int before, int after) => Between(taken.Start - after + 1, taken.End + before - 1);

    private Run Clashing(Window taken, Case @case) => Clashing(taken, @case.Setup, @case.Duration + @case.Cleanup);
}
