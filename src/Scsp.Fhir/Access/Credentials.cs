using System.Globalization;
using System.Text;
using System.Text.Json;
using Scsp.Core;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Access;

/// <summary>The bearer token for the EHR: none, a static one, or one that is fetched and renewed before it expires.</summary>
internal sealed class Credentials : IDisposable
{
    private static readonly string[] WrittenTypes = ["Appointment", "Schedule", "Slot", "Task", "List"];
    private static readonly string[] OAuthErrors =
    [
        "invalid_request",
        "invalid_client",
        "invalid_grant",
        "invalid_scope",
        "unauthorized_client",
        "unsupported_grant_type",
    ];

    private readonly SemaphoreSlim _oneAtATime = new(1);
    private readonly (FhirContract Contract, Transport Transport, TimeProvider Time, bool Writes) _context;
    private readonly AuthSettings _auth;
    private (Uri Url, bool SecretInBody, bool OldScopes)? _endpoint;
    private (string Token, DateTimeOffset RenewAt)? _current;
    private TimeSpan _serverAhead;

    /// <exception cref="ScspException">The settings contradict each other, or would send a secret in the clear.</exception>
    public Credentials(FhirContract contract, Transport transport, TimeProvider time, bool writes)
    {
        (_context, _auth) = ((contract, transport, time, writes), contract.Fhir.Auth);
        RequireSecure(contract.Fhir.BaseUrl, "Fhir:BaseUrl");
        RequireSecure(_auth.TokenUrl ?? contract.Fhir.BaseUrl, "Fhir:Auth:TokenUrl");
        if (new[] { _auth.Token, _auth.ClientSecret, _auth.PrivateKeyFile }.Count(given => given is not null) > 1)
        {
            throw new ScspException("Give only one of Fhir:Auth:Token, Fhir:Auth:ClientSecret and Fhir:Auth:PrivateKeyFile.");
        }

        if (_auth.ClientId is null != (_auth.ClientSecret ?? _auth.PrivateKeyFile) is null)
        {
            throw new ScspException(
                "Fhir:Auth:ClientId goes with Fhir:Auth:ClientSecret or Fhir:Auth:PrivateKeyFile. Give both, or neither."
            );
        }

        Key = _auth.PrivateKeyFile is { } path ? ClientKey.Load(path, _auth.KeyId) : null;
    }

    public ClientKey? Key { get; }

    public string Method =>
        Key is not null ? "SMART Backend Services"
        : _auth.ClientSecret is not null ? "OAuth client secret"
        : _auth.Token is not null ? "static bearer token"
        : "none";

    public async ValueTask<string?> TokenAsync(CancellationToken cancellation)
    {
        if (_auth.ClientId is null)
        {
            return _auth.Token?.Trim();
        }

        await _oneAtATime.WaitAsync(cancellation);
        try
        {
            if (_current is not { } current || _context.Time.GetUtcNow() >= current.RenewAt)
            {
                _current = current = await FetchAsync(_auth.ClientId, cancellation);
            }

            return current.Token;
        }
        finally
        {
            _oneAtATime.Release();
        }
    }

    /// <summary>Forgets a token that the EHR refused. False if there is no other to be had.</summary>
    public bool Discard(string? token)
    {
        _current = _current?.Token == token ? null : _current;
        return _auth.ClientId is not null;
    }

    public void Dispose() => _oneAtATime.Dispose();

    private async Task<(string, DateTimeOffset)> FetchAsync(string clientId, CancellationToken cancellation)
    {
        var endpoint = _endpoint ??= _auth.TokenUrl is { } url ? (url, false, false) : await DiscoverAsync(cancellation);
        var reply = await SendAsync(Request, cancellation);
        if (!reply.IsSuccess || reply.Body.Text("access_token") is not { Length: > 0 } token)
        {
            var error = OAuthErrors.FirstOrDefault(known => known == reply.Body.Text("error")) ?? "no token";
            throw new EhrException(
                $"The token endpoint answered {reply} ({error}). Check Fhir:Auth, and this client's registration with the EHR."
            );
        }

        var seconds =
            reply.Body.Child("expires_in") is { ValueKind: not JsonValueKind.Undefined } given
            && double.TryParse(given.ToString(), CultureInfo.InvariantCulture, out var stated)
                ? Math.Clamp(stated, 0, 86_400)
                : 300;
        return (token, _context.Time.GetUtcNow().AddSeconds(seconds * 0.8));

        HttpRequestMessage Request()
        {
            var request = new HttpRequestMessage(HttpMethod.Post, endpoint.Url);
            Dictionary<string, string> form = new()
            {
                ["grant_type"] = "client_credentials",
                ["scope"] = _auth.Scopes ?? LeastScopes(endpoint.OldScopes),
            };
            if (Key is not null)
            {
                form["client_assertion_type"] = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
                form["client_assertion"] = Key.Assert(clientId, endpoint.Url, _context.Time.GetUtcNow() + _serverAhead);
            }
            else if (endpoint.SecretInBody)
            {
                (form["client_id"], form["client_secret"]) = (clientId, _auth.ClientSecret!);
            }
            else
            {
                var pair = $"{Uri.EscapeDataString(clientId)}:{Uri.EscapeDataString(_auth.ClientSecret!)}";
                request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
            }

            request.Content = new FormUrlEncodedContent(form);
            return request;
        }
    }

    private async Task<(Uri, bool, bool)> DiscoverAsync(CancellationToken cancellation)
    {
        var reply = await SendAsync(
            () => new(HttpMethod.Get, $"{_context.Contract.Base}/.well-known/smart-configuration"),
            cancellation
        );
        if (!Uri.TryCreate(reply.Body.Text("token_endpoint"), UriKind.Absolute, out var url))
        {
            throw new EhrException(
                $"The EHR's .well-known/smart-configuration names no token endpoint ({reply}). Set Fhir:Auth:TokenUrl."
            );
        }

        RequireSecure(url, "The EHR's token endpoint");
        bool OnlyLists(string list, string one, string other) =>
            reply.Body.Items(list).Select(item => item.ToString()).ToList() is var all
            && all.Contains(one)
            && !all.Contains(other);
        return (
            url,
            OnlyLists("token_endpoint_auth_methods_supported", "client_secret_post", "client_secret_basic"),
            OnlyLists("capabilities", "permission-v1", "permission-v2")
        );
    }

    // An assertion's expiry is judged by the server's clock, so ours is corrected by what the server last said.
    private async Task<Reply> SendAsync(Func<HttpRequestMessage> request, CancellationToken cancellation)
    {
        var reply = await _context.Transport.SendAsync(request, repeatable: true, cancellation);
        _serverAhead = reply.Date - _context.Time.GetUtcNow() ?? _serverAhead;
        return reply;
    }

    private string LeastScopes(bool smartVersion1)
    {
        var read = smartVersion1 ? "read" : "rs";
        var written =
            !_context.Writes ? read
            : smartVersion1 ? "*"
            : "crus";
        string[] provenance = _context.Writes ? [$"Provenance.{(smartVersion1 ? "write" : "cu")}"] : [];
        var contract = _context.Contract;
        string[] used =
        [
            "Practitioner",
            .. contract.PolledTypes,
            .. contract.PatientTypes,
            .. contract.Wards.Count > 0 ? ["List"] : (string[])[],
        ];
        var scopes = used.Select(type => $"{type}.{(WrittenTypes.Contains(type) ? written : read)}").Concat(provenance);
        return string.Join(' ', scopes.Select(scope => $"system/{scope}"));
    }

    private void RequireSecure(Uri url, string name)
    {
        if (!url.IsAbsoluteUri || url.Scheme is not ("http" or "https") || url.UserInfo is not "")
        {
            throw new ScspException(
                $"{name} must be an http or https address with no user name in it, such as https://ehr.example/fhir."
            );
        }

        if (url.Scheme == "http" && !url.IsLoopback && !_context.Contract.Fhir.AllowInsecureHttp)
        {
            throw new ScspException(
                $"{name} is plain HTTP to {url.Host}, which exposes patient data. Use https, or set Fhir:AllowInsecureHttp to true."
            );
        }
    }
}
