using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Service.Admissions;
using Scsp.Service.Requests;
using Scsp.Web.Access;
using Scsp.Web.Api;
using Scsp.Web.Board;

namespace Scsp.Web.Weeks;

/// <param name="Session">The id of one of the plan's sessions.</param>
/// <param name="Cases">The ids of the cases to be offered it. Without them, all that the plan has for it.</param>
internal sealed record OffersRequest(string Session, IReadOnlyList<string>? Cases = null);

internal static class WeekRoutes
{
    private const int MostCases = 100;

    private static readonly Refused Off = Refused.NotNow("The weeks ahead are not being planned. Set Planning:Enabled to true");

    public static void MapWeeks(this RouteGroupBuilder api)
    {
        var weeks = api.MapGroup("/weeks")
            .WithTags("Weeks ahead")
            .ProducesProblem(StatusCodes.Status409Conflict)
            .AddEndpointFilter(async (call, next) => IsOn(call.HttpContext) ? await next(call) : Problems.Of(Off));
        weeks.MapGet("", ReadAsync).WithSummary("The latest plan of the weeks ahead, and what has become of its dates");
        weeks
            .MapPost("/plan", Plan)
            .RequireAuthorization(Roles.Coordinator)
            .WithSummary("Begin a new plan. GET /api/weeks says when it is ready");
        weeks
            .MapPost("/offers", OfferAsync)
            .RequireAuthorization(Roles.Coordinator)
            .ProducesValidationProblem()
            .WithSummary("Write the plan's offers for one session as proposed Appointments, if they still hold");
    }

    private static bool IsOn(HttpContext context) => context.RequestServices.GetRequiredService<PlanningSettings>().Enabled;

    private static async Task<WeeksView> ReadAsync(
        WeekPlanStore store,
        WeekPlanKeeper keeper,
        Boards boards,
        CancellationToken cancellation
    )
    {
        // Asked first, or a plan that is finished meanwhile would be missed by a page that then stops waiting for it.
        var isPlanning = keeper.IsPlanning;
        return WeeksView.Of(await store.FindAsync(cancellation), boards.Required.View, isPlanning, keeper.Failure);
    }

    private static Accepted<Receipt> Plan(WeekPlanKeeper keeper)
    {
        keeper.Ask();
        return TypedResults.Accepted("/api/weeks", new Receipt("Began a new plan of the weeks ahead"));
    }

    private static async Task<Results<Ok<Receipt>, ProblemHttpResult>> OfferAsync(
        OffersRequest asked,
        WeekPlanStore store,
        [AsParameters] Caller caller,
        CancellationToken cancellation
    )
    {
        RequestValidation.Between(asked.Cases?.Count ?? 1, 1, MostCases, "cases.length");
        var planned = (await store.FindAsync(cancellation))?.Offers ?? [];
        var offers = planned
            .Where(offer => offer.Session == asked.Session && asked.Cases?.Contains(offer.Booking.Case.Value) != false)
            .ToList();
        return offers.Count == 0 || offers.Count < asked.Cases?.Distinct().Count()
            ? Problems.Of(new Refused(RefusalKind.Overtaken, "The latest plan does not make those offers. Look at it again"))
            : await caller.DoAsync(new OfferDates(offers));
    }
}
