using System.Text.Json;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http.HttpResults;
using Scsp.Core;
using Scsp.Fhir.Contract;
using Scsp.Service.Requests;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <summary>
/// Refusals, bad requests and outages as problem details (RFC 9457). Anything else is a defect, and is logged as one.
/// </summary>
internal sealed class Problems : IExceptionHandler
{
    public static ProblemHttpResult Of(Refused refusal)
    {
        if (refusal.Field is { } field)
        {
            return Invalid(field, $"{refusal.Text}.");
        }

        var (status, type, title) = refusal.Kind switch
        {
            RefusalKind.NotFound => (StatusCodes.Status404NotFound, "not-found", "Not found"),
            RefusalKind.Overtaken => (StatusCodes.Status409Conflict, "overtaken", "Overtaken by events"),
            RefusalKind.BreaksRule => (StatusCodes.Status422UnprocessableEntity, "breaks-rule", "That would break a rule"),
            _ => (StatusCodes.Status409Conflict, "not-now", "Not possible now"),
        };
        Dictionary<string, object?> more =
            refusal.Violations.Count == 0 ? [] : new() { ["violations"] = ViolationView.In(refusal) };
        return TypedResults.Problem(
            $"{refusal.Text}.",
            statusCode: status,
            title: title,
            type: new Uri(new Uri(Naming.Base), $"/problems/{type}").ToString(),
            extensions: more
        );
    }

    public async ValueTask<bool> TryHandleAsync(HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        var problem = exception switch
        {
            InvalidFieldException invalid => Invalid(invalid.Field, invalid.Message),
            BadHttpRequestException { InnerException: JsonException json } => Invalid(
                json.Path is ['$', '.', .. var member] ? member : "body",
                $"The body cannot be read: {json.Message}"
            ),
            BadHttpRequestException bad => TypedResults.Problem(bad.Message, statusCode: bad.StatusCode),
            ScspException => TypedResults.Problem(exception.Message, statusCode: StatusCodes.Status503ServiceUnavailable),
            _ => null,
        };
        await (problem?.ExecuteAsync(httpContext) ?? Task.CompletedTask);
        return problem is not null;
    }

    private static ProblemHttpResult Invalid(string field, string detail) =>
        TypedResults.Problem(
            new HttpValidationProblemDetails(new Dictionary<string, string[]> { [field] = [detail] })
            {
                Status = StatusCodes.Status400BadRequest,
                Detail = detail,
            }
        );
}
