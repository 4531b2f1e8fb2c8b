using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <param name="Text">What was done, as the audit trail has it.</param>
internal sealed record Receipt(string Text)
{
    /// <summary>The id of the statement that was made, by which it can be withdrawn.</summary>
    public string? Id { get; init; }

    /// <summary>What is odd about a move, though it breaks no rule.</summary>
    public IReadOnlyList<MoveWarningView> Warnings { get; init; } = [];
}

/// <summary>
/// The person behind a request. Their cycle runs to its end even if they go away, so that no write is cut short.
/// </summary>
internal sealed record Caller(
    HttpContext Context,
    CycleRunner Runner,
    HospitalCalendar Calendar,
    IHostApplicationLifetime Lifetime
)
{
    public async Task<Results<Ok<Receipt>, ProblemHttpResult>> DoAsync(CoordinatorRequest request) =>
        await AskAsync(request) switch
        {
            Done done => TypedResults.Ok(
                new Receipt(done.Text) { Id = done.Statement, Warnings = [.. done.Warnings.Select(MoveWarningView.Of)] }
            ),
            var refusal => Problems.Of((Refused)refusal),
        };

    public async Task<Results<Ok<WhatIfView>, ProblemHttpResult>> ImagineAsync(CoordinatorRequest request) =>
        await AskAsync(request) switch
        {
            Imagined imagined => TypedResults.Ok(WhatIfView.Of(imagined, Calendar)),
            var refusal => Problems.Of((Refused)refusal),
        };

    public async Task<Results<Ok<Receipt>, ProblemHttpResult>> ReleaseAsync()
    {
        if (Runner.Latest?.Hold is null)
        {
            return Problems.Of(Refused.NotNow("The brake is not on"));
        }

        var release = new CycleRequest("release")
        {
            Reconcile = true,
            Force = true,
            ReleasedBy = Context.User.AuditName(),
        };
        await Runner.RunAsync(release, Lifetime.ApplicationStopping);
        return TypedResults.Ok(new Receipt("Released the brake"));
    }

    private async Task<Answer> AskAsync(CoordinatorRequest request)
    {
        var pending = new PendingRequest(request, Context.User.AuditName());
        try
        {
            await Runner.RunAsync(
                new("person") { Pending = pending, Force = request is PlanAgain },
                Lifetime.ApplicationStopping
            );
        }
        catch (ScspException) when (pending.Answer is not null)
        {
            // The request was answered before the rest of the cycle failed, and the runner has reported that.
        }

        return pending.Answer!;
    }
}
