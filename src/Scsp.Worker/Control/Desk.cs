using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Reading;
using Scsp.Fhir.Writing;
using Scsp.Storage.Decisions;
using Scsp.Worker.Approval;
using Scsp.Worker.Cycles;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Control;

/// <summary>Carries out what people ask for, inside a cycle and so under its lock and on fresh news, and audits it.</summary>
internal sealed class Desk(
    Ehr ehr,
    CycleState state,
    DecisionLog log,
    Publisher publisher,
    Approvals approvals,
    ScspSettings settings,
    TimeProvider clock
)
{
    private static readonly Refused Overtaken = new(
        RefusalKind.Overtaken,
        "Events have overtaken this option, or someone has already answered it"
    );

    /// <summary>Pausing must work while the EHR is down, so that nothing is written the moment that it is back.</summary>
    public async Task AttendWithoutEhrAsync(Errand? errand, CancellationToken cancellation)
    {
        if (errand?.Wish is not PauseWriting wish)
        {
            return;
        }

        Answer answer = Refused.NotNow($"The mode is {settings.Service.Mode}, so nothing is written automatically");
        if (settings.Service.Mode == Mode.Automatic)
        {
            var pause = wish.IsPaused ? state.Standing.Pause ?? new Pause(errand.By, Moment.Floor(clock.GetUtcNow())) : null;
            (state.Standing, answer) = (
                state.Standing with
                {
                    Pause = pause,
                },
                new Done($"{(wish.IsPaused ? "Paused" : "Resumed")} automatic writing")
            );
        }

        await CloseAsync(errand, answer, cancellation);
    }

    /// <summary>Leaves the errand without an answer if the EHR had news, so that it is tried again on a new view.</summary>
    public async Task AttendAsync(Errand errand, HospitalView view, Turn turn, CancellationToken cancellation)
    {
        Answer? answer;
        try
        {
            answer = AfterInterruption(errand) ?? await GrantAsync(errand, view, turn, cancellation);
        }
        catch (EhrException)
        {
            await AuditAsync(errand, $"Tried to {errand.Wish.Verb}, and the EHR failed", cancellation);
            throw;
        }

        if (answer is Done && errand.Wish is MoveCase moved)
        {
            new CaseEdits(ehr.Look(state.Ledger, view.Snapshot.Now), ehr, state.Ledger).Consider(
                new PinCase(moved.Case, IsPinned: true)
            );
        }

        if (answer is not null)
        {
            await CloseAsync(errand, answer, cancellation);
        }
    }

    // A write whose reply was lost may have landed, and then the wish has been granted.
    private Answer? AfterInterruption(Errand errand) =>
        errand.Interrupted is not var (changes, ifLanded)
            ? null
            : changes.Landed(ehr.Mirror).Targets.Count switch
            {
                0 => null,
                var landed when landed == changes.Targets.Count => ifLanded,
                var landed => new Refused(
                    RefusalKind.Overtaken,
                    $"The EHR changed when {landed} of {changes.Targets.Count} changes had been written. The rest is planned again"
                ),
            };

    private async Task<Answer?> GrantAsync(Errand errand, HospitalView view, Turn turn, CancellationToken cancellation) =>
        errand.Wish switch
        {
            ImagineClosure closure => new WhatIf(view.Snapshot, state.Memory, settings.Engine, ehr).Closes(closure),
            ImagineEmergency emergency => new WhatIf(view.Snapshot, state.Memory, settings.Engine, ehr).Arrives(emergency),
            PlanAgain => Expire(view),
            not PinCase when settings.Service.Mode == Mode.Advise => Refused.NotNow(
                "The mode is Advise, so nothing is written. Make the change in the EHR"
            ),
            CaseWish wish => new CaseEdits(view, ehr, state.Ledger).Consider(wish) switch
            {
                Edit edit => await WriteAsync(errand, edit, view, turn, cancellation),
                var answer => answer,
            },
            AcceptOption accept => await AcceptAsync(errand, accept.Id, view, turn, cancellation),
            RejectOptions reject => await RejectAsync(errand, reject.Id, view, cancellation),
            _ => throw new InvalidOperationException($"Nothing attends to {errand.Wish.GetType().Name}."),
        };

    private Done Expire(HospitalView view)
    {
        state.Offer = state.Offer is { } offer ? offer with { Until = view.Snapshot.Now } : null;
        return new Done("Asked for a new plan");
    }

    private async Task<Answer?> AcceptAsync(
        Errand errand,
        string id,
        HospitalView view,
        Turn turn,
        CancellationToken cancellation
    )
    {
        if (await approvals.FindAsync(id, view, cancellation) is not var (option, inputs))
        {
            return Overtaken;
        }

        var decision = option.Outcome.Decision;
        var revision = Revision.Of(
            decision,
            view,
            ehr.Mirror,
            ehr.Terms,
            state.Ledger,
            Brake.Notice(state.Standing.Doubt),
            errand.By
        );
        revision.Declare(state.Ledger, view, decision.Plan);
        var done = new Done($"Accepted the option \"{option.Title}\", which changes {Bookings(option)}");
        if (!await SendAsync(errand, done, view, inputs, approvals.AsDecided(option), revision, turn, cancellation))
        {
            return null;
        }

        state.Memory = state.Standing.Doubt is null ? decision.Memory : state.Memory;
        await approvals.WithdrawAsync(cancellation);
        return done;
    }

    private async Task<Answer> RejectAsync(Errand errand, string id, HospitalView view, CancellationToken cancellation)
    {
        if (await approvals.FindAsync(id, view, cancellation) is not var (option, inputs))
        {
            return Overtaken;
        }

        await approvals.RejectAsync(option, inputs, errand.By, view, cancellation);
        return new Done($"Rejected the options, of which \"{option.Title}\" would have changed {Bookings(option)}");
    }

    private async Task<Answer?> WriteAsync(Errand errand, Edit edit, HospitalView view, Turn turn, CancellationToken cancellation)
    {
        var inputs = new DecisionInputs(view.Snapshot, state.Memory, settings.Engine.Settings, Force: false)
        {
            ByHand = edit.Plan,
        };
        var (decision, done) = (inputs.Decide(), new Done(edit.Text));
        var revision = Revision.ByHand(edit.Appointment, decision, view, ehr.Mirror, ehr.Terms, state.Ledger, errand.By);
        revision.Intend(state.Ledger);
        return
            await ehr.ConfirmAsync(decision, view.Snapshot, cancellation)
            && await SendAsync(errand, done, view, inputs, Outcomes.Of(decision, revision, view), revision, turn, cancellation)
            ? done
            : null;
    }

    private Task<bool> SendAsync(
        Errand errand,
        Done done,
        HospitalView view,
        DecisionInputs inputs,
        DecisionOutcome outcome,
        Revision revision,
        Turn turn,
        CancellationToken cancellation
    )
    {
        var changed = revision.Moves.Select(move => move.Key.Id).ToHashSet();
        errand.Interrupted = revision.Provenance is { } all
            ? (all with { Targets = [.. all.Targets.Where(target => changed.Contains(target.Appointment))] }, done)
            : null;
        return publisher.SendAsync(view, inputs, outcome with { By = errand.By }, revision, isNews: true, turn, cancellation);
    }

    private async Task CloseAsync(Errand errand, Answer answer, CancellationToken cancellation)
    {
        await state.SaveAsync(null, cancellation);
        if (answer is not Refused { Kind: RefusalKind.NotFound })
        {
            await AuditAsync(
                errand,
                answer is Refused ? $"Tried to {errand.Wish.Verb}, and was refused: {answer.Text}" : answer.Text,
                cancellation
            );
        }

        errand.Answer = answer;
    }

    private Task AuditAsync(Errand errand, string action, CancellationToken cancellation) =>
        log.AuditAsync(clock.GetUtcNow(), errand.By, action, (errand.Wish as CaseWish)?.Case, cancellation);

    private static string Bookings(Option option) =>
        option.Outcome.Changes.Count is var count and not 1 ? $"{count} bookings" : "1 booking";
}
