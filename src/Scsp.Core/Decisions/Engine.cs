using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Planning;
using Scsp.Core.Rules;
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

    /// <param name="force">Update now, whatever the strategy says.</param>
    /// <exception cref="InvalidOperationException">
    /// The policy broke a rule. That is a defect, and its plan is withheld.
    /// </exception>
    public Decision Decide(Snapshot snapshot, EngineMemory memory, bool force = false)
    {
        var isFirstLook = memory.LastUpdate is null;
        var events = Updates.AsNews(DisruptionDetector.Detect(snapshot, isFirstLook), snapshot);
        var conflicts = DisruptionDetector.Conflicts(snapshot);
        var pending = events.Concat(conflicts).Where(disruption => !memory.Handled.Contains(disruption.Key)).ToList();
        var returns = Corrections.Returns(snapshot);
        if (isFirstLook)
        {
            // What is passed over now must not look like news next time.
            pending.RemoveAll(disruption => DisruptionDetector.IsOldAndHarmless(disruption, snapshot, conflicts));
            events = Updates.AsNews(DisruptionDetector.Detect(snapshot, isFirstLook: false), snapshot);
        }

        if (!force && conflicts.Count == 0 && returns.Count == 0 && !IsDue(snapshot, memory, events, pending))
        {
            var advice = memory.Advice.Where(flag => snapshot.MustTreat(flag.Case));
            var late = Explanations.MissedDeadlines(snapshot, snapshot.Published);
            return new Decision
            {
                Plan = snapshot.Published,
                Flags = [.. late, .. advice],
                Memory = memory,
            };
        }

        var seed = SeededRandom.Derive(Settings.Seed, snapshot.Now.Minutes);
        var update = new Update(snapshot, pending, IsStartOfDay(snapshot, memory), seed)
        {
            Told = memory.Told,
            IsFirstLook = isFirstLook,
        };
        var proposal = returns.Count == 0 ? _policy.Revise(update) : ReviseAfter(returns, update);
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

        // A non-elective that has just lost its place would look like a new arrival next time.
        var dropped = snapshot.Published.Bookings.Any(booking => proposal.Plan.Of(booking.Case) is null)
            ? DisruptionDetector
                .Detect(snapshot with { Published = proposal.Plan }, isFirstLook: true)
                .FindAll(disruption => disruption.Kind == DisruptionKind.NonElectiveArrival)
            : [];
        var handled = events.Concat(conflicts).Concat(dropped).Select(disruption => disruption.Key).ToHashSet();
        return new Decision
        {
            IsUpdate = true,
            Seed = seed,
            Plan = proposal.Plan,
            Responses = proposal.Responses,
            Changes = Explanations.Changes(snapshot, proposal, pending),
            Flags =
            [
                .. Explanations.Unplaced(snapshot, proposal.Plan),
                .. Explanations.MissedDeadlines(snapshot, proposal.Plan),
                .. proposal.Advice,
            ],
            Cost = proposal.Cost,
            IsCutShort = proposal.IsCutShort,
            Memory = new EngineMemory(snapshot.Now, handled, proposal.Advice) { Told = proposal.Told },
        };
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
        var rules = new SearchRules(Policies.WeightsOf(Settings), memory?.Told ?? []) { FreezeMinutes = Settings.FreezeMinutes };
        return new Timetable(new Problem(snapshot, rules, plan, []));
    }

    private bool IsDue(Snapshot snapshot, EngineMemory memory, List<Disruption> events, List<Disruption> pending)
    {
        var calendar = snapshot.Hospital.Calendar;
        if (
            memory.LastUpdate is not { } last
            || Updates.NextAfter(last, calendar) <= snapshot.Now
            || Updates.IsTriggeredBy(pending)
        )
        {
            return true;
        }

        // A non-elective that found no place is tried again at every chance, and live, one that cannot wait does not.
        return events.Exists(arrival =>
            arrival.Kind == DisruptionKind.NonElectiveArrival
            && (
                memory.Handled.Contains(arrival.Key)
                || (Settings.ProtectDeadlines && CannotWait(snapshot.Find(arrival.Case!.Value)!))
            )
        );

        bool CannotWait(Case arrival) => Updates.NextAfter(snapshot.Now, calendar) + arrival.Setup >= arrival.Due;
    }

    // After a lost memory, a day that has already opened is not begun again.
    private static bool IsStartOfDay(Snapshot snapshot, EngineMemory memory)
    {
        var today = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        return memory.LastUpdate is { } last ? last < today.Span.Start : snapshot.Now <= today.Open.Start;
    }
}
