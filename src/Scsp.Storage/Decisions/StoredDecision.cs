using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Model;
using Scsp.Core.Reactions;
using Scsp.Core.Time;

namespace Scsp.Storage.Decisions;

internal enum DecisionStatus
{
    /// <summary>Shown and not written.</summary>
    Advised,

    /// <summary>Stopped by the brake.</summary>
    Held,

    /// <summary>An option that waits for a coordinator. It is removed when it is withdrawn.</summary>
    Offered,

    /// <summary>The recommended option, when a coordinator turned them all down.</summary>
    Rejected,

    /// <summary>In the outbox.</summary>
    Sending,

    Written,

    /// <summary>Overtaken or cut short. Part of it may have been written, and the rest was planned again.</summary>
    Interrupted,
}

/// <summary>All that the engine was given, so that the decision can be made again.</summary>
internal sealed record DecisionInputs(Snapshot Snapshot, EngineMemory Memory, EngineSettings Settings, bool Force)
{
    /// <summary>What a person decided, in which case the engine had no say.</summary>
    public ManualEdit? ByHand { get; init; }

    public Decision Decide() => ByHand?.ApplyTo(Snapshot, Memory) ?? new Engine(Settings).Decide(Snapshot, Memory, Force);
}

/// <param name="To">Null takes the case out of the plan.</param>
internal sealed record ManualEdit(CaseId Case, Booking? To, string Reason)
{
    public Decision ApplyTo(Snapshot snapshot, EngineMemory memory)
    {
        var others = snapshot.Published.Bookings.Where(booking => booking.Case != Case);
        return new Decision
        {
            Plan = new Plan([.. To is null ? others : others.Append(To)]),
            Changes = To is null || snapshot.Published.Contains(To) ? [] : [new Change(snapshot.Published.Of(Case), To, Reason)],
            Memory = memory,
        };
    }
}

/// <summary>One Appointment's change, which may be one that the engine has no part in, such as cancelling it.</summary>
internal sealed record BookingChange(CaseId Case, string Appointment, string Reason)
{
    /// <summary>Null if it had no theatre, surgeon or time.</summary>
    public Booking? Before { get; init; }

    /// <summary>Null if it no longer holds any time.</summary>
    public Booking? After { get; init; }

    /// <summary>The expected length of the surgery.</summary>
    public int Minutes { get; init; }
}

/// <summary>The measures of the bookings still to begin, without a revision and with it.</summary>
internal sealed record Effect(Measures Before, Measures After)
{
    /// <summary>How many non-electives get their first booking.</summary>
    public int NewEmergencies { get; init; }

    /// <summary>Their mean wait, from arrival to start.</summary>
    public double NewEmergencyWaitMinutes { get; init; }

    /// <summary>The waits are of the patients who are booked both ways, since one more patient would shift a mean.</summary>
    public static Effect Of(Snapshot snapshot, Plan plan)
    {
        var before = snapshot.Published;
        var added = plan.Bookings.Where(booking => before.Of(booking.Case) is null).ToList();
        return new(Compared(before, plan), Compared(plan, before))
        {
            NewEmergencies = added.Count(booking => snapshot.Find(booking.Case)!.Kind == CaseKind.NonElective),
            NewEmergencyWaitMinutes = Measures.Of(snapshot, new Plan(added)).MeanWaitMinutes,
        };

        Measures Compared(Plan own, Plan other)
        {
            var shared = new Plan([.. own.Bookings.Where(booking => other.Of(booking.Case) is not null)]);
            return Measures.Of(snapshot, own) with { MeanWaitMinutes = Measures.Of(snapshot, shared).MeanWaitMinutes };
        }
    }
}

/// <param name="Flags">Those of the records as well as those of the plan.</param>
internal sealed record DecisionOutcome(Decision Decision, IReadOnlyList<BookingChange> Changes, IReadOnlyList<Flag> Flags)
{
    public Effect? Effect { get; init; }

    /// <summary>The person who made, accepted or rejected it, if one did.</summary>
    public string? By { get; init; }

    /// <summary>
    /// The disruptions worth telling a person: each once, and without the conflicts that a breakdown or overrun explains.
    /// </summary>
    public IEnumerable<Response> Headlines()
    {
        var isExplained = Decision.Responses.Any(response =>
            response.Disruption.Kind is DisruptionKind.Breakdown or DisruptionKind.Overrun
        );
        return Decision
            .Responses.Where(response => !isExplained || response.Disruption.Kind != DisruptionKind.Conflict)
            .DistinctBy(response => response.Disruption.Description);
    }
}

internal sealed record StoredDecision(long Id, Moment At, string Policy, DecisionStatus Status, DecisionOutcome Outcome);

/// <summary>Something that a person did, or tried to do.</summary>
internal sealed record AuditEntry(long Id, DateTimeOffset At, string Who, string Action, string? Case);
