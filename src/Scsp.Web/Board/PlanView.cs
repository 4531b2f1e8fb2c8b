using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Time;
using Scsp.Service.Approval;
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
/// <param name="MeanWaitMinutes">From arrival to start, of the non-electives that are booked both before and after.</param>
internal sealed record EffectView(
    BeforeAndAfter OvertimeMinutes,
    BeforeAndAfter MeanWaitMinutes,
    BeforeAndAfter MissedDeadlines,
    BeforeAndAfter Cases
)
{
    /// <summary>How many non-electives get their first booking. They are not in <see cref="MeanWaitMinutes"/>.</summary>
    public int NewEmergencies { get; init; }

    public double NewEmergencyWaitMinutes { get; init; }

    public static EffectView Of(Effect effect)
    {
        BeforeAndAfter In(Func<Measures, double> measure) =>
            new(Math.Round(measure(effect.Before)), Math.Round(measure(effect.After)));
        return new(
            In(each => each.OvertimeMinutes),
            In(each => each.MeanWaitMinutes),
            In(each => each.MissedDeadlines),
            In(each => each.PatientsTreated)
        )
        {
            NewEmergencies = effect.NewEmergencies,
            NewEmergencyWaitMinutes = Math.Round(effect.NewEmergencyWaitMinutes),
        };
    }
}

internal sealed record OptionView(string Id, string Title, PlanView Plan)
{
    /// <summary>Groups of its changes that can each be accepted alone, by their own ids. Empty if it is of one piece.</summary>
    public IReadOnlyList<OptionPartView> Parts { get; init; } = [];

    public static OptionView Of(Option option, HospitalCalendar calendar) =>
        new(option.Id, option.Title, PlanView.Of(option.Outcome, calendar)) { Parts = [.. option.Parts.Select(OptionPartView.Of)] };
}

/// <param name="Title">The theatres that it changes.</param>
/// <param name="Cases">The ids of the cases that it changes.</param>
internal sealed record OptionPartView(string Id, string Title, IReadOnlyList<string> Cases)
{
    public static OptionPartView Of(Option part) =>
        new(part.Id, part.Title, [.. part.Outcome.Changes.Select(change => change.Case.Value)]);
}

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
