using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core.Time;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

internal static class ReadingRoutes
{
    private const int LongestPage = 200;
    private const string Json = "application/json; charset=utf-8";

    public static void MapReading(this RouteGroupBuilder api)
    {
        var reading = api.MapGroup("").WithTags("Reading");
        reading
            .MapGet("/board", (Boards boards) => Results.Bytes(boards.Required.Board, Json))
            .Produces<BoardView>()
            .WithSummary("The day, what needs attention, and what is on offer");
        reading
            .MapGet("/wall", (Boards boards) => Results.Bytes(boards.Required.Wall.Value, Json))
            .Produces<WallView>()
            .WithSummary("The day, with nothing that identifies a patient or a case");
        reading
            .MapGet("/days/{date}", DayAsync)
            .WithSummary("The lists of an earlier day that is kept, or of one of the next days")
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound);
        reading
            .MapGet("/changes", ChangesAsync)
            .Produces<List<RevisionView>>()
            .WithSummary("Revisions, newest first. For the next page, give the last id as before")
            .ProducesProblem(StatusCodes.Status400BadRequest);
        reading
            .MapGet("/audit", AuditAsync)
            .RequireAuthorization(Roles.Coordinator)
            .WithSummary("What people did, newest first, for a coordinator. For the next page, give the last id as before")
            .ProducesProblem(StatusCodes.Status400BadRequest);
    }

    private static async Task<Results<Ok<DayListsView>, ProblemHttpResult>> DayAsync(
        string date,
        Boards boards,
        OtherDays days,
        CancellationToken cancellation
    )
    {
        var found = await days.FindAsync(RequestValidation.Date(date, "date"), boards.Required.View, cancellation);
        return found is null
            ? Problems.Of(Refused.NotFound($"Nothing is kept of {date}, or it is more than a week ahead"))
            : TypedResults.Ok(found);
    }

    private static async Task<IResult> ChangesAsync(
        DecisionLog log,
        Boards boards,
        CycleRunner runner,
        HospitalCalendar calendar,
        long? before,
        string? @case,
        int count = 30
    )
    {
        RequestValidation.Between(count, 1, LongestPage, "count");

        // A cycle that failed may have stored a revision that the last good picture knows nothing of.
        var shared = before is null && @case is null && runner.Failure is null ? boards.Latest?.Revisions : null;
        var page = shared?.GetOrAdd(count, _ => new(ReadAsync)).Value ?? ReadAsync();
        try
        {
            return Results.Bytes(await page, Json);
        }
        catch
        {
            shared?.TryRemove(count, out _);
            throw;
        }

        async Task<byte[]> ReadAsync()
        {
            var revisions = await log.RevisionsAsync(count, before, @case, CancellationToken.None);
            return boards.ToJson(revisions.ConvertAll(each => RevisionView.Of(each, calendar)));
        }
    }

    private static async Task<List<AuditEntry>> AuditAsync(
        DecisionLog log,
        HospitalCalendar calendar,
        long? before,
        CancellationToken cancellation,
        int count = 30
    )
    {
        var entries = await log.AuditTrailAsync(RequestValidation.Between(count, 1, LongestPage, "count"), before, cancellation);
        return entries.ConvertAll(entry => entry with { At = entry.At.ToOffset(calendar.Local(Moment.Floor(entry.At)).Offset) });
    }
}
