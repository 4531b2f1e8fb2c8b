using System.Net;
using Scsp.Core;

namespace Scsp.Fhir.Client;

/// <summary>The EHR cannot be used just now. The message never quotes the server, whose words may name a patient.</summary>
internal sealed class EhrException(string message, HttpStatusCode? status = null) : ScspException(message)
{
    /// <summary>What the server answered, if it did.</summary>
    public HttpStatusCode? Status => status;

    public bool IsForbidden => status is HttpStatusCode.Forbidden or HttpStatusCode.UnavailableForLegalReasons;
}
