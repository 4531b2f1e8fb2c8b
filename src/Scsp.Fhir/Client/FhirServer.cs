using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using Scsp.Fhir.Access;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Client;

/// <summary>One page of a search.</summary>
/// <param name="Total">How many resources the whole search matches, if the server says.</param>
/// <param name="Date">The server's clock when it answered.</param>
internal sealed record Page(IReadOnlyList<JsonElement> Resources, Uri? Next, int? Total, DateTimeOffset? Date);

/// <summary>
/// The few FHIR interactions that we use. Firely's own client is not used: it follows links to any host, token and all,
/// and one bad resource would fail its whole page.
/// </summary>
internal sealed class FhirServer(FhirContract contract, Transport transport, Credentials credentials, Dialect dialect)
{
    public const string MediaType = "application/fhir+json";

    private readonly Uri _root = new($"{contract.Base}/");

    public Dialect Dialect => dialect;

    public Uri SearchUrl(string type, string query, int size) =>
        new(_root, $"{type}?{query}{(query is "" ? "" : "&")}_count={size}");

    /// <summary>Null if the resource was deleted, or never was.</summary>
    public async Task<JsonElement?> ReadAsync(ResourceKey key, CancellationToken cancellation)
    {
        var reply = await SendAsync(HttpMethod.Get, new Uri(_root, key.Path), _ => { }, cancellation);
        return reply.IsGone ? null : Expect(reply, key.Type, $"a read of a {key.Type}");
    }

    /// <summary>A read in which the refusal of one record is an answer, not a failure.</summary>
    public async Task<Lookup> LookUpAsync(ResourceKey key, CancellationToken cancellation)
    {
        try
        {
            return new Lookup(await ReadAsync(key, cancellation));
        }
        catch (EhrException refusal) when (refusal.IsForbidden)
        {
            return Lookup.Forbidden;
        }
    }

    public async Task<JsonElement> CapabilitiesAsync(CancellationToken cancellation) =>
        Expect(
            await SendAsync(HttpMethod.Get, new Uri(_root, "metadata"), _ => { }, cancellation),
            "CapabilityStatement",
            "a read of metadata"
        );

    public async Task<Page> PageAsync(string type, Uri url, CancellationToken cancellation)
    {
        var reply = await SendAsync(
            HttpMethod.Get,
            url,
            request => request.Headers.Add("Prefer", "handling=strict"),
            cancellation
        );
        var bundle = Expect(reply, "Bundle", $"a search of {type}");
        var next = bundle.Items("link").FirstOrDefault(link => link.Text("relation") == "next").Text("url");
        return new Page(
            [.. bundle.Items("entry").Select(entry => entry.Child("resource")).Where(resource => resource.Key()?.Type == type)],
            next is null ? null : OnThisServer(next),
            int.TryParse(bundle.Child("total").ToString(), out var total) ? total : null,
            reply.Date
        );
    }

    /// <summary>Sent once, since its outcome may be unknown. The caller reads back before it decides anything.</summary>
    /// <param name="path">Empty for a transaction.</param>
    public Task<Reply> WriteAsync(
        HttpMethod method,
        string path,
        Action<HttpRequestMessage> fill,
        CancellationToken cancellation
    ) =>
        SendAsync(
            method,
            path is "" ? new Uri(contract.Base) : new Uri(_root, path),
            request =>
            {
                request.Headers.Add("Prefer", "return=representation");
                fill(request);
            },
            cancellation
        );

    private async Task<Reply> SendAsync(
        HttpMethod method,
        Uri url,
        Action<HttpRequestMessage> fill,
        CancellationToken cancellation
    )
    {
        for (var isRenewed = false; ; isRenewed = true)
        {
            var authorization = await credentials.HeaderAsync(cancellation);
            var reply = await transport.SendAsync(() => Request(authorization), method == HttpMethod.Get, cancellation);
            if (reply.Status != HttpStatusCode.Unauthorized)
            {
                return reply;
            }

            if (isRenewed || !credentials.Discard(authorization))
            {
                throw new EhrException($"The EHR refused our credentials ({reply}). Check the Fhir:Auth settings.", reply.Status);
            }
        }

        HttpRequestMessage Request(AuthenticationHeaderValue? authorization)
        {
            var request = new HttpRequestMessage(method, url);
            request.Headers.Accept.Add(new(MediaType));
            request.Headers.CacheControl = new() { NoCache = true };
            request.Headers.Authorization = authorization;
            fill(request);
            return request;
        }
    }

    private Uri OnThisServer(string link)
    {
        if (Uri.TryCreate(_root, link, out var url) && contract.Fhir.IsOnOrigin(url))
        {
            return url;
        }

        var origin = url?.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) ?? "no address";
        throw new EhrException(
            $"The EHR's link to the next page leads to {origin}, which is not the origin of Fhir:BaseUrl, "
                + "so it was not followed. Correct the server's public address, or Fhir:BaseUrl."
        );
    }

    private static JsonElement Expect(Reply reply, string type, string what)
    {
        if (reply.IsSuccess && reply.Body.Text("resourceType") == type)
        {
            return reply.Body;
        }

        var answer = reply switch
        {
            { IsSuccess: true } => $"something other than a {type}. Check that Fhir:BaseUrl is a FHIR R4 endpoint.",
            { IsTransient: true } => $"{reply}, and went on doing so.",
            _ => $"{reply}. {Remedies.ForRead(reply.Status)}",
        };
        throw new EhrException($"The EHR answered {what} with {answer}", reply.Status);
    }
}
