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
        var (reactor, random) = (new Reactor(draft), new SeededRandom(update.Seed));
        List<Response> responses = [];
        void Respond(Disruption disruption)
        {
            Reaction? reaction = disruption.Kind == DisruptionKind.Conflict ? null : table.Draw(disruption.Kind, random);
            responses.Add(new Response(disruption, reaction));
            reactor.React(disruption, reaction ?? Reaction.R0);
        }

        if (update.IsStartOfDay && settings.ResequenceAtStartOfDay)
        {
            BlockScheduling.Resequence(draft);
        }

        BlockScheduling.PlaceElectives(draft);
        foreach (var disruption in update.Disruptions)
        {
            Respond(disruption);
        }

        BlockScheduling.PlaceNonElectives(draft);
        Repair.PlaceTheRest(draft);

        // D6 and D7 occur only in response to D1-D5.
        var touched = update.Disruptions
            .Select(disruption => disruption.Kind == DisruptionKind.NonElectiveArrival ? draft.BookingOf(disruption.Case!.Value)?.Theatre : disruption.Theatre)
            .OfType<Model.TheatreId>().Distinct().ToList();
        foreach (var outlook in touched.Select(reactor.Outlook).OfType<Disruption>())
        {
            Respond(outlook);
        }

        if (settings.ProtectDeadlines)
        {
            QueueJumping.Apply(draft);
        }

        return Proposal.From(draft, responses);
    }
}
