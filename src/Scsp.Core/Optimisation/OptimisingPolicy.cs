using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Planning;
using Scsp.Core.Reactions;
using Scsp.Core.Updates;

namespace Scsp.Core.Optimisation;

/// <summary>
/// The policies <c>balanced</c> and <c>fast-access</c>: repair the published plan, then search for a cheaper one.
/// </summary>
internal sealed class OptimisingPolicy(Weights weights, EngineSettings settings, TimeProvider clock) : IPolicy
{
    public UpdateStrategy Updates => UpdateStrategy.Attentive;

    public Proposal Revise(Update update)
    {
        var snapshot = update.Snapshot;
        var began = clock.GetTimestamp();
        var draft = SimpleRepair(snapshot);
        var repaired = new Plan([.. draft.Bookings]);
        var rules = new SearchRules(weights, update.Told)
        {
            FreezeMinutes = settings.FreezeMinutes,
            SlipMinutes = Policies.SlipMinutesOf(settings),
            Promised = update.Promised,
            Moves = update.Moves,
            BreakIns = new BreakInMoments(snapshot, repaired, update.Emergencies),
            IsResequencing = update.IsStartOfDay && settings.ResequenceAtStartOfDay,
        };
        var isCutShort = false;
        bool IsOutOfTime() => isCutShort |= clock.GetElapsedTime(began).TotalSeconds >= settings.SearchSeconds;

        var theatres = Scope.Touched(update, repaired, rules.IsResequencing);
        var problem = new Problem(snapshot, rules, repaired, Shortlist.For(snapshot, repaired, theatres));
        var before = new Timetable(problem);
        var after = new Timetable(problem);
        var hasNews =
            theatres.Count > 0 || !repaired.Bookings.SequenceEqual(snapshot.Published.Bookings) || HasNewArrival(update);
        if (hasNews && IsSearchable(problem))
        {
            new Search(after, Scope.Of(problem, theatres), settings.SearchEffort, update.Seed).Run(IsOutOfTime);
            if (settings.ProtectDeadlines)
            {
                after = new DeadlineRescue(update, rules, settings.SearchEffort, IsOutOfTime).Improve(after);
            }
            if (new Bystanders(snapshot, repaired).Restore(after.ToPlan(), theatres) is { } restored)
            {
                after = new(new Problem(snapshot, rules, restored, []));
            }

            after = WithTheRest(after, rules);
        }

        var plan = after.ToPlan();
        var causes = new Causes(update, before, after, draft).OfAll();
        return new Proposal(plan, causes, [.. update.Disruptions.Select(each => new Response(each, null))])
        {
            Advice = new Postponements(after, settings.OvertimeToleranceMinutes, Without).Suggest(update.Advice),
            Cost = new(before.Breakdown(), after.Breakdown()),
            IsResequenced = rules.IsResequencing,
            IsCutShort = isCutShort,
        };

        Timetable Without(Booking booking) => AfterCancelling(booking, plan, update, rules);
    }

    /// <summary>
    /// What can stand stands, the rest is pushed later, and a case with no place takes the first that there is.
    /// </summary>
    internal static Draft SimpleRepair(Snapshot snapshot)
    {
        var draft = Repair.Published(snapshot);
        BlockScheduling.PlaceElectives(draft);
        Repair.PlaceTheRest(draft);
        return draft;
    }

    private static bool IsSearchable(Problem problem) => Array.TrueForAll(problem.Jobs, job => job.Needs?.IsSearchable != false);

    private static bool HasNewArrival(Update update) =>
        update.Disruptions.Any(each => each.Kind == DisruptionKind.NonElectiveArrival);

    // The search may have opened a gap for a case that had none, and the next update would take it if this one did not.
    private static Timetable WithTheRest(Timetable table, SearchRules rules)
    {
        if (Array.TrueForAll(table.Problem.Jobs, job => job.IsOptional || table[job].IsBooked))
        {
            return table;
        }

        var plan = table.ToPlan();
        var draft = Draft.Holding(table.Problem.Snapshot, plan.Bookings);
        Repair.PlaceTheRest(draft);
        return draft.Bookings.Count == plan.Bookings.Count
            ? table
            : new(new Problem(draft.Snapshot, rules, new([.. draft.Bookings]), []));
    }

    // The update that the cancellation would bring about, as far as it concerns that list.
    private Timetable AfterCancelling(Booking booking, Plan plan, Update update, SearchRules rules)
    {
        var snapshot = update.Snapshot;
        var rest = new Plan([.. plan.Bookings.Where(other => other.Case != booking.Case && snapshot.MustTreat(other.Case))]);
        var left = snapshot with { Cases = [.. snapshot.Cases.Where(other => other.Id != booking.Case)], Published = rest };
        var table = new Timetable(new Problem(left, rules with { IsResequencing = false }, rest, []));
        if (IsSearchable(table.Problem))
        {
            var list = new Scope([table.Problem.Diaries.Of(booking.Theatre)], [], table.Problem.Today.Span.End.Minutes);
            new Search(table, list, settings.SearchEffort, update.Seed).Run(() => false);
        }

        return table;
    }
}
