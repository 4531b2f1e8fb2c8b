using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Steadiness;
using Scsp.Fhir;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Service.Cycles;
using Scsp.Service.Monitoring;
using Scsp.Service.Publishing;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Approval;

/// <summary>
/// The cycle's last step when a person must agree first: keep good options on offer, and change no Appointment.
/// </summary>
internal sealed class Approvals(Ehr ehr, CycleState state, DecisionLog log, Outbox outbox, ServiceSettings settings, Engine engine)
    : IPublisher
{
    /// <summary>How long options, or their rejection, stand if nothing overtakes them.</summary>
    private const int StandingMinutes = 15;

    public bool AreNeeded =>
        settings.Mode == Mode.Approve || (settings.Mode == Mode.Automatic && state.Status.Pause is not null);

    /// <summary>A pause is a wish to see everything, and a doubtful record or a rejection is no time for routine.</summary>
    private bool LetsRoutineThrough =>
        settings is { Mode: Mode.Approve, Approval.RoutineMinutes: > 0 }
        && state.Status.Doubt is null
        && state.Options?.RejectedBy is null;

    public async Task<CycleReport?> PublishAsync(HospitalView view, CycleContext context, CancellationToken cancellation)
    {
        if (!LetsRoutineThrough || Standing(view).Count > 0)
        {
            return await OfferAsync(view, context, cancellation);
        }

        var inputs = WithTimeToChoose(new(view.Snapshot, state.Memory, engine.Settings, context.Request.Force));
        var decision = Telemetry.Trace("decide", inputs.Decide);
        if (new RoutineChanges(view, settings.Approval.RoutineMinutes).In(decision) is not { } routine)
        {
            return await OfferAsync(view, context, cancellation);
        }

        if (await WriteAsync(routine, decision, inputs, view, context, cancellation) is not { } written)
        {
            return null;
        }

        var offered = await OfferAsync(written.After, context, cancellation);
        return offered is { Options.Count: 0 } ? written : offered;
    }

    private async Task<CycleReport?> OfferAsync(HospitalView view, CycleContext context, CancellationToken cancellation)
    {
        var snapshot = view.Snapshot;
        var before = state.Options?.Options[0].Id;
        var inputs = new DecisionInputs(snapshot, state.Memory, engine.Settings, context.Request.Force);
        var options = context.Request.ReleasedBy is null ? Standing(view) : [];
        var decision = options.FirstOrDefault()?.Outcome.Decision ?? await SeekAsync(view, inputs, cancellation);
        if (decision is null)
        {
            return null;
        }

        options = options.Count > 0 ? options : Standing(view);
        var escalations = options is [var first, ..]
            ? Escalation.Of(state.Options!, first, snapshot, settings.Approval)
            : [];
        decision = decision with { Flags = [.. escalations.Concat(decision.Flags).DistinctBy(flag => (flag.Kind, flag.Case))] };

        // Tasks, Slots and Schedules follow the bookings as they stand, and need nobody's approval.
        var hold = state.Status.Doubt;
        var upkeep = Revision.Upkeep(decision, view, ehr.Contract, state.Notes, Brake.Notice(hold));
        upkeep.Declare(state.Notes, view, WhatMayBegin(snapshot, decision));
        var rejectedBy = state.Options?.RejectedBy;
        var outcome = (rejectedBy is null ? options.FirstOrDefault()?.Outcome : null) ?? new DecisionOutcome(decision, [], []);
        outcome = outcome with { Flags = upkeep.Flags };
        return !await outbox.SendAsync(view, inputs, outcome, upkeep, isNews: false, context, cancellation)
            ? null
            : new CycleReport(view, outcome, DecisionStatus.Advised)
            {
                IsNews = options.Count > 0 && options[0].Id != before,
                Hold = hold,
                Refusals = context.Refusals,
                Options = rejectedBy is null ? options : [],
                RejectedBy = rejectedBy,
                Escalations = escalations,
            };
    }

    /// <summary>An option, or a part of one, that may be accepted now, with its inputs; null if there is none such.</summary>
    public async Task<(Option Option, DecisionInputs Inputs)?> FindAsync(
        string id,
        HospitalView view,
        CancellationToken cancellation
    )
    {
        if (!AreNeeded || state.Options is not { RejectedBy: null } offer || view.Snapshot.Now >= offer.Until)
        {
            return null;
        }

        // A part of one option may be the whole of another, and then it is taken as that.
        var standing = offer.Options.Select(stored => (stored.Row, Option: stored.On(view))).ToList();
        var parts = standing.SelectMany(each => each.Option?.Parts ?? [], (each, part) => (each.Row, Option: (Option?)part));
        var (row, option) = standing.Concat(parts).FirstOrDefault(each => each.Option?.Id == id);
        return option is null ? null : (option with { Row = row }, await log.InputsAsync(row, cancellation));
    }

    /// <summary>The disruptions behind the options count as dealt with. Whatever cannot stand is offered again later.</summary>
    public async Task RejectAsync(
        Option option,
        DecisionInputs inputs,
        string person,
        HospitalView view,
        CancellationToken cancellation
    )
    {
        state.Options = state.Options! with { RejectedBy = person, Until = view.Snapshot.Now + StandingMinutes };
        state.Memory = option.Outcome.Decision.Memory with { Standing = null };
        var outcome = AsDecided(option) with { By = person };
        await state.SaveAsync(DecisionLog.Row(inputs, outcome, DecisionStatus.Rejected, at: view.Snapshot.Now), cancellation);
    }

    /// <summary>An option's outcome with the plan as it was worked out, which is the one that its inputs give again.</summary>
    public DecisionOutcome AsDecided(Option option) =>
        option.Outcome with
        {
            Decision = state.Options!.Options.First(stored => stored.Row == option.Row).Decision,
        };

    public async Task WithdrawAsync(CancellationToken cancellation)
    {
        if (state.Options is not null)
        {
            state.Options = null;
            await state.SaveAsync(null, cancellation);
            await log.WithdrawOptionsAsync(cancellation);
        }
    }

    // While approval is awaited, a booking's time can pass in a theatre that is out of use. That is not surgery beginning.
    private static Plan WhatMayBegin(Snapshot snapshot, Decision decision) =>
        new([
            .. decision.Plan.Bookings.Where(planned =>
                snapshot.Published.Of(planned.Case) is not { } told
                || snapshot.Hospital.Find(told.Theatre)?.Closed.Any(closed => closed.Contains(told.Start)) != true
            ),
        ]);

    /// <summary>The options that events have not overtaken; none once the recommended one has been.</summary>
    private List<Option> Standing(HospitalView view) =>
        state.Options is { } offer
        && view.Snapshot.Now < offer.Until
        && offer.Options.Select(stored => stored.On(view)).ToList() is [not null, ..] options
            ? [.. options.OfType<Option>()]
            : [];

    private DecisionInputs WithTimeToChoose(DecisionInputs inputs) =>
        inputs with
        {
            Snapshot = Alternatives.WithTimeToChoose(inputs.Snapshot, settings.Approval.LeadMinutes),
            Force = inputs.Force || state.Options is not null,
        };

    /// <param name="whole">The decision that the routine changes are part of, which its inputs give again.</param>
    /// <returns>Null if there was news on the way.</returns>
    private async Task<CycleReport?> WriteAsync(
        Option routine,
        Decision whole,
        DecisionInputs inputs,
        HospitalView view,
        CycleContext context,
        CancellationToken cancellation
    )
    {
        var decision = routine.Outcome.Decision;
        if (!await ehr.ConfirmAsync(decision, view.Snapshot, cancellation))
        {
            return null;
        }

        var revision = Revision.Of(decision, view, ehr.Contract, state.Notes, hold: null, approver: null);
        var outcome = Outcomes.Of(decision, revision, view);
        revision.Declare(state.Notes, view, WhatMayBegin(view.Snapshot, whole));
        var asDecided = outcome with { Decision = whole };
        if (!await outbox.SendAsync(view, inputs, asDecided, revision, isNews: true, context, cancellation))
        {
            return null;
        }

        state.Memory = decision.Memory;
        return new CycleReport(view, outcome, DecisionStatus.Written)
        {
            IsNews = true,
            Refusals = context.Refusals,
            After = ehr.Look(state.Notes, view.Snapshot.Now),
        };
    }

    /// <summary>Decides afresh, and puts on offer whatever would change a booking.</summary>
    /// <returns>The recommended decision, or null if it must be made again.</returns>
    private async Task<Decision?> SeekAsync(HospitalView view, DecisionInputs inputs, CancellationToken cancellation)
    {
        var now = view.Snapshot.Now;
        var isInDoubt = state.Status.Doubt is not null;
        inputs = isInDoubt ? Brake.OnlyForced(WithTimeToChoose(inputs)) : WithTimeToChoose(inputs);
        var recommended = new Candidate("Recommended", inputs, Telemetry.Trace("decide", inputs.Decide));
        var alternatives = Alternatives.Costed(isInDoubt ? [recommended] : Alternatives.To(recommended), engine);
        foreach (var alternative in alternatives)
        {
            if (!await ehr.ConfirmAsync(alternative.Decision, view.Snapshot, cancellation))
            {
                return null;
            }
        }

        var since = state.Options?.Since ?? now;
        await WithdrawAsync(cancellation);
        List<StoredOption> stored = [];
        foreach (var (title, given, decision) in alternatives)
        {
            List<CaseId> unplaced = [.. view.Snapshot.Cases.Select(@case => @case.Id).Where(id => decision.Plan.Of(id) is null)];
            if (Option.Of(title, decision, unplaced, view) is { } option)
            {
                var row = DecisionLog.Row(given, option.Outcome, DecisionStatus.Offered);
                await state.SaveAsync(row, cancellation);
                stored.Add(new StoredOption(option.Id, title, row.Id, decision, unplaced));
            }
        }

        state.Options = stored.Count == 0 ? null : new PendingOptions(since, now + StandingMinutes, stored);
        state.Memory = isInDoubt ? state.Memory : StandingAdvice.Remember(alternatives[0].Decision, state.Memory);
        return recommended.Decision;
    }
}
