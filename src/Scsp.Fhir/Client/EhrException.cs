using System.Net;
using Scsp.Core;

namespace Scsp.Fhir.Client;

/// <summary>The EHR cannot be used just now. The message never quotes the server, whose words may name a patient.</summary>
internal sealed class EhrException(string message, HttpStatusCode? status = null) : ScspException(message)
{
    /// <summary>What the server answered, if it did.</summary>
    public HttpStatusCode? Status => status;

    public bool IsForbidden => status is HttpStatusCode.Forbidden or HttpStatusCode.UnavailableForLegalReasons;

    /// <summary>The server does not understand the request, or does not offer what it asks for.</summary>
    public bool IsRejected =>
        status
            is HttpStatusCode.BadRequest
                or HttpStatusCode.NotFound
                or HttpStatusCode.MethodNotAllowed
                or HttpStatusCode.UnprocessableEntity
                or HttpStatusCode.NotImplemented;

    /// <summary>Asking the same again will not help.</summary>
    public bool IsRefusal => IsForbidden || IsRejected || status is HttpStatusCode.Gone;

    /// <summary>Asking for less may help.</summary>
    public bool IsTooLarge =>
        status
            is HttpStatusCode.RequestEntityTooLarge
                or HttpStatusCode.RequestUriTooLong
                or HttpStatusCode.RequestHeaderFieldsTooLarge;

    /// <summary>A search gave less than it matched.</summary>
    public bool IsIncomplete { get; init; }
}
