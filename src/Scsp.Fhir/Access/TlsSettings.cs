using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Scsp.Core;

namespace Scsp.Fhir.Access;

/// <summary>The <c>Fhir:Tls</c> section, for the EHR and its token endpoint alike.</summary>
/// <remarks>Not a record, which would print its secrets.</remarks>
internal sealed class TlsSettings
{
    /// <summary>Our client certificate, followed by any intermediates: PEM, or PKCS #12 if it ends in .pfx or .p12.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>The certificate's PEM key, if that is in a file of its own.</summary>
    public string? KeyFile { get; init; }

    /// <summary>Of the PKCS #12 file, or of an encrypted PEM key.</summary>
    public string? Password { get; init; }

    /// <summary>PEM certificates of the hospital's own authorities, which are trusted as well as the system's.</summary>
    public string? AuthorityFile { get; init; }

    /// <exception cref="ScspException">A file is missing, or does not hold what it should.</exception>
    public SslClientAuthenticationOptions ToOptions()
    {
        if (CertificateFile is null && (KeyFile ?? Password) is not null)
        {
            throw new ScspException("Fhir:Tls:KeyFile and Fhir:Tls:Password go with Fhir:Tls:CertificateFile. Give that too.");
        }

        var options = new SslClientAuthenticationOptions();
        if (CertificateFile is { } certificate)
        {
            const string Expected =
                "a certificate with its private key. Give the key as Fhir:Tls:KeyFile, and any password as Fhir:Tls:Password";
            options.ClientCertificateContext = Load(nameof(CertificateFile), certificate, Expected, LoadIdentity);
        }

        if (AuthorityFile is { } authority)
        {
            var roots = Load(nameof(AuthorityFile), authority, "PEM certificates. Export the authority's as PEM", LoadAll);
            options.RemoteCertificateValidationCallback = (_, _, chain, errors) => IsTrusted(chain, errors, roots);
        }

        return options;
    }

    private static T Load<T>(string setting, string path, string expected, Func<string, T> load)
    {
        try
        {
            return File.Exists(path) ? load(path) : throw new ScspException($"Fhir:Tls:{setting} '{path}' does not exist.");
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException or IOException)
        {
            throw new ScspException($"Fhir:Tls:{setting} '{path}' must hold {expected}.");
        }
    }

    private static X509Certificate2Collection LoadAll(string path)
    {
        X509Certificate2Collection all = [];
        all.ImportFromPemFile(path);
        return all.Count > 0 ? all : throw new CryptographicException();
    }

    // Only an unknown issuer is forgiven, and only if the chain then ends at one of ours. A wrong host name never is.
    private static bool IsTrusted(X509Chain? presented, SslPolicyErrors errors, X509Certificate2Collection roots)
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors || presented is null)
        {
            return errors == SslPolicyErrors.None;
        }

        using var chain = new X509Chain { ChainPolicy = presented.ChainPolicy.Clone() };
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(roots);
        return chain.Build(presented.ChainElements[0].Certificate);
    }

    private SslStreamCertificateContext LoadIdentity(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".PFX" or ".P12")
        {
            var all = X509CertificateLoader.LoadPkcs12CollectionFromFile(path, Password);
            var own = all.FirstOrDefault(certificate => certificate.HasPrivateKey) ?? throw new CryptographicException();
            return SslStreamCertificateContext.Create(own, all, offline: true);
        }

        using var pem = Password is null
            ? X509Certificate2.CreateFromPemFile(path, KeyFile)
            : X509Certificate2.CreateFromEncryptedPemFile(path, Password, KeyFile);

        // Windows cannot use a key that came straight from PEM.
        var usable = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        return SslStreamCertificateContext.Create(usable, LoadAll(path), offline: true);
    }
}
