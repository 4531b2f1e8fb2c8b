using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core.Model;
using Scsp.Fhir.Names;
using Scsp.Service.Names;
using Scsp.Service.Requests;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <param name="Cases">Ids of cases. One that we do not schedule is left out of the answer.</param>
/// <param name="Details">Whether to add date of birth, hospital number and telephone.</param>
/// <param name="Date">The day that the cases are of, if that is an earlier one.</param>
internal sealed record NamesRequest(IReadOnlyList<string> Cases, bool Details = false, string? Date = null);

/// <summary>A case's patient and procedure. Either is null if the EHR gives none.</summary>
internal sealed record OrderView(string? Patient, string? Procedure);

/// <summary>Only cases that we schedule, or did, are looked up, so these are no way into the rest of the EHR.</summary>
internal static class NameRoutes
{
    private const int MostCases = 500;

    public static void MapNames(this RouteGroupBuilder api)
    {
        var names = api.MapGroup("").RequireAuthorization(Roles.Coordinator).WithTags("Reading");

        // A POST, so that ids stay out of addresses and the logs that keep those.
        names
            .MapPost("/names", NamesAsync)
            .WithSummary("Patients and procedures by case id, for a coordinator. They are never stored, and looks are audited")
            .ProducesValidationProblem();
        names
            .MapGet("/cases/{id}/order", OrderAsync)
            .WithSummary("The patient's name and the procedure of one case, for a coordinator")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static async Task<Dictionary<string, CaseNames>> NamesAsync(
        NamesRequest asked,
        Boards boards,
        OtherDays days,
        NameDirectory directory,
        ClaimsPrincipal user,
        CancellationToken cancellation
    )
    {
        RequestValidation.Between(asked.Cases.Count, 0, MostCases, "cases.length");
        var view = boards.Required.View;
        var day = asked.Date is null
            ? null
            : await days.FindAsync(RequestValidation.Date(asked.Date, "date"), view, cancellation);
        var earlier = (day?.Cases ?? []).Select(@case => new CaseId(@case.Id)).ToHashSet();
        var ours = asked
            .Cases.Select(id => new CaseId(id))
            .Distinct()
            .Where(id => view.Files.ContainsKey(id) || earlier.Contains(id));
        var names = await directory.ShowAsync([.. ours], asked.Details, user.AuditName(), view.Record.Facts, cancellation);
        return names.ToDictionary(entry => entry.Key.Value, entry => entry.Value);
    }

    private static async Task<Results<Ok<OrderView>, ProblemHttpResult>> OrderAsync(
        string id,
        Boards boards,
        NameDirectory directory,
        ClaimsPrincipal user,
        CancellationToken cancellation
    )
    {
        var view = boards.Required.View;
        var wanted = new CaseId(id);
        if (!view.Files.ContainsKey(wanted))
        {
            return Problems.Of(Refused.NotFound("There is no such case"));
        }

        var names = await directory.ShowAsync([wanted], withDetails: false, user.AuditName(), view.Record.Facts, cancellation);
        return TypedResults.Ok(new OrderView(names[wanted].Patient, names[wanted].Procedure));
    }
}
