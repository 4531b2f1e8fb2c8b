using System.Security.Claims;
using Scsp.Core.Model;
using Scsp.Fhir.Names;
using Scsp.Service.Names;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <param name="Cases">Ids of cases. One that we do not schedule is left out of the answer.</param>
/// <param name="Details">Whether to add date of birth, hospital number and telephone.</param>
internal sealed record NamesRequest(IReadOnlyList<string> Cases, bool Details = false);

internal static class NameRoutes
{
    private const int MostCases = 500;

    // A POST, so that ids stay out of addresses and the logs that keep those.
    public static void MapNames(this RouteGroupBuilder api) =>
        api.MapPost("/names", NamesAsync)
            .RequireAuthorization(Roles.Coordinator)
            .WithTags("Reading")
            .WithSummary("Patients and procedures by case id, for a coordinator. They are never stored, and looks are audited")
            .ProducesValidationProblem();

    private static async Task<Dictionary<string, CaseNames>> NamesAsync(
        NamesRequest asked,
        Boards boards,
        NameDirectory directory,
        ClaimsPrincipal user,
        CancellationToken cancellation
    )
    {
        RequestValidation.Between(asked.Cases.Count, 0, MostCases, "cases.length");
        var view = boards.Required.View;
        var ours = asked.Cases.Select(id => new CaseId(id)).Distinct().Where(view.Files.ContainsKey).ToList();
        var names = await directory.ShowAsync(ours, asked.Details, user.AuditName(), view.Record.Facts, cancellation);
        return names.ToDictionary(entry => entry.Key.Value, entry => entry.Value);
    }
}
