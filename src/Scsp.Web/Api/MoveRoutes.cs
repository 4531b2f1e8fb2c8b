using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Service.Moving;
using Scsp.Service.Requests;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <param name="Start">Of anaesthesia, such as 2027-03-01T10:15. Without an offset, it is on the hospital's clock.</param>
/// <param name="Theatre">The id of a Location. Without one, the case keeps its theatre.</param>
/// <param name="Surgeon">The id of a Practitioner. Without one, the case keeps its surgeon.</param>
/// <param name="Insert">Whether the bookings that are in the way go later. If not, they refuse the move.</param>
/// <param name="OverrideReason">Why a forecast that stands against the move is wrong. It goes into the audit trail.</param>
internal sealed record MoveRequest(
    string Start,
    string? Theatre = null,
    string? Surgeon = null,
    bool Insert = false,
    string? OverrideReason = null
);

/// <param name="With">The id of the case whose theatre and start it takes, and which takes its own.</param>
internal sealed record SwapRequest(string With, string? OverrideReason = null);

/// <summary>Moves by hand. Previews and places are worked out on the last cycle's view, so they never wait for a cycle.</summary>
internal static class MoveRoutes
{
    private const int LongestReason = 200;

    public static void MapMoves(this RouteGroupBuilder cases)
    {
        cases
            .MapPost("/move", (string id, MoveRequest to, [AsParameters] Caller caller) =>
                caller.DoAsync(Read(id, to, caller.Calendar))
            )
            .WithSummary("Move a case, or book a non-elective, and pin it. A refusal lists the broken rules as violations")
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        cases
            .MapPost("/swap", (string id, SwapRequest swap, [AsParameters] Caller caller) => caller.DoAsync(Read(id, swap)))
            .WithSummary("Exchange two cases' theatres and starts, and pin both. Whatever is then in the way goes later")
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity);
        cases
            .MapPost("/move/preview", (string id, MoveRequest to, Boards boards, HospitalCalendar calendar) =>
                Preview(Read(id, to, calendar), boards, calendar)
            )
            .WithSummary("What a move would change, and what stands against it. Nothing is written");
        cases
            .MapPost("/swap/preview", (string id, SwapRequest swap, Boards boards, HospitalCalendar calendar) =>
                Preview(Read(id, swap), boards, calendar)
            )
            .WithSummary("What a swap would change, and what stands against it. Nothing is written");
        cases.MapGet("/places", Places).WithSummary("The soonest places where a case could go with nothing else moved");
    }

    private static MoveCase Read(string id, MoveRequest to, HospitalCalendar calendar) =>
        new(
            new(id),
            RequestValidation.Time(to.Start, calendar, "start"),
            to.Theatre is null ? null : new TheatreId(to.Theatre),
            to.Surgeon is null ? null : new SurgeonId(to.Surgeon)
        )
        {
            MakesRoom = to.Insert,
            OverrideReason = RequestValidation.Line(to.OverrideReason, LongestReason, "overrideReason"),
        };

    private static SwapCases Read(string id, SwapRequest swap) =>
        new(new(id), new(swap.With), RequestValidation.Line(swap.OverrideReason, LongestReason, "overrideReason"));

    private static Results<Ok<MovePreview>, ProblemHttpResult> Preview(
        CaseRequest request,
        Boards boards,
        HospitalCalendar calendar
    ) =>
        new CaseEdits(boards.Required.View).Consider(request) switch
        {
            Edit edit => TypedResults.Ok(MovePreview.Of(edit, [], calendar)),
            Refused { Unwritten: { } edit } refusal => TypedResults.Ok(MovePreview.Of(edit, ViolationView.In(refusal), calendar)),
            Refused refusal => Problems.Of(refusal),
            _ => TypedResults.Ok(new MovePreview([], [], [])),
        };

    private static Results<Ok<List<Placement>>, ProblemHttpResult> Places(string id, Boards boards, HospitalCalendar calendar)
    {
        var view = boards.Required.View;
        var wanted = new CaseId(id);
        if (!view.Snapshot.MustTreat(wanted))
        {
            var isKnown = view.Files.ContainsKey(wanted);
            return Problems.Of(
                isKnown ? Refused.NotNow("The case cannot be moved here") : Refused.NotFound("There is no such case")
            );
        }

        var @case = view.Snapshot.Find(wanted)!;
        var places = new WorkablePlaces(view, wanted).Best();
        return TypedResults.Ok(
            places.ConvertAll(at => Placement.Of(at.Theatre, at.Surgeon, @case.SurgeryFrom(at.Start), calendar))
        );
    }
}
