using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Time;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;

namespace Scsp.Web.Board;

/// <summary>A revision, made or not: why, what changes, and to what effect.</summary>
/// <param name="Causes">The disruptions that it answers.</param>
/// <param name="Warnings">What would still need a person afterwards.</param>
internal sealed record PlanView(
    IReadOnlyList<string> Causes,
    IReadOnlyList<ChangeView> Changes,
    EffectView? Effect,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>The terms of the whole plan's cost that are not zero. Empty if the optimiser had no part in it.</summary>
    public IReadOnlyList<CostItem> Costs { get; init; } = [];

    public static PlanView Of(DecisionOutcome outcome, HospitalCalendar calendar)
    {
        Placement? Place(Booking? booking, int minutes) =>
            booking is null
                ? null
                : Placement.Of(booking.Theatre, booking.Surgeon, new(booking.Start, booking.Start + minutes), calendar);

        return new PlanView(
            [.. outcome.Headlines().Select(response => response.Disruption.Description)],
            [
                .. outcome.Changes.Select(each => new ChangeView(
                    each.Case.Value,
                    each.Reason,
                    Place(each.Before, each.Minutes),
                    Place(each.After, each.Minutes)
                )),
            ],
            outcome.Effect is { } effect ? EffectView.Of(effect) : null,
            [.. outcome.Decision.Flags.Select(flag => new Warning(flag.Kind, flag.Case.Value, flag.Reason))]
        )
        {
            Costs =
            [
                .. from item in outcome.Decision.Cost?.After.Items ?? []
                where Math.Abs(item.Cost) >= 0.5
                select item with
                {
                    Amount = Math.Round(item.Amount, 1),
                    Cost = Math.Round(item.Cost),
                },
            ],
        };
    }
}

/// <param name="Before">Null for a new booking.</param>
/// <param name="After">Null for one that is cancelled or put on the waitlist.</param>
internal sealed record ChangeView(string Case, string Reason, Placement? Before, Placement? After);

internal sealed record Warning(FlagKind Kind, string Case, string Text);

internal sealed record BeforeAndAfter(double Before, double After);

/// <summary>Of the bookings still to begin, at their expected lengths.</summary>
/// <param name="MeanWaitMinutes">From a booked non-elective's arrival to its start.</param>
internal sealed record EffectView(
    BeforeAndAfter OvertimeMinutes,
    BeforeAndAfter MeanWaitMinutes,
    BeforeAndAfter MissedDeadlines,
    BeforeAndAfter Cases
)
{
    public static EffectView Of(Effect effect)
    {
        BeforeAndAfter In(Func<Measures, double> measure) =>
            new(Math.Round(measure(effect.Before)), Math.Round(measure(effect.After)));
        return new(
            In(each => each.OvertimeMinutes),
            In(each => each.MeanWaitMinutes),
            In(each => each.MissedDeadlines),
            In(each => each.PatientsTreated)
        );
    }
}

internal sealed record OptionView(string Id, string Title, PlanView Plan);

/// <param name="Id">The number that <c>scsp explain</c> shows.</param>
/// <param name="By">The person who made, accepted or rejected it; null if none did.</param>
internal sealed record RevisionView(long Id, DateTimeOffset At, DecisionStatus Status, string Policy, string? By, PlanView Plan)
{
    public static RevisionView Of(StoredDecision stored, HospitalCalendar calendar) =>
        new(
            stored.Id,
            calendar.Local(stored.At),
            stored.Status,
            stored.Policy,
            stored.Outcome.By,
            PlanView.Of(stored.Outcome, calendar)
        );
}

internal sealed record WhatIfView(string Question, PlanView Plan)
{
    /// <summary>The theatre that closes, and for how long. Null for an emergency.</summary>
    public Placement? Closure { get; init; }

    public static WhatIfView Of(Imagined imagined, HospitalCalendar calendar) =>
        new(imagined.Text, PlanView.Of(imagined.Outcome, calendar))
        {
            Closure = imagined.Closure is var (theatre, time) ? Placement.Of(theatre, null, time, calendar) : null,
        };
}
