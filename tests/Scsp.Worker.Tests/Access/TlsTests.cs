using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Scsp.Fhir.Access;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;

namespace Scsp.Worker.Tests.Access;

/// <summary>
/// A server on loopback whose certificate is from a private authority, and which wants one of that authority's from us.
/// </summary>
public sealed class TlsTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("scsp-tls-");
    private readonly X509Certificate2 _authority = Certificate("authority", issuer: null);

    [Theory]
    [InlineData("pem")]
    [InlineData("pfx")]
    public async Task A_client_certificate_and_a_private_authority_get_through(string format)
    {
        using var client = Certificate("scsp", _authority);
        var pfx = Path.Combine(_folder.FullName, "client.pfx");
        await File.WriteAllBytesAsync(
            pfx,
            client.Export(X509ContentType.Pkcs12, "password"),
            TestContext.Current.CancellationToken
        );
        var tls = new TlsSettings
        {
            AuthorityFile = Write("authority.pem", _authority.ExportCertificatePem()),
            CertificateFile = format == "pem" ? Write("client.pem", client.ExportCertificatePem()) : pfx,
            KeyFile = format == "pem" ? Write("client.key", client.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()) : null,
            Password = format == "pem" ? null : "password",
        };
        Assert.Equal("CN=scsp", (await AskAsync(tls, "127.0.0.1")).Body.Text("client"));
    }

    [Theory]
    [InlineData("no authority")]
    [InlineData("another authority")]
    [InlineData("another host")]
    [InlineData("no client certificate")]
    public async Task Anything_less_is_refused_with_the_settings_to_look_at(string lack)
    {
        using var client = Certificate("scsp", _authority);
        using var stranger = Certificate("authority", issuer: null);
        var identity = $"{client.ExportCertificatePem()}\n{client.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem()}";
        var trusted = lack == "another authority" ? stranger : _authority;
        var tls = new TlsSettings
        {
            AuthorityFile = lack == "no authority" ? null : Write("authority.pem", trusted.ExportCertificatePem()),
            CertificateFile = lack == "no client certificate" ? null : Write("client.pem", identity),
        };
        var failure = await Assert.ThrowsAsync<EhrException>(() =>
            AskAsync(tls, lack == "another host" ? "localhost" : "127.0.0.1")
        );
        Assert.Contains("Fhir:Tls:AuthorityFile", failure.Message);
    }

    public void Dispose()
    {
        _authority.Dispose();
        _folder.Delete(recursive: true);
    }

    private static X509Certificate2 Certificate(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var addresses = new SubjectAlternativeNameBuilder();
        addresses.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(addresses.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, critical: true));
        var now = TimeProvider.System.GetUtcNow();
        return issuer is null
            ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
            : request.Create(issuer, now.AddDays(-1), now.AddDays(1), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(_folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    private async Task<Reply> AskAsync(TlsSettings tls, string host)
    {
        var https = new HttpsConnectionAdapterOptions
        {
            ServerCertificate = Certificate("ehr", _authority),
            ClientCertificateMode = ClientCertificateMode.RequireCertificate,
            ClientCertificateValidation = (certificate, _, _) => certificate.Issuer == _authority.Subject,
            CheckCertificateRevocation = false,
        };
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.UseHttps(https)));
        await using var server = builder.Build();
        server.Run(context => context.Response.WriteAsJsonAsync(new { client = context.Connection.ClientCertificate!.Subject }));
        await server.StartAsync(TestContext.Current.CancellationToken);

        var url = new UriBuilder(server.Urls.Single()) { Host = host }.Uri;
        using var transport = new Transport(new FhirSettings { BaseUrl = url, Tls = tls }, TimeProvider.System);
        return await transport.SendAsync(
            () => new(HttpMethod.Get, url),
            repeatable: false,
            TestContext.Current.CancellationToken
        );
    }
}
