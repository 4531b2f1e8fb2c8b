using System.Net;

namespace Scsp.Fhir.Client;

/// <summary>What an integrator can do about each way in which a server says no.</summary>
internal static class Remedies
{
    public static string ForRead(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.Forbidden => "Grant this client access to that resource type, and check what a gateway lets through.",
            HttpStatusCode.NotFound => "Check Fhir:BaseUrl, and that the server holds that resource type.",
            HttpStatusCode.RequestEntityTooLarge => "The server finds it too costly. Lower Fhir:PageSize, or raise its limit.",
            HttpStatusCode.RequestUriTooLong or HttpStatusCode.RequestHeaderFieldsTooLarge => "Lower Fhir:MaxQueryLength.",
            HttpStatusCode.NotAcceptable => "Set Fhir:BaseUrl to an endpoint that speaks FHIR R4 as JSON.",
            HttpStatusCode.ProxyAuthenticationRequired => "Give the proxy's credentials in HTTPS_PROXY.",
            >= HttpStatusCode.MultipleChoices and < HttpStatusCode.BadRequest =>
                "Redirects are not followed. Set Fhir:BaseUrl to the final address, and check that no login page is in the way.",
            _ => "Check Fhir:BaseUrl, and that the server supports what our CapabilityStatement lists.",
        };

    public static string ForWrite(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.Forbidden => "Grant this client write access, or set Scheduling:Mode to Advise.",
            HttpStatusCode.BadRequest or HttpStatusCode.UnprocessableEntity =>
                "It fails the server's validation or one of its business rules. The server's log says which.",
            HttpStatusCode.NotFound or HttpStatusCode.MethodNotAllowed or HttpStatusCode.NotImplemented =>
                "The server does not offer create and update for that type. Enable them, or set Scheduling:Mode to Advise.",
            HttpStatusCode.Conflict or HttpStatusCode.PreconditionFailed =>
                "The server sees a conflict, such as a lock or two resources with our identifier. Its log says which.",
            HttpStatusCode.Gone => "It was deleted, and the server will not have it back.",
            HttpStatusCode.RequestEntityTooLarge => "Lower Fhir:MaxTransactionEntries, or raise the gateway's limit on bodies.",
            HttpStatusCode.UnsupportedMediaType => $"Let the gateway pass {FhirServer.MediaType}.",
            _ => ForRead(status),
        };
}
