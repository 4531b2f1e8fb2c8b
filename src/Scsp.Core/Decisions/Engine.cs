using Scsp.Core.Disruptions;
using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Planning;
using Scsp.Core.Rules;
using Scsp.Core.Steadiness;
using Scsp.Core.Updates;

namespace Scsp.Core.Decisions;

/// <summary>
/// The pure function at the heart of the product: a snapshot, settings and a seed give a checked plan with its reasons.
/// The live service and the simulator both call it, and it is safe to call from many threads.
/// </summary>
internal sealed class Engine
{
    private readonly IPolicy _policy;

    /// <param name="clock">Used only for <see cref="EngineSettings.SearchSeconds"/>; the system's if null.</param>
    /// <exception cref="ScspException">A setting is wrong.</exception>
    public Engine(EngineSettings settings, TimeProvider? clock = null)
        : this(settings, Policies.Create(settings, clock ?? TimeProvider.System)) { }

    internal Engine(EngineSettings settings, IPolicy policy) => (Settings, _policy) = (settings, policy);

    public EngineSettings Settings { get; }

    public UpdateStrategy Updates => _policy.Updates;

    /// <summary>By how many minutes a case may start late and keep its published time.</summary>
    public int SlipMinutes => Policies.SlipMinutesOf(Settings);

    /// <param name="force">Update now, whatever the strategy says.</param>
    /// <exception cref="InvalidOperationException">
    /// The policy broke a rule. That is a defect, and its plan is withheld.
    /// </exception>
    public Decision Decide(Snapshot snapshot, EngineMemory memory, bool force = false)
    {
        var afresh = DecideAfresh(snapshot, memory with { Standing = null }, force);
        return memory.Standing is null ? afresh : new AdviceReview(this, snapshot, memory).Prefer(afresh);
    }

    /// <summary>
    /// Up to three plans that really differ: this engine's own, then those that put fewer changes, sooner emergencies or less
    /// overtime first. Each has its cost in this engine's weights.
    /// </summary>
    public IReadOnlyList<Alternative> Alternatives(Snapshot snapshot, EngineMemory memory) =>
        Alternative.Find(this, snapshot, memory);

    /// <summary>
    /// The cost of any plan, feasible or not. Under one of the paper's strategies the weights are those of <c>balanced</c>.
    /// </summary>
    public CostBreakdown CostOf(Snapshot snapshot, Plan plan, EngineMemory? memory = null) =>
        Play(snapshot, plan, memory).Breakdown();

    /// <summary>
    /// How each theatre's list for today will probably end under any plan. A theatre with nothing to do is left out.
    /// Every case is given its usual turnover, so a list that was booked tighter shows as likely to run late.
    /// </summary>
    public IReadOnlyList<TheatreOutlook> Forecast(Snapshot snapshot, Plan plan, EngineMemory? memory = null) =>
        TheatreOutlook.Of(Play(snapshot with { BookedGaps = [] }, plan, memory));

    /// <summary>When each booking of any plan will probably start, and the window to give its patient.</summary>
    public IReadOnlyList<StartOutlook> Starts(Snapshot snapshot, Plan plan) =>
        StartOutlook.Of(Play(snapshot with { BookedGaps = [] }, plan, null));

    /// <summary>The rules that a plan would break if it were published, with the slips that this engine lets pass.</summary>
    public IReadOnlyList<Violation> Check(Snapshot snapshot, Plan plan) => new Slips(snapshot, SlipMinutes).Check(plan);

    private Decision DecideAfresh(Snapshot given, EngineMemory memory, bool force)
    {
        var news = News.In(given, memory, Updates, SlipMinutes);
        var snapshot = news.Expected;
        if (!force && news.Conflicts.Count == 0 && news.Returns.Count == 0 && !IsDue(snapshot, memory, news.Events, news.Pending))
        {
            var advice = memory.Advice.Where(flag => snapshot.MustTreat(flag.Case));
            return new Decision
            {
                Plan = given.Published,
                SlipMinutes = SlipMinutes,
                Slipped = Slipped(new(given.Published, snapshot.Published)),
                Flags = [.. Explanations.MissedDeadlines(snapshot, snapshot.Published), .. advice],
                Memory = memory,
            };
        }

        var seed = SeededRandom.Derive(Settings.Seed, snapshot.Now.Minutes);
        var update = new Update(snapshot, news.Pending, IsStartOfDay(snapshot, memory), seed)
        {
            Told = memory.Told,
            Moves = memory.Moves,
            Advice = memory.Advice,
            Emergencies = memory.Emergencies.After(snapshot, memory.LastUpdate),
            Promised = given.Published,
        };
        var proposal = Checked(snapshot, news.Returns.Count == 0 ? _policy.Revise(update) : ReviseAfter(news.Returns, update));
        var publication = Publication.Of(given, proposal.Plan, SlipMinutes);
        var plan = publication.Published;
        var remembersMoves = Policies.IsOptimiser(Settings) && !proposal.IsResequenced;
        return new Decision
        {
            IsUpdate = true,
            Seed = seed,
            Plan = plan,
            SlipMinutes = SlipMinutes,
            Slipped = Slipped(publication),
            Responses = proposal.Responses,
            Changes = WithWindows(Explanations.Changes(given, plan, proposal, news.Pending), given, plan),
            Flags =
            [
                .. Explanations.Unplaced(snapshot, proposal.Plan),
                .. Explanations.MissedDeadlines(snapshot, publication.Expected),
                .. proposal.Advice,
            ],
            Cost = proposal.Cost,
            IsCutShort = proposal.IsCutShort,
            Memory = new EngineMemory(snapshot.Now, news.HandledBy(proposal.Plan), proposal.Advice)
            {
                Emergencies = update.Emergencies,
                Told = remembersMoves ? ToldTimes.After(given, memory.Told, plan) : [],
                Moves = remembersMoves ? MoveHistory.After(memory.Moves, given.Published, plan) : [],
            },
        };
    }

    private static List<Booking> Slipped(Publication publication) =>
        [.. publication.Expected.Bookings.Where(booking => !publication.Published.Contains(booking))];

    private Proposal Checked(Snapshot snapshot, Proposal proposal)
    {
        if (SplitPairs.Mend(snapshot, proposal.Plan) is { } mended)
        {
            proposal = proposal.With(new([.. mended.Bookings]), mended.Causes);
        }

        if (RuleChecker.CheckBookings(snapshot, proposal.Plan) is [var broken, ..])
        {
            throw new InvalidOperationException(
                $"Policy {Settings.Policy} broke rule {broken.Rule}: {broken.Reason}. Its plan was withheld."
            );
        }

        return proposal;
    }

    // The paper's strategies know nothing of uncertainty, and give no windows.
    private List<Change> WithWindows(List<Change> changes, Snapshot snapshot, Plan plan)
    {
        if (changes.Count == 0 || !Policies.IsOptimiser(Settings))
        {
            return changes;
        }

        var starts = Starts(snapshot, plan).ToDictionary(start => start.Case);
        return changes.ConvertAll(change => change with { LikelyBy = starts[change.After.Case].Window.End });
    }

    // The policy finds the displaced cases back in their places. It leaves them there, unless an emergency is waiting.
    private Proposal ReviseAfter(List<Booking> returns, Update update)
    {
        var pins = update.Disruptions.All(disruption => disruption.Kind != DisruptionKind.NonElectiveArrival);
        var proposal = _policy.Revise(update with { Snapshot = Corrections.Apply(update.Snapshot, returns, pins) });
        var kept = returns.Where(booking => booking.IsAt(proposal.Plan.Of(booking.Case)));
        return proposal.With(proposal.Plan, kept.ToDictionary(booking => booking.Case, _ => Corrections.Cause));
    }

    private Timetable Play(Snapshot snapshot, Plan plan, EngineMemory? memory)
    {
        var rules = new SearchRules(Policies.WeightsOf(Settings), memory?.Told ?? [])
        {
            FreezeMinutes = Settings.FreezeMinutes,
            SlipMinutes = SlipMinutes,
            Moves = memory?.Moves ?? [],
            BreakIns = memory is null ? null : new BreakInMoments(snapshot, snapshot.Published, memory.Emergencies),
        };
        return new Timetable(new Problem(snapshot, rules, plan, []));
    }

    private bool IsDue(Snapshot snapshot, EngineMemory memory, List<Disruption> events, List<Disruption> pending)
    {
        var calendar = snapshot.Hospital.Calendar;
        var isPeriodOver = memory.LastUpdate is not { } last || Updates.NextAfter(last, calendar) <= snapshot.Now;
        if (isPeriodOver || Updates.IsTriggeredBy(pending))
        {
            return true;
        }

        // A non-elective that found no place is tried again at every chance, and live, one that cannot wait does not.
        var arrivals = events.Where(each => each.Kind == DisruptionKind.NonElectiveArrival);
        return arrivals.Any(arrival => memory.Handled.Contains(arrival.Key) || CannotWait(snapshot.Find(arrival.Case!.Value)!));

        bool CannotWait(Case arrival) =>
            Settings.ProtectDeadlines && Updates.NextAfter(snapshot.Now, calendar) + arrival.Setup >= arrival.Due;
    }

    // After a lost memory, a day that has already opened is not begun again.
    private static bool IsStartOfDay(Snapshot snapshot, EngineMemory memory)
    {
        var today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        return memory.LastUpdate is { } last ? last < today.Span.Start : snapshot.Now <= today.Open.Start;
    }
}
