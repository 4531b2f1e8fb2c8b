namespace Scsp.Fhir.Access;

/// <summary>The <c>Fhir:Auth</c> section. Whichever of token, secret and key is given picks the method.</summary>
/// <remarks>Not a record, which would print its secrets.</remarks>
internal sealed class AuthSettings
{
    /// <summary>A static bearer token.</summary>
    public string? Token { get; init; }

    public string? ClientId { get; init; }

    /// <summary>For OAuth client credentials.</summary>
    public string? ClientSecret { get; init; }

    /// <summary>For SMART Backend Services: a PEM file with an RSA key (RS384) or a P-384 key (ES384).</summary>
    public string? PrivateKeyFile { get; init; }

    /// <summary>By default, the key's RFC 7638 thumbprint.</summary>
    public string? KeyId { get; init; }

    /// <summary>By default, found in the EHR's <c>.well-known/smart-configuration</c>.</summary>
    public Uri? TokenUrl { get; init; }

    /// <summary>By default, the least that the mode needs.</summary>
    public string? Scopes { get; init; }
}
