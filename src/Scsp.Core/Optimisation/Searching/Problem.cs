using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Planning;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>What besides the snapshot shapes a problem.</summary>
/// <param name="Told">What patients were last told, where the published booking has since moved by too little to tell them.</param>
internal sealed record Terms(Weights Weights, IReadOnlyList<Booking> Told)
{
    /// <summary>A booking that starts within so many minutes is held.</summary>
    public int FreezeMinutes { get; init; }

    /// <summary>Whether today's electives are timed afresh, as if they had been given no time.</summary>
    public bool IsResequencing { get; init; }
}

/// <summary>A snapshot as the search sees it: numbered jobs and lanes, with no names to look up.</summary>
internal sealed class Problem
{
    /// <summary>The search puts no case more than this after where the repair left it.</summary>
    private const int HorizonMinutes = 2 * 1440;

    private readonly DurationSampler _durations = new();
    private readonly Dictionary<CaseId, Booking> _told = [];
    private readonly Terms _terms;
    private readonly Plan _plan;
    private readonly BookedTurnover _turnover;
    private readonly Window _open;

    /// <param name="plan">Where the search starts, or the plan to be priced. Its add-ons become jobs.</param>
    /// <param name="candidates">Further add-ons that may be booked today.</param>
    public Problem(Snapshot snapshot, Terms terms, Plan plan, IEnumerable<Case> candidates)
    {
        (Snapshot, _terms, _plan) = (snapshot, terms, plan);
        _turnover = BookedTurnover.Of(snapshot);
        Pools = new Pools(snapshot, new Handovers(snapshot, plan, _turnover));
        Lanes = new Lanes(snapshot, Pools);
        Today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        _open = snapshot.Hospital.OpenOn(Today);
        Hours = new OpeningHours(snapshot.Hospital.Calendar, Today);
        foreach (var told in terms.Told)
        {
            _told[told.Case] = told;
        }

        var called = plan
            .Bookings.Where(booking => !snapshot.MustTreat(booking.Case))
            .Select(booking => snapshot.Find(booking.Case));
        List<Case> cases =
        [
            .. snapshot.Cases,
            .. called.OfType<Case>(),
            .. candidates.Where(waiting => plan.Of(waiting.Id) is null),
        ];
        cases.Sort((one, other) => string.CompareOrdinal(one.Id.Value, other.Id.Value));
        HashSet<PatientId> seen = new(cases.Count);
        foreach (var again in cases.Where(@case => !seen.Add(@case.Patient)))
        {
            Lanes.Of(again.Patient);
        }

        Jobs = [.. cases.Select(JobOf)];
        Start = Array.ConvertAll(Jobs, job => PlacementOf(plan.Of(job.Case.Id)));
        Theatres = [.. snapshot.Hospital.Theatres.Select(theatre => Lanes.Of(theatre.Id))];
    }

    public Snapshot Snapshot { get; }

    public Weights Weights => _terms.Weights;

    public TheatreDay Today { get; }

    public OpeningHours Hours { get; }

    public Pools Pools { get; }

    public Lanes Lanes { get; }

    public Lane[] Theatres { get; }

    /// <summary>In order of id, so that the order in which cases were read decides nothing.</summary>
    public Job[] Jobs { get; }

    /// <summary>Where each job is in the plan that was given.</summary>
    public Placement?[] Start { get; }

    public Booking BookingOf(Job job, in Slot slot) =>
        Start[job.Index]?.IsAt(slot.Place) == true && slot.Choice == (job.Demands?.Planned ?? 0)
            ? _plan.Of(job.Case.Id)!
            : new(job.Case.Id, new(slot.Place.Theatre.Id), new(slot.Place.Surgeon.Id), new(slot.Place.Start))
            {
                Resources = job.Demands?.NamesIn(slot.Choice) ?? [],
            };

    private Placement? PlacementOf(Booking? booking) =>
        booking is null ? null : new(Lanes.Of(booking.Theatre), Lanes.Of(booking.Surgeon), booking.Start.Minutes);

    private Job JobOf(Case @case, int index)
    {
        var (now, published, planned) = (Snapshot.Now, Snapshot.Published.Of(@case.Id), _plan.Of(@case.Id));
        var (isOptional, stands) = (!Snapshot.MustTreat(@case.Id), planned?.IsAt(published) == true);
        var (earliest, latest) = StartsOf(@case, isOptional, planned);
        var isHeld = @case.Pinned
            ? published is not null && planned is not null
            : stands && (Snapshot.IsHeld(@case) || published!.Start < now + _terms.FreezeMinutes);
        var isRetimedFreely = _terms.IsResequencing && @case.Kind == CaseKind.Elective && published?.Start < Today.Span.End;
        var patient = Lanes.Find(@case.Patient);
        var turnover = _turnover.AheadOf(@case.Id).Count > 0 ? _turnover : null;
        return new Job(index, @case)
        {
            Now = now.Minutes,
            Earliest = earliest.Minutes,
            Latest = latest.Minutes,
            Deviation = _durations.Deviation(@case),
            IsOptional = isOptional,
            Priority = isOptional ? Shortlist.Priority(@case, now) : 0,
            IsHeld = isHeld,
            Demands = Pools.DemandsOf(@case, planned, published),
            Theatres = Lanes.TheatresFor(@case),
            Surgeons = SurgeonsFor(
                @case,
                Moment.Min(latest, Moment.Max(Moment.Max(earliest, planned?.Start ?? now), now) + 1440)
            ),
            Patient = patient,
            Companions = CompanionsOf(@case, patient),
            Turnover = turnover,
            OnTheHeels = turnover is not null && !stands && planned?.Start < earliest ? PlacementOf(planned) : null,
            Admission = Admission.Of(@case, Snapshot, Today),
            Published = PlacementOf(published),
            Stands = stands,
            Told =
                published is null || isRetimedFreely
                    ? null
                    : Telling.Told(_told.GetValueOrDefault(@case.Id), published).Start.Minutes,
            UsualTheatre = (published?.Theatre ?? @case.Block?.Theatre) is { } theatre ? Lanes.Of(theatre) : null,
            UsualSurgeon = (published?.Surgeon ?? @case.Block?.Surgeon) is { } surgeon ? Lanes.Of(surgeon) : null,
        };
    }

    private Lane[] CompanionsOf(Case @case, Lane? patient)
    {
        Lane[] team = @case.Team.Count == 0 ? [] : [.. @case.Team.Except(@case.Surgeons).Select(Lanes.Of)];
        return patient is null ? team : [patient, .. team];
    }

    private (Moment Earliest, Moment Latest) StartsOf(Case @case, bool isOptional, Booking? planned)
    {
        var known = @case.Kind == CaseKind.NonElective ? Moment.Max(Snapshot.Now, @case.Listed) : Snapshot.Now;
        var earliest = Moment.Max(known + @case.Setup, @case.FirstStart());
        var latest = Moment.Min(@case.Allowed.End - 1, (planned?.Start ?? earliest) + HorizonMinutes);
        return isOptional
            ? (
                Moment.Max(earliest, Moment.Max(Snapshot.Now + @case.Notice, _open.Start + @case.Setup)),
                Moment.Min(latest, _open.End - @case.Duration)
            )
            : (earliest, latest);
    }

    // Those who may operate and come on duty in time to be of use.
    private Lane[] SurgeonsFor(Case @case, Moment by)
    {
        List<Lane> surgeons = new(@case.Surgeons.Count);
        for (var index = 0; index < @case.Surgeons.Count; index++)
        {
            var surgeon = Lanes.Of(@case.Surgeons[index]);
            if (surgeon.Shifts is [var first, ..] && first.Start <= by && surgeon.Surgeon!.WorksAt(@case.Site))
            {
                surgeons.Add(surgeon);
            }
        }

        return [.. surgeons];
    }
}
