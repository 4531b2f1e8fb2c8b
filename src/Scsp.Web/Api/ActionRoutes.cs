using Scsp.Core.Model;
using Scsp.Records.Settings;
using Scsp.Service.Requests;
using Scsp.Web.Access;

namespace Scsp.Web.Api;

/// <param name="Minutes">For how long. Without it, until further notice.</param>
internal sealed record ClosureRequest(string Theatre, int? Minutes = null);

/// <param name="Specialty">The id of one of the board's specialties.</param>
/// <param name="Minutes">The expected length of the surgery.</param>
/// <param name="WithinMinutes">How soon it must start.</param>
/// <param name="Site">The id of the site that the patient is at. It is needed where there are several.</param>
internal sealed record EmergencyRequest(string Specialty, int Minutes, int WithinMinutes, string? Site = null)
{
    public ImagineEmergency Checked() =>
        new(
            new(Specialty),
            RequestValidation.Between(Minutes, 1, Conventions.Day, "minutes"),
            RequestValidation.Between(WithinMinutes, 1, Conventions.LookAhead, "withinMinutes"),
            Site is null ? null : new SiteId(Site)
        );
}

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
        acting.MapGroup("").WithTags("Statements").MapStatements();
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
        cases.MapMoves();
        cases
            .MapPost("/postpone", (string id, [AsParameters] Caller caller) => caller.DoAsync(new PostponeCase(new(id))))
            .WithSummary("Cancel an elective's booking, and leave its order active");
        cases
            .MapPost("/confirm", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new AnswerAddOn(new(id), IsComing: true))
            )
            .WithSummary("Book an add-on or an offered date whose patient has said yes");
        cases
            .MapPost("/decline", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new AnswerAddOn(new(id), IsComing: false))
            )
            .WithSummary("Cancel an add-on or an offered date whose patient has said no");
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
            .MapPost("/undo", (string? action, [AsParameters] Caller caller) => caller.DoAsync(new UndoAction(action)))
            .WithSummary("Take back the last move, postponement, pin or statement. With its id as action, no other is undone");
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
                        asked.Minutes is { } minutes
                            ? RequestValidation.Between(minutes, 1, Conventions.LookAhead, "minutes")
                            : null
                    )
                )
            )
            .WithSummary("What would change if a theatre closed now. Nothing is written");
        whatIf
            .MapPost("/emergency", (EmergencyRequest asked, [AsParameters] Caller caller) => caller.ImagineAsync(asked.Checked()))
            .WithSummary("What would change if an emergency arrived now. Nothing is written");
    }
}
