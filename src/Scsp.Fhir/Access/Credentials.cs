using System.Net.Http.Headers;
using System.Text;
using Scsp.Core;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Access;

/// <summary>The Authorization header for the EHR, by whichever method the settings choose.</summary>
internal sealed class Credentials : IDisposable
{
    private readonly SemaphoreSlim _oneAtATime = new(1);
    private readonly AuthSettings _auth;
    private readonly TokenClient _tokens;
    private readonly TimeProvider _time;
    private (string Token, DateTimeOffset RenewAt)? _current;
    private string? _refused;

    /// <exception cref="ScspException">The settings contradict each other, or would send a secret in the clear.</exception>
    public Credentials(FhirContract contract, Transport transport, Dialect dialect, TimeProvider time, bool writes)
    {
        _auth = contract.Fhir.Auth;
        _time = time;
        contract.Fhir.RequireSecure(contract.Fhir.BaseUrl, "Fhir:BaseUrl");
        contract.Fhir.RequireSecure(_auth.TokenUrl ?? contract.Fhir.BaseUrl, "Fhir:Auth:TokenUrl");
        _auth.Check();
        Key = _auth.PrivateKeyFile is { } path ? ClientKey.Load(path, _auth.KeyId) : null;
        _tokens = new TokenClient(contract, transport, dialect, new Scopes(contract, writes), Key, time);
    }

    public ClientKey? Key { get; }

    public string Method =>
        _auth switch
        {
            { PrivateKeyFile: not null } => "SMART Backend Services",
            { ClientSecret: not null } => "OAuth client secret",
            { Token: not null } => "static bearer token",
            { TokenFile: not null } => "bearer token from a file",
            { Username: not null } => "HTTP Basic",
            _ => "none",
        };

    public static AuthenticationHeaderValue Basic(string name, string password) =>
        new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{name}:{password}")));

    public async ValueTask<AuthenticationHeaderValue?> HeaderAsync(CancellationToken cancellation) =>
        _auth switch
        {
            { ClientId: not null } => new("Bearer", await FetchedAsync(cancellation)),
            { Token: { } token } => new("Bearer", token.Trim()),
            { TokenFile: { } path } => new("Bearer", await ReadAsync(path, cancellation)),
            { Username: { } name } => Basic(name, _auth.Password!),
            _ => null,
        };

    /// <summary>Forgets a header that the EHR refused. False if there is no other to be had.</summary>
    public bool Discard(AuthenticationHeaderValue? header)
    {
        _refused = header?.Parameter;
        return (_auth.ClientId ?? _auth.TokenFile) is not null;
    }

    public void Dispose() => _oneAtATime.Dispose();

    // Read for each request: that costs far less than the request, and no way of replacing the file can go unnoticed.
    private static async Task<string> ReadAsync(string path, CancellationToken cancellation)
    {
        try
        {
            var token = (await File.ReadAllTextAsync(path, cancellation)).Trim();
            return token.Length > 0 && token.All(letter => letter is > ' ' and <= '~')
                ? token
                : throw new EhrException($"Fhir:Auth:TokenFile '{path}' must hold one token and nothing else.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new EhrException($"Fhir:Auth:TokenFile '{path}' cannot be read. Check that it exists, and who may read it.");
        }
    }

    private async Task<string> FetchedAsync(CancellationToken cancellation)
    {
        await _oneAtATime.WaitAsync(cancellation);
        try
        {
            if (_current is not { } current || current.Token == _refused || _time.GetUtcNow() >= current.RenewAt)
            {
                _current = current = await _tokens.FetchAsync(cancellation);
                _refused = null;
            }

            return current.Token;
        }
        finally
        {
            _oneAtATime.Release();
        }
    }
}
