using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Settings;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <param name="Text">What was done, as the audit trail has it.</param>
internal sealed record Receipt(string Text);

/// <param name="Start">Of anaesthesia, such as 2027-03-01T10:15. Without an offset, it is on the hospital's clock.</param>
/// <param name="Theatre">The id of a Location. Without one, the case keeps its theatre.</param>
/// <param name="Surgeon">The id of a Practitioner. Without one, the case keeps its surgeon.</param>
internal sealed record MoveRequest(string Start, string? Theatre = null, string? Surgeon = null);

/// <param name="Minutes">For how long. Without it, until further notice.</param>
internal sealed record ClosureRequest(string Theatre, int? Minutes = null);

/// <param name="Specialty">The id of one of the board's specialties.</param>
/// <param name="Minutes">The expected length of the surgery.</param>
/// <param name="WithinMinutes">How soon it must start.</param>
/// <param name="Site">The id of the site that the patient is at. It is needed where there are several.</param>
internal sealed record EmergencyRequest(string Specialty, int Minutes, int WithinMinutes, string? Site = null);

internal static class ActionRoutes
{
    public static void MapActions(this RouteGroupBuilder api)
    {
        var acting = api.MapGroup("")
            .RequireAuthorization(Roles.Coordinator)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict);
        MapCases(acting.MapGroup("/cases/{id}").WithTags("Cases"));
        MapControl(acting.MapGroup("").WithTags("Control"));
        MapWhatIf(acting.MapGroup("/what-if").WithTags("What if"));
    }

    private static void MapCases(RouteGroupBuilder cases)
    {
        cases
            .MapPut("/pin", (string id, [AsParameters] Caller caller) => caller.DoAsync(new PinCase(new(id), IsPinned: true)))
            .WithSummary("Hold a booking where it is for as long as it is feasible");
        cases
            .MapDelete("/pin", (string id, [AsParameters] Caller caller) => caller.DoAsync(new PinCase(new(id), IsPinned: false)))
            .WithSummary("Let the engine move a booking again");
        cases
            .MapPost("/move", (string id, MoveRequest to, [AsParameters] Caller caller) =>
                caller.DoAsync(
                    new MoveCase(
                        new(id),
                        RequestValidation.Time(to.Start, caller.Calendar, "start"),
                        to.Theatre is null ? null : new TheatreId(to.Theatre),
                        to.Surgeon is null ? null : new SurgeonId(to.Surgeon)
                    )
                )
            )
            .WithSummary(
                "Move a case, or book a non-elective, and pin it. A refusal lists the rules that it would break as violations"
            )
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        cases
            .MapPost("/postpone", (string id, [AsParameters] Caller caller) => caller.DoAsync(new PostponeCase(new(id))))
            .WithSummary("Cancel an elective's booking, and leave its order active");
        cases
            .MapPost("/confirm", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new AnswerAddOn(new(id), IsComing: true))
            )
            .WithSummary("Book an add-on whose patient has said yes");
        cases
            .MapPost("/decline", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new AnswerAddOn(new(id), IsComing: false))
            )
            .WithSummary("Cancel an add-on whose patient has said no");
    }

    private static void MapControl(RouteGroupBuilder control)
    {
        control
            .MapPost("/options/{id}/accept", (string id, [AsParameters] Caller caller) => caller.DoAsync(new AcceptOption(id)))
            .WithSummary("Write an option to the EHR, unless events have overtaken it");
        control
            .MapPost("/options/{id}/reject", (string id, [AsParameters] Caller caller) => caller.DoAsync(new RejectOptions(id)))
            .WithSummary("Turn down this option and those offered with it");
        control
            .MapPost("/replan", ([AsParameters] Caller caller) => caller.DoAsync(new PlanAgain()))
            .WithSummary("Update the plan now, and replace any options, rejected or not");
        control
            .MapPut("/pause", ([AsParameters] Caller caller) => caller.DoAsync(new PauseWriting(IsPaused: true)))
            .WithSummary("Pause automatic writing, so that revisions wait for approval");
        control
            .MapDelete("/pause", ([AsParameters] Caller caller) => caller.DoAsync(new PauseWriting(IsPaused: false)))
            .WithSummary("Resume automatic writing");
        control
            .MapPost("/brake/release", ([AsParameters] Caller caller) => caller.ReleaseAsync())
            .RequireAuthorization(Roles.Administrator)
            .WithSummary("Let through what the brake holds, for an administrator");
    }

    private static void MapWhatIf(RouteGroupBuilder whatIf)
    {
        whatIf
            .MapPost("/closure", (ClosureRequest asked, [AsParameters] Caller caller) =>
                caller.ImagineAsync(
                    new ImagineClosure(
                        new(asked.Theatre),
                        asked.Minutes is { } minutes ? RequestValidation.Between(minutes, 1, Conventions.LookAhead, "minutes") : null
                    )
                )
            )
            .WithSummary("What would change if a theatre closed now. Nothing is written");
        whatIf
            .MapPost("/emergency", (EmergencyRequest asked, [AsParameters] Caller caller) =>
                caller.ImagineAsync(
                    new ImagineEmergency(
                        new(asked.Specialty),
                        RequestValidation.Between(asked.Minutes, 1, Conventions.Day, "minutes"),
                        RequestValidation.Between(asked.WithinMinutes, 1, Conventions.LookAhead, "withinMinutes"),
                        asked.Site is null ? null : new SiteId(asked.Site)
                    )
                )
            )
            .WithSummary("What would change if an emergency arrived now. Nothing is written");
    }

    /// <summary>The person behind a request. Their cycle runs to its end even if they go away, so that no write is cut short.</summary>
    private sealed record Caller(
        HttpContext Context,
        CycleRunner Runner,
        HospitalCalendar Calendar,
        IHostApplicationLifetime Lifetime
    )
    {
        public async Task<Results<Ok<Receipt>, ProblemHttpResult>> DoAsync(CoordinatorRequest request) =>
            await AskAsync(request) switch
            {
                Refused refusal => Problems.Of(refusal),
                var done => TypedResults.Ok(new Receipt(done.Text)),
            };

        public async Task<Results<Ok<WhatIfView>, ProblemHttpResult>> ImagineAsync(CoordinatorRequest request) =>
            await AskAsync(request) switch
            {
                Imagined imagined => TypedResults.Ok(new WhatIfView(imagined.Text, PlanView.Of(imagined.Outcome, Calendar))),
                var refusal => Problems.Of((Refused)refusal),
            };

        public async Task<Results<Ok<Receipt>, ProblemHttpResult>> ReleaseAsync()
        {
            if (Runner.Latest?.Hold is null)
            {
                return Problems.Of(Refused.NotNow("The brake is not on"));
            }

            await Runner.RunAsync(
                new("release")
                {
                    Reconcile = true,
                    Force = true,
                    ReleasedBy = Context.User.AuditName(),
                },
                Lifetime.ApplicationStopping
            );
            return TypedResults.Ok(new Receipt("Released the brake"));
        }

        private async Task<Answer> AskAsync(CoordinatorRequest request)
        {
            var pending = new PendingRequest(request, Context.User.AuditName());
            try
            {
                await Runner.RunAsync(new("person") { Pending = pending, Force = request is PlanAgain }, Lifetime.ApplicationStopping);
            }
            catch (ScspException) when (pending.Answer is not null)
            {
                // The request was answered before the rest of the cycle failed, and the runner has reported that.
            }

            return pending.Answer!;
        }
    }
}
