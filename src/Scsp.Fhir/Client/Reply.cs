using System.Net;
using System.Text.Json;

namespace Scsp.Fhir.Client;

/// <param name="Body">Undefined when there was none, or it was not JSON.</param>
/// <param name="Date">The server's clock.</param>
internal sealed record Reply(HttpStatusCode Status, JsonElement Body, DateTimeOffset? Date, Uri? Location)
{
    public bool IsSuccess => (int)Status is >= 200 and < 300;

    /// <summary>The server is busy or broken, and the same request may do better later.</summary>
    public bool IsTransient =>
        Status
            is HttpStatusCode.RequestTimeout
                or HttpStatusCode.TooManyRequests
                or (>= HttpStatusCode.InternalServerError and not HttpStatusCode.NotImplemented);

    public bool IsGone => Status is HttpStatusCode.NotFound or HttpStatusCode.Gone;

    public override string ToString() => $"{(int)Status} {Status}";
}
