using Scsp.Core.Time;
using Scsp.Records.Settings;
using Scsp.Records.Statements;
using Scsp.Service.Statements;

namespace Scsp.Web.Api;

/// <param name="At">When it happened, within the last day. Without it, now.</param>
internal sealed record MomentRequest(string? At = null);

/// <param name="Minutes">How many more, from now.</param>
internal sealed record LongerRequest(int Minutes);

/// <param name="Until">Such as 2027-03-01T14:00. Without an offset, it is on the hospital's clock.</param>
/// <param name="From">Without it, now.</param>
internal sealed record PeriodRequest(string Until, string? From = null);

/// <summary>
/// What people tell us that the EHR does not know yet. These work in every mode, and each answer has the statement's id.
/// </summary>
internal static class StatementRoutes
{
    public static void MapStatements(this RouteGroupBuilder said)
    {
        MapProgress(said.MapGroup("/cases/{id}"));
        said.MapPost("/theatres/{id}/closures", (string id, PeriodRequest time, [AsParameters] Caller caller) =>
                caller.DoAsync(new CloseTheatre(new(id), Optional(time.From, caller, "from"), Until(time, caller)))
            )
            .WithSummary("Say that a theatre is closed until a time");
        said.MapPost("/people/{id}/absences", (string id, PeriodRequest time, [AsParameters] Caller caller) =>
                caller.DoAsync(new StateAbsence(new(id), Optional(time.From, caller, "from"), Until(time, caller)))
            )
            .WithSummary("Say that a surgeon, an anaesthetist or a member of a team is away until a time");
        said.MapPost("/emergencies", (EmergencyRequest asked, [AsParameters] Caller caller) =>
                caller.DoAsync(new ExpectEmergency(asked.Checked()))
            )
            .WithSummary("Say that an emergency is coming, which holds a place until its order arrives");
        said.MapDelete("/statements/{id}", (string id, [AsParameters] Caller caller) => caller.DoAsync(new WithdrawStatement(id)))
            .WithSummary("Withdraw a statement");
    }

    private static void MapProgress(RouteGroupBuilder cases)
    {
        cases
            .MapPost("/began", (string id, MomentRequest? when, [AsParameters] Caller caller) =>
                caller.DoAsync(new StateProgress(new(id), StatementKind.Began, Optional(when?.At, caller, "at")))
            )
            .WithSummary("Say that a case has begun");
        cases
            .MapPost("/ended", (string id, MomentRequest? when, [AsParameters] Caller caller) =>
                caller.DoAsync(new StateProgress(new(id), StatementKind.Ended, Optional(when?.At, caller, "at")))
            )
            .WithSummary("Say that a case has ended");
        cases
            .MapPost("/needs-longer", (string id, LongerRequest more, [AsParameters] Caller caller) =>
            {
                var minutes = RequestValidation.Between(more.Minutes, 1, Conventions.Day, "minutes");
                return caller.DoAsync(new StateProgress(new(id), StatementKind.NeedsLonger, Minutes: minutes));
            })
            .WithSummary("Say how many more minutes a case needs");
        cases
            .MapPost("/arrived", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new StateProgress(new(id), StatementKind.Arrived))
            )
            .WithSummary("Say that a patient has arrived, so that the case may go early");
        cases
            .MapPost("/sent-for", (string id, [AsParameters] Caller caller) =>
                caller.DoAsync(new StateProgress(new(id), StatementKind.SentFor))
            )
            .WithSummary("Say that a patient has been sent for, which holds the booking where it is");
        cases
            .MapPost("/told", (string id, [AsParameters] Caller caller) => caller.DoAsync(new TickOffCall(new(id))))
            .WithSummary("Tick off the call about a postponement or a new time, and complete its Task");
    }

    private static Moment Until(PeriodRequest time, Caller caller) =>
        RequestValidation.Time(time.Until, caller.Calendar, "until");

    private static Moment? Optional(string? text, Caller caller, string name) =>
        text is null ? null : RequestValidation.Time(text, caller.Calendar, name);
}
