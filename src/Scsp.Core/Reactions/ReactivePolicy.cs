using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Planning;
using Scsp.Core.Updates;

namespace Scsp.Core.Reactions;

/// <summary>The paper's framework (section 4): for each disruption, a reaction drawn at random from a table.</summary>
internal sealed class ReactivePolicy(UpdateStrategy updates, ReactionTable table, EngineSettings settings) : IPolicy
{
    public UpdateStrategy Updates => updates;

    public Proposal Revise(Update update)
    {
        var draft = Repair.Published(update.Snapshot);
        var reactor = new Reactor(draft);
        var random = new SeededRandom(update.Seed);
        List<Response> Draw(IEnumerable<Disruption> disruptions) =>
            [
                .. disruptions.Select(each => new Response(
                    each,
                    each.Kind == DisruptionKind.Conflict ? null : table.Draw(each.Kind, random)
                )),
            ];

        if (update.IsStartOfDay && settings.ResequenceAtStartOfDay)
        {
            BlockScheduling.Resequence(draft);
        }

        BlockScheduling.PlaceElectives(draft);
        var toEvents = Draw(update.Disruptions);
        reactor.React(toEvents);
        BlockScheduling.PlaceNonElectives(draft);
        Repair.PlaceTheRest(draft);

        // D6 and D7 occur only in response to D1-D5.
        var toOutlooks = Draw(reactor.Outlooks(update.Disruptions));
        reactor.React(toOutlooks);

        if (settings.ProtectDeadlines)
        {
            QueueJumping.Apply(draft);
        }

        return Proposal.From(draft, [.. toEvents, .. toOutlooks]);
    }
}
