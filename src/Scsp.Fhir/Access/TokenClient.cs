using System.Globalization;
using System.Net;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Access;

/// <summary>Fetches access tokens with OAuth client credentials: a secret, or an assertion signed with our key.</summary>
internal sealed class TokenClient(
    FhirContract contract,
    Transport transport,
    Dialect dialect,
    Scopes scopes,
    ClientKey? key,
    TimeProvider time
)
{
    private const double DefaultSeconds = 300;

    private static readonly string[] OAuthErrors =
    [
        "invalid_request",
        "invalid_client",
        "invalid_grant",
        "invalid_scope",
        "unauthorized_client",
        "unsupported_grant_type",
    ];

    private readonly AuthSettings _auth = contract.Fhir.Auth;
    private Endpoint? _endpoint;
    private TimeSpan _serverAhead;

    /// <exception cref="EhrException">No token was given.</exception>
    public async Task<(string Token, DateTimeOffset RenewAt)> FetchAsync(CancellationToken cancellation)
    {
        _endpoint ??= _auth.TokenUrl is { } url ? new Endpoint(url) : await DiscoverAsync(cancellation);
        Reply? refusal = null;
        foreach (var (scope, leftOut) in scopes.WidestFirst(_endpoint.HasOldScopes))
        {
            var reply = await AskAsync(scope, cancellation);
            if (reply.IsSuccess && reply.Body.Text("access_token") is { Length: > 0 } token)
            {
                dialect.NoteScopesLeftOut(leftOut);
                return (token, time.GetUtcNow().AddSeconds(Lifetime(reply) * 0.8));
            }

            refusal ??= reply;
            if (!MayBeAboutScope(reply))
            {
                break;
            }
        }

        var error = OAuthErrors.FirstOrDefault(known => known == refusal!.Body.Text("error")) ?? "no token";
        var remedy =
            error == "invalid_scope"
                ? "Set Fhir:Auth:Scopes to what this client is registered for. "
                    + "Microsoft Entra wants the EHR's address and /.default."
                : "Check Fhir:Auth, and this client's registration with the EHR.";
        throw new EhrException($"The token endpoint answered {refusal} ({error}). {remedy}");
    }

    private static bool IsRefusal(Reply reply) =>
        reply.Status is HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;

    private static bool MayBeAboutScope(Reply reply) => IsRefusal(reply) && reply.Body.Text("error") != "invalid_client";

    private static double Lifetime(Reply reply) =>
        double.TryParse(reply.Body.Child("expires_in").ToString(), CultureInfo.InvariantCulture, out var stated)
            ? Math.Clamp(stated, 0, 86_400)
            : DefaultSeconds;

    // Nothing says how an explicit endpoint wants the secret, so unless a setting does, the other way is tried too.
    private async Task<Reply> AskAsync(string scope, CancellationToken cancellation)
    {
        var endpoint = _endpoint!;
        var inBody = _auth.SecretInBody ?? endpoint.WantsSecretInBody;
        var reply = await SendAsync(() => Request(endpoint.Url, scope, inBody), cancellation);
        var mayBeAboutSecret = IsRefusal(reply) && reply.Body.Text("error") != "invalid_scope";
        if (key is not null || _auth.SecretInBody is not null || inBody || !mayBeAboutSecret)
        {
            return reply;
        }

        var second = await SendAsync(() => Request(endpoint.Url, scope, secretInBody: true), cancellation);
        if (!second.IsSuccess && second.Body.Text("error") != "invalid_scope")
        {
            return reply;
        }

        _endpoint = endpoint with { WantsSecretInBody = true };
        return second;
    }

    private HttpRequestMessage Request(Uri url, string scope, bool secretInBody)
    {
        var request = new HttpRequestMessage(HttpMethod.Post, url);
        Dictionary<string, string> form = new() { ["grant_type"] = "client_credentials", ["scope"] = scope };
        if (key is not null)
        {
            form["client_assertion_type"] = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
            form["client_assertion"] = key.Assert(_auth.ClientId!, url, time.GetUtcNow() + _serverAhead);
        }
        else if (secretInBody)
        {
            form["client_id"] = _auth.ClientId!;
            form["client_secret"] = _auth.ClientSecret!;
        }
        else
        {
            request.Headers.Authorization = Credentials.Basic(
                Uri.EscapeDataString(_auth.ClientId!),
                Uri.EscapeDataString(_auth.ClientSecret!)
            );
        }

        request.Content = new FormUrlEncodedContent(form);
        return request;
    }

    private async Task<Endpoint> DiscoverAsync(CancellationToken cancellation)
    {
        var reply = await SendAsync(() => new(HttpMethod.Get, $"{contract.Base}/.well-known/smart-configuration"), cancellation);
        if (!Uri.TryCreate(reply.Body.Text("token_endpoint"), UriKind.Absolute, out var url))
        {
            throw new EhrException(
                $"The EHR's .well-known/smart-configuration names no token endpoint ({reply}). Set Fhir:Auth:TokenUrl."
            );
        }

        contract.Fhir.RequireSecure(url, "The EHR's token endpoint");
        return new Endpoint(url)
        {
            WantsSecretInBody = OnlyLists("token_endpoint_auth_methods_supported", "client_secret_post", "client_secret_basic"),
            HasOldScopes = OnlyLists("capabilities", "permission-v1", "permission-v2"),
        };

        bool OnlyLists(string list, string one, string other)
        {
            var all = reply.Body.Items(list).Select(item => item.ToString()).ToList();
            return all.Contains(one) && !all.Contains(other);
        }
    }

    // An assertion's times are judged by the server's clock, so ours is corrected by what the server last said.
    private async Task<Reply> SendAsync(Func<HttpRequestMessage> request, CancellationToken cancellation)
    {
        var reply = await transport.SendAsync(request, repeatable: true, cancellation);
        _serverAhead = reply.Date - time.GetUtcNow() ?? _serverAhead;
        return reply;
    }

    private sealed record Endpoint(Uri Url)
    {
        public bool WantsSecretInBody { get; init; }

        public bool HasOldScopes { get; init; }
    }
}
