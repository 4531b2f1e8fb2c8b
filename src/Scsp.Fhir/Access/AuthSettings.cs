using Scsp.Core;

namespace Scsp.Fhir.Access;

/// <summary>The <c>Fhir:Auth</c> section. Whichever of token, secret, key and password is given picks the method.</summary>
/// <remarks>Not a record, which would print its secrets.</remarks>
internal sealed class AuthSettings
{
    /// <summary>A static bearer token.</summary>
    public string? Token { get; init; }

    /// <summary>A file that holds a bearer token, which something else renews.</summary>
    public string? TokenFile { get; init; }

    /// <summary>For HTTP Basic.</summary>
    public string? Username { get; init; }

    public string? Password { get; init; }

    public string? ClientId { get; init; }

    /// <summary>For OAuth client credentials.</summary>
    public string? ClientSecret { get; init; }

    /// <summary>True for <c>client_secret_post</c>, false for <c>client_secret_basic</c>. By default, whichever works.</summary>
    public bool? SecretInBody { get; init; }

    /// <summary>For SMART Backend Services: a PEM file with an RSA key (RS384) or a P-384 key (ES384).</summary>
    public string? PrivateKeyFile { get; init; }

    /// <summary>By default, the key's RFC 7638 thumbprint.</summary>
    public string? KeyId { get; init; }

    /// <summary>By default, found in the EHR's <c>.well-known/smart-configuration</c>.</summary>
    public Uri? TokenUrl { get; init; }

    /// <summary>By default, the least that the mode needs.</summary>
    public string? Scopes { get; init; }

    public bool IsGiven => Secrets.Any();

    private IEnumerable<string> Secrets => new[] { Token, TokenFile, Password, ClientSecret, PrivateKeyFile }.OfType<string>();

    /// <exception cref="ScspException">The settings contradict each other.</exception>
    public void Check()
    {
        if (Secrets.Count() > 1)
        {
            throw new ScspException(
                "Give only one of Fhir:Auth:Token, Fhir:Auth:TokenFile, Fhir:Auth:Password, Fhir:Auth:ClientSecret "
                    + "and Fhir:Auth:PrivateKeyFile."
            );
        }

        if (ClientId is null != (ClientSecret ?? PrivateKeyFile) is null)
        {
            throw new ScspException(
                "Fhir:Auth:ClientId goes with Fhir:Auth:ClientSecret or Fhir:Auth:PrivateKeyFile. Give both, or neither."
            );
        }

        if (Username is null != Password is null || Username?.Contains(':') == true)
        {
            throw new ScspException(
                "Fhir:Auth:Username, with no colon in it, goes with Fhir:Auth:Password. Give both, or neither."
            );
        }
    }
}
