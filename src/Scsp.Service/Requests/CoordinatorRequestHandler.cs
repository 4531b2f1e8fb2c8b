using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Writing;
using Scsp.Records.Reading;
using Scsp.Service.Admissions;
using Scsp.Service.Approval;
using Scsp.Service.Cycles;
using Scsp.Service.Publishing;
using Scsp.Service.Statements;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>Carries out what people ask for, inside a cycle and so under its lock and on fresh news, and audits it.</summary>
internal sealed class CoordinatorRequestHandler(
    Ehr ehr,
    CycleState state,
    DecisionLog log,
    Outbox outbox,
    Approvals approvals,
    DateOffering dates,
    ServiceSettings settings,
    Engine engine,
    HospitalClock clock
)
{
    private static readonly Refused Overtaken = new(
        RefusalKind.Overtaken,
        "Events have overtaken this option, or someone has already answered it"
    );

    private static readonly Refused OnlyAdvising = Refused.NotNow(
        "The mode is Advise, so nothing is written. Make the change in the EHR"
    );

    /// <summary>Pausing must work while the EHR is down, so that nothing is written the moment that it is back.</summary>
    public async Task HandleWithoutEhrAsync(CycleRequest cycle, CancellationToken cancellation)
    {
        if (cycle.ReleasedBy is { } administrator)
        {
            await log.AuditAsync(clock.Time.GetUtcNow(), administrator, "Released the brake", null, cancellation);
        }

        if (cycle.Pending is not { Request: PauseWriting request } pending)
        {
            return;
        }

        Answer answer = Refused.NotNow($"The mode is {settings.Mode}, so nothing is written automatically");
        if (settings.Mode == Mode.Automatic)
        {
            var pause = request.IsPaused
                ? state.Status.Pause ?? new Pause(pending.By, Moment.Floor(clock.Time.GetUtcNow()))
                : null;
            state.Status = state.Status with { Pause = pause };
            answer = new Done($"{(request.IsPaused ? "Paused" : "Resumed")} automatic writing");
        }

        await CloseAsync(pending, answer, cancellation);
    }

    /// <summary>Leaves the request without an answer if the EHR had news, so that it is tried again on a new view.</summary>
    public async Task HandleAsync(PendingRequest pending, HospitalView view, CycleContext context, CancellationToken cancellation)
    {
        Answer? answer;
        try
        {
            answer = AfterInterruption(pending) ?? await GrantAsync(pending, view, context, cancellation);
        }
        catch (EhrException)
        {
            await AuditAsync(pending, $"Tried to {pending.Request.Verb}, and the EHR failed", cancellation);
            throw;
        }

        if (answer is Done done)
        {
            answer = new ConsequenceKeeper(ehr, state).Keep(pending, done, view.Snapshot.Now);
        }

        if (answer is not null)
        {
            await CloseAsync(pending, answer, cancellation);
        }
    }

    // A write whose reply was lost may have landed, and then the request has been granted.
    private Answer? AfterInterruption(PendingRequest pending)
    {
        if (pending.Interrupted is not var (changes, ifLanded))
        {
            return null;
        }

        return changes.Landed(ehr.Mirror).Targets.Count switch
        {
            0 => null,
            var landed when landed == changes.Targets.Count => ifLanded,
            var landed => new Refused(
                RefusalKind.Overtaken,
                $"The EHR changed when {landed} of {changes.Targets.Count} changes were written. The rest is planned again"
            ),
        };
    }

    private async Task<Answer?> GrantAsync(
        PendingRequest pending,
        HospitalView view,
        CycleContext context,
        CancellationToken cancellation
    )
    {
        var whatIf = new WhatIf(view.Snapshot, state.Memory, engine, view.Record);
        var answer = pending.Request switch
        {
            ImagineClosure closure => whatIf.Closes(closure),
            ImagineEmergency emergency => whatIf.Arrives(emergency),
            StatementRequest statement => new StatementIntake(view, whatIf).Consider(statement),
            UndoAction undo => new Undoing(view).Consider(undo, state.LastAction),
            PlanAgain => Expire(view),
            not PinCase when settings.Mode == Mode.Advise => OnlyAdvising,
            CaseRequest request => new CaseEdits(view).Consider(request),
            OfferDates offers => await dates.ConsiderAsync(offers, view, cancellation),
            AcceptOption accept => await AcceptAsync(pending, accept.Id, view, context, cancellation),
            RejectOptions reject => await RejectAsync(pending, reject.Id, view, cancellation),
            _ => throw new InvalidOperationException($"Nothing attends to {pending.Request.GetType().Name}."),
        };
        return answer switch
        {
            Edit when settings.Mode == Mode.Advise => OnlyAdvising,
            Edit edit => await WriteAsync(pending, edit, context, cancellation),
            _ => answer,
        };
    }

    private Done Expire(HospitalView view)
    {
        state.Options = state.Options is { } offer ? offer with { Until = view.Snapshot.Now } : null;
        return new Done("Asked for a new plan");
    }

    private async Task<Answer?> AcceptAsync(
        PendingRequest pending,
        string id,
        HospitalView view,
        CycleContext context,
        CancellationToken cancellation
    )
    {
        if (await approvals.FindAsync(id, view, cancellation) is not var (option, inputs))
        {
            return Overtaken;
        }

        var decision = option.Outcome.Decision;
        var revision = Revision.Of(decision, view, ehr.Contract, state.Notes, Brake.Notice(state.Status.Doubt), pending.By);
        revision.Declare(state.Notes, view, decision.Plan);
        var done = new Done($"Accepted the option \"{option.Title}\", which changes {Bookings(option)}")
        {
            Consequences = new() { CanBeUndone = false },
        };
        if (!await SendAsync(pending, done, view, inputs, approvals.AsDecided(option), revision, context, cancellation))
        {
            return null;
        }

        state.Memory = state.Status.Doubt is null ? decision.Memory : state.Memory;
        await approvals.WithdrawAsync(cancellation);
        return done;
    }

    private async Task<Answer> RejectAsync(PendingRequest pending, string id, HospitalView view, CancellationToken cancellation)
    {
        if (await approvals.FindAsync(id, view, cancellation) is not var (option, inputs))
        {
            return Overtaken;
        }

        await approvals.RejectAsync(option, inputs, pending.By, view, cancellation);
        return new Done($"Rejected the options, of which \"{option.Title}\" would have changed {Bookings(option)}");
    }

    private async Task<Answer?> WriteAsync(
        PendingRequest pending,
        Edit edit,
        CycleContext context,
        CancellationToken cancellation
    )
    {
        var view = edit.View;
        var done = edit.IfWritten;
        var inputs = new DecisionInputs(edit.Cleared(), state.Memory, engine.Settings, Force: false) { ByHand = edit.Plan };
        var alone = inputs.Decide();
        var decision = alone with { Changes = [.. alone.Changes, .. edit.GivingWay] };
        var revision = Revision.ByHand(edit.Moves, decision, view, ehr.Contract, state.Notes, pending.By);
        revision.Intend(state.Notes);
        var outcome = Outcomes.Of(decision, revision, view);
        var isSent =
            await ehr.ConfirmAsync(decision, view.Snapshot, cancellation)
            && await SendAsync(pending, done, view, inputs, outcome, revision, context, cancellation);
        if (!isSent)
        {
            return null;
        }

        var isRefused = edit.Moves.Any(move => state.Notes.IsRefused($"{move.Key}", view.Snapshot.Now));
        return isRefused ? Refused.NotNow("The EHR refused the change. Make it there") : done;
    }

    private Task<bool> SendAsync(
        PendingRequest pending,
        Done done,
        HospitalView view,
        DecisionInputs inputs,
        DecisionOutcome outcome,
        Revision revision,
        CycleContext context,
        CancellationToken cancellation
    )
    {
        var changed = revision.Moves.Select(move => move.Key.Id).ToHashSet();
        pending.Interrupted = revision.Provenance is { } all
            ? (all with { Targets = [.. all.Targets.Where(target => changed.Contains(target.Appointment))] }, done)
            : null;
        return outbox.SendAsync(view, inputs, outcome with { By = pending.By }, revision, isNews: true, context, cancellation);
    }

    private async Task CloseAsync(PendingRequest pending, Answer answer, CancellationToken cancellation)
    {
        await state.SaveAsync(null, cancellation);
        if (answer is not Refused { Kind: RefusalKind.NotFound or RefusalKind.Invalid })
        {
            await AuditAsync(
                pending,
                answer is Refused ? $"Tried to {pending.Request.Verb}, and was refused: {answer.Text}" : answer.Text,
                cancellation
            );
        }

        pending.Answer = answer;
    }

    private Task AuditAsync(PendingRequest pending, string action, CancellationToken cancellation) =>
        log.AuditAsync(clock.Time.GetUtcNow(), pending.By, action, pending.Request.About, cancellation);

    private static string Bookings(Option option) =>
        option.Outcome.Changes.Count is var count and not 1 ? $"{count} bookings" : "1 booking";
}
