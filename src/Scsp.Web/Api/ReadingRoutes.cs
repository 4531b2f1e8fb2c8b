using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <summary>An order's own words. Either is null if the EHR gives none.</summary>
/// <param name="Patient">The <c>display</c> of its subject.</param>
/// <param name="Procedure">The text of its code.</param>
internal sealed record OrderView(string? Patient, string? Procedure);

internal static class ReadingRoutes
{
    private const int LongestPage = 200;

    public static void MapReading(this RouteGroupBuilder api)
    {
        var reading = api.MapGroup("").WithTags("Reading");
        reading
            .MapGet("/board", (Boards boards) => boards.Required.Board)
            .WithSummary("The day, what needs attention, and what is on offer");
        reading
            .MapGet("/wall", (Boards boards) => boards.Required.Wall)
            .WithSummary("The day, with nothing that identifies a patient or a case");
        reading
            .MapGet("/changes", ChangesAsync)
            .WithSummary("Revisions, newest first. For the next page, give the last id as before")
            .ProducesProblem(StatusCodes.Status400BadRequest);

        var guarded = reading.MapGroup("").RequireAuthorization(Roles.Coordinator);
        guarded
            .MapGet("/audit", AuditAsync)
            .WithSummary("What people did, newest first, for a coordinator. For the next page, give the last id as before")
            .ProducesProblem(StatusCodes.Status400BadRequest);
        guarded
            .MapGet("/cases/{id}/order", OrderAsync)
            .WithSummary("The patient's name and the procedure, for a coordinator. They are never stored, and each look is audited")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<List<RevisionView>> ChangesAsync(
        DecisionLog log,
        HospitalCalendar calendar,
        long? before,
        string? @case,
        CancellationToken cancellation,
        int count = 30
    )
    {
        var revisions = await log.RevisionsAsync(
            RequestValidation.Between(count, 1, LongestPage, "count"),
            before,
            @case,
            cancellation
        );
        return revisions.ConvertAll(each => new RevisionView(
            each.Id,
            calendar.Local(each.At),
            each.Status,
            each.Policy,
            each.Outcome.By,
            PlanView.Of(each.Outcome, calendar)
        ));
    }

    private static async Task<List<AuditEntry>> AuditAsync(
        DecisionLog log,
        HospitalCalendar calendar,
        long? before,
        CancellationToken cancellation,
        int count = 30
    ) =>
        (await log.AuditTrailAsync(RequestValidation.Between(count, 1, LongestPage, "count"), before, cancellation)).ConvertAll(entry =>
            entry with
            {
                At = entry.At.ToOffset(calendar.Local(Moment.Floor(entry.At)).Offset),
            }
        );

    // Only an order that we schedule is looked up, so this is no way into the rest of the EHR.
    private static async Task<Results<Ok<OrderView>, ProblemHttpResult>> OrderAsync(
        string id,
        Ehr ehr,
        CycleRunner runner,
        DecisionLog log,
        HospitalClock clock,
        ClaimsPrincipal user,
        CancellationToken cancellation
    )
    {
        if (
            runner.Latest?.After.Files.GetValueOrDefault(new CaseId(id)) is not { } file
            || await ehr.Server.ReadAsync(file.Order.Key, cancellation) is not { } order
        )
        {
            return Problems.Of(Refused.NotFound("There is no such case"));
        }

        // Before the answer, so that no look goes unrecorded.
        await log.AuditAsync(clock.Time.GetUtcNow(), user.AuditName(), "Looked at the patient's name", file.Id, cancellation);
        var code = order.Child("code");
        var procedure = code.Items("coding")
            .Select(coding => coding.Text("display"))
            .Prepend(code.Text("text"))
            .FirstOrDefault(text => text is not null);
        return TypedResults.Ok(new OrderView(order.Child("subject").Text("display"), procedure));
    }
}
