using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Scsp.Core;

namespace Scsp.Fhir.Access;

/// <summary>Our private key for SMART Backend Services.</summary>
internal sealed class ClientKey
{
    private readonly SigningCredentials _signing;
    private readonly JsonWebKey _key;

    private ClientKey(SecurityKey key, string algorithm, string? keyId)
    {
        _key = JsonWebKeyConverter.ConvertFromSecurityKey(key);
        key.KeyId = keyId ?? Base64UrlEncoder.Encode(_key.ComputeJwkThumbprint());
        _signing = new SigningCredentials(key, algorithm);
    }

    /// <exception cref="ScspException">The file does not hold a key that SMART allows.</exception>
    public static ClientKey Load(string path, string? keyId)
    {
        var pem = File.Exists(path)
            ? File.ReadAllText(path)
            : throw new ScspException($"Fhir:Auth:PrivateKeyFile '{path}' does not exist.");
        if (Import(RSA.Create(), pem) is { KeySize: >= 2048 } rsa)
        {
            return new(new RsaSecurityKey(rsa), SecurityAlgorithms.RsaSha384, keyId);
        }

        if (Import(ECDsa.Create(), pem) is { KeySize: 384 } curve)
        {
            return new(new ECDsaSecurityKey(curve), SecurityAlgorithms.EcdsaSha384, keyId);
        }

        throw new ScspException(
            $"Fhir:Auth:PrivateKeyFile '{path}' must be an unencrypted PEM private key, RSA of 2048 bits or more or EC P-384. "
                + "Make one with: openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-384"
        );
    }

    /// <summary>The public half, as the JWK Set that an EHR registers.</summary>
    public JsonObject PublicKeySet()
    {
        JsonObject key =
            _key.Kty == JsonWebAlgorithmsKeyTypes.RSA
                ? new() { ["n"] = _key.N, ["e"] = _key.E }
                : new()
                {
                    ["crv"] = _key.Crv,
                    ["x"] = _key.X,
                    ["y"] = _key.Y,
                };
        key["kty"] = _key.Kty;
        key["kid"] = _signing.Kid;
        key["alg"] = _signing.Algorithm;
        key["use"] = "sig";
        return new JsonObject { ["keys"] = new JsonArray(key) };
    }

    /// <summary>A client assertion, good for one attempt and well inside SMART's five minutes.</summary>
    public string Assert(string clientId, Uri audience, DateTimeOffset now) =>
        new JsonWebTokenHandler { SetDefaultTimesOnTokenCreation = false }.CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = clientId,
                Audience = audience.OriginalString,
                IssuedAt = now.UtcDateTime,
                Expires = now.AddMinutes(4).UtcDateTime,
                Claims = new Dictionary<string, object> { ["sub"] = clientId, ["jti"] = Guid.NewGuid().ToString() },
                SigningCredentials = _signing,
            }
        );

    private static T? Import<T>(T algorithm, string pem)
        where T : AsymmetricAlgorithm
    {
        try
        {
            algorithm.ImportFromPem(pem);
            _ = algorithm.ExportPkcs8PrivateKey();
            return algorithm;
        }
        catch (Exception failure) when (failure is ArgumentException or CryptographicException)
        {
            algorithm.Dispose();
            return null;
        }
    }
}
