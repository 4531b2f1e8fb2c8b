using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Planning;
using Scsp.Core.Steadiness;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>What besides the snapshot shapes a problem.</summary>
/// <param name="Told">
/// What patients were last told, where the published booking has since moved by too little to tell them.
/// </param>
internal sealed record SearchRules(Weights Weights, IReadOnlyList<Booking> Told)
{
    /// <summary>A booking that starts within so many minutes is held.</summary>
    public int FreezeMinutes { get; init; }

    /// <summary>By how many minutes a case may start late and keep its published time.</summary>
    public int SlipMinutes { get; init; }

    /// <summary>The times that were really published, if the snapshot's bookings stand at their expected ones.</summary>
    public Plan? Promised { get; init; }

    public IReadOnlyList<MoveHistory> Moves { get; init; } = [];

    /// <summary>Null to give no thought to the emergencies that have yet to come.</summary>
    public BreakInMoments? BreakIns { get; init; }

    /// <summary>Whether today's electives are timed afresh, as if they had been given no time.</summary>
    public bool IsResequencing { get; init; }
}

/// <summary>A snapshot as the search sees it: numbered jobs and diaries, with no names to look up.</summary>
internal sealed class Problem
{
    /// <summary>The search puts no case more than this after where the repair left it.</summary>
    private const int HorizonMinutes = 2 * 1440;

    private readonly DurationSampler _durations = new();
    private readonly Dictionary<CaseId, Booking> _told = [];
    private readonly Dictionary<CaseId, MoveHistory> _moves;
    private readonly SearchRules _rules;
    private readonly Plan _plan;
    private readonly BookedTurnover _turnover;
    private readonly Window _open;

    /// <param name="plan">Where the search starts, or the plan to be priced. Its add-ons become jobs.</param>
    /// <param name="candidates">Further add-ons that may be booked today.</param>
    public Problem(Snapshot snapshot, SearchRules rules, Plan plan, IEnumerable<Case> candidates)
    {
        Snapshot = snapshot;
        _rules = rules;
        _plan = plan;
        _moves = rules.Moves.ToDictionary(history => history.Case);
        _turnover = BookedTurnover.Of(snapshot);
        Resources = new SearchResources(snapshot, new Handovers(snapshot, plan, _turnover));
        Diaries = new Diaries(snapshot, Resources, rules.BreakIns);
        Today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        _open = snapshot.Hospital.OpenOn(Today);
        Hours = new OpeningHours(snapshot.Hospital.Calendar, Today);
        foreach (var told in rules.Told)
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
            Diaries.Of(again.Patient);
        }

        Jobs = [.. cases.Select(JobOf)];
        Start = Array.ConvertAll(Jobs, job => PositionOf(plan.Of(job.Case.Id)));
        Theatres = [.. snapshot.Hospital.Theatres.Select(theatre => Diaries.Of(theatre.Id))];
    }

    public Snapshot Snapshot { get; }

    public Weights Weights => _rules.Weights;

    public TheatreDay Today { get; }

    public OpeningHours Hours { get; }

    public SearchResources Resources { get; }

    public Diaries Diaries { get; }

    public Diary[] Theatres { get; }

    /// <summary>In order of id, so that the order in which cases were read decides nothing.</summary>
    public Job[] Jobs { get; }

    /// <summary>Where each job is in the plan that was given.</summary>
    public Position?[] Start { get; }

    public Booking BookingOf(Job job, in Slot slot) =>
        Start[job.Index]?.IsAt(slot.Place) == true && slot.Choice == (job.Needs?.Planned ?? 0)
            ? _plan.Of(job.Case.Id)!
            : new(job.Case.Id, new(slot.Place.Theatre.Id), new(slot.Place.Surgeon.Id), new(slot.Place.Start))
            {
                Resources = job.Needs?.NamesIn(slot.Choice) ?? [],
            };

    private Position? PositionOf(Booking? booking) =>
        booking is null ? null : new(Diaries.Of(booking.Theatre), Diaries.Of(booking.Surgeon), booking.Start.Minutes);

    private Job JobOf(Case @case, int index)
    {
        var now = Snapshot.Now;
        var published = Snapshot.Published.Of(@case.Id);
        var planned = _plan.Of(@case.Id);
        var isOptional = !Snapshot.MustTreat(@case.Id);
        var stands = planned?.IsAt(published) == true;
        var (earliest, latest) = StartsOf(@case, isOptional, planned);
        var isHeld = @case.Pinned
            ? published is not null && planned is not null
            : stands && (Snapshot.IsHeld(@case) || published!.Start < now + _rules.FreezeMinutes);
        var isRetimedFreely = _rules.IsResequencing && @case.Kind == CaseKind.Elective && published?.Start < Today.Span.End;
        var patient = Diaries.Find(@case.Patient);
        var turnover = _turnover.AheadOf(@case.Id).Count > 0 ? _turnover : null;
        var promised = published is null ? null : AsPromised(published);
        var slip = SlipOf(@case);
        return new Job(index, @case)
        {
            Now = now.Minutes,
            Earliest = earliest.Minutes,
            Latest = latest.Minutes,
            Deviation = _durations.Deviation(@case),
            IsOptional = isOptional,
            Priority = isOptional ? Shortlist.Priority(@case, now) : 0,
            IsHeld = isHeld,
            Needs = Resources.NeedsOf(@case, planned, published),
            Theatres = Diaries.TheatresFor(@case),
            Surgeons = SurgeonsFor(
                @case,
                Moment.Min(latest, Moment.Max(Moment.Max(earliest, planned?.Start ?? now), now) + 1440)
            ),
            Patient = patient,
            Companions = CompanionsOf(@case, patient),
            Turnover = turnover,
            OnTheHeels = turnover is not null && !stands && planned?.Start < earliest ? PositionOf(planned) : null,
            Admission = Admission.Of(@case, Snapshot, Today),
            Published = PositionOf(published),
            Stands = stands,
            Slip = slip,
            Promise = promised is null ? null : PromiseOf(promised),
            Told =
                promised is null || isRetimedFreely
                    ? null
                    : ToldTimes.Told(_told.GetValueOrDefault(@case.Id), promised).Start.Minutes,
            UsualTheatre = (published?.Theatre ?? @case.Block?.Theatre) is { } theatre ? Diaries.Of(theatre) : null,
            UsualSurgeon = (published?.Surgeon ?? @case.Block?.Surgeon) is { } surgeon ? Diaries.Of(surgeon) : null,
        };
    }

    // A correction may have put the booking somewhere else altogether, and then that is where it is promised.
    private Booking AsPromised(Booking expected)
    {
        var promised = _rules.Promised?.Of(expected.Case) ?? expected;
        var slip = expected.Start - promised.Start;
        var isInPlace = promised.Theatre == expected.Theatre && promised.Surgeon == expected.Surgeon;
        return isInPlace && slip >= 0 && slip <= _rules.SlipMinutes ? promised : expected;
    }

    private PromisedStart PromiseOf(Booking promised)
    {
        var history = MoveHistory.Of(promised, _moves.GetValueOrDefault(promised.Case));
        return new(promised.Start.Minutes, history.First.Minutes, history.Edits, history.Direction);
    }

    // A slip can eat only the turnover that there is.
    private int SlipOf(Case @case)
    {
        var slip = Math.Min(_rules.SlipMinutes, @case.Setup + @case.Cleanup);
        var gaps = _turnover.AheadOf(@case.Id);
        return gaps.Count == 0 ? slip : Math.Clamp(gaps.Values.Min(), 0, slip);
    }

    private Diary[] CompanionsOf(Case @case, Diary? patient)
    {
        Diary[] team = @case.Team.Count == 0 ? [] : [.. @case.Team.Except(@case.Surgeons).Select(Diaries.Of)];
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
    private Diary[] SurgeonsFor(Case @case, Moment by)
    {
        List<Diary> surgeons = new(@case.Surgeons.Count);
        for (var index = 0; index < @case.Surgeons.Count; index++)
        {
            var surgeon = Diaries.Of(@case.Surgeons[index]);
            if (surgeon.Shifts is [var first, ..] && first.Start <= by && surgeon.Surgeon!.WorksAt(@case.Site))
            {
                surgeons.Add(surgeon);
            }
        }

        return [.. surgeons];
    }
}
