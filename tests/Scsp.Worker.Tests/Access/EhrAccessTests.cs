using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Web;
using Scsp.Fhir.Access;
using Scsp.Records.Facts;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Access;

public class EhrAccessTests : FaultTest
{
    private readonly List<EhrCall> _tokenRequests = [];

    [Theory]
    [InlineData("RS384")]
    [InlineData("ES384")]
    public async Task A_third_partys_provider_takes_our_signed_assertion_and_our_published_key(string algorithm)
    {
        UseKey(algorithm == "RS384" ? RSA.Create(2048) : ECDsa.Create(ECCurve.NamedCurves.nistP384));
        await using var publisher = await ScspProcess.ListeningAsync(
            AllSettings.Append(new("Fhir:BaseUrl", $"{Hospital.BaseUrl}-empty")),
            "serve"
        );
        var jwks = JsonNode.Parse(await Machine.Http.GetStringAsync($"{publisher.Address}/.well-known/jwks.json", Cancellation))!;
        Assert.Null(jwks["keys"]![0]!["d"]);
        var client = new
        {
            client_id = "theatres",
            token_endpoint_auth_method = "private_key_jwt",
            token_endpoint_auth_signing_alg = algorithm,
            jwks,
        };
        using var provider = await NodeServer.StartAsync(
            "identity-provider",
            ("CLIENTS", $"[{FhirClient.Json(client).ToJsonString()}]")
        );
        Ehr.Fault = call =>
            call.Path == ".well-known/smart-configuration"
                ? Json(new { token_endpoint = $"{provider.Address}/token" })
                : Ehr.PassAsync(call);

        // The provider refuses an assertion that it has seen, so a second token shows that each is new.
        await SyncAsync("07:00");
        Restart();
        await SyncAsync("07:01");
        Assert.Equal(2, Ehr.Calls.Where(call => call.IsSearch).Select(call => call.Headers["Authorization"]).Distinct().Count());

        Restart();
        UseKey(RSA.Create(2048));
        Assert.Contains("(invalid_client). Check Fhir:Auth", await FailureAsync("07:02"));
    }

    [Fact]
    public async Task A_third_partys_provider_takes_our_client_secret()
    {
        (Settings["Fhir:Auth:ClientId"], Settings["Fhir:Auth:ClientSecret"]) = ("viewer", "test-secret");
        Settings["Fhir:Auth:TokenUrl"] = $"{(await NodeServer.IdentityProviderAsync()).Address}/token";
        await SyncAsync("07:00");
        Assert.StartsWith("Bearer ", Assert.Single(Ehr.Calls.Select(call => call.Headers["Authorization"]).Distinct()));
    }

    [Theory]
    [InlineData("Advise", "rs")]
    [InlineData("Automatic", "crus")]
    public async Task The_assertion_and_the_scopes_are_as_SMART_asks(string mode, string appointments)
    {
        Settings["Scheduling:Mode"] = mode;
        UseKey(RSA.Create(2048));
        IssueTokens(seconds: 300);
        await SyncAsync("07:00");
        var form = HttpUtility.ParseQueryString(Assert.Single(_tokenRequests).Body!);
        var parts = form["client_assertion"]!
            .Split('.')[..2]
            .Select(part => JsonNode.Parse(Base64Url.DecodeFromChars(part))!)
            .ToList();
        Assert.Equal(
            ClientKey.Load(Settings["Fhir:Auth:PrivateKeyFile"]!, null).PublicKeySet()["keys"]![0]!["kid"]!.ToString(),
            $"{parts[0]["kid"]}"
        );
        Assert.Equal(
            ("theatres", "theatres", $"{Ehr.BaseUrl}/token"),
            ($"{parts[1]["iss"]}", $"{parts[1]["sub"]}", $"{parts[1]["aud"]}")
        );
        Assert.InRange((long)parts[1]["exp"]! - DateTimeOffset.UtcNow.ToUnixTimeSeconds(), 1, 300);
        Assert.Contains($"system/Appointment.{appointments}", form["scope"]!.Split(' '));
        Assert.Contains("system/ServiceRequest.rs", form["scope"]!.Split(' '));
        Assert.Contains("system/Patient.rs", form["scope"]!.Split(' '));
        Assert.InRange((long)parts[1]["iat"]! - DateTimeOffset.UtcNow.ToUnixTimeSeconds(), -120, 0);
    }

    [Fact]
    public async Task A_token_is_renewed_when_it_runs_out()
    {
        UseKey(RSA.Create(2048));
        Settings["Scheduling:Mode"] = "Advise";
        IssueTokens(seconds: 0);
        await SyncAsync("07:00");
        Assert.Equal(
            Ehr.Calls.Count(call => call.IsSearch),
            Ehr.Calls.Where(call => call.IsSearch).DistinctBy(call => call.Headers["Authorization"]).Count()
        );
    }

    [Fact]
    public async Task A_token_that_the_EHR_refuses_is_renewed_once()
    {
        UseKey(RSA.Create(2048));
        IssueTokens(seconds: 300, refused: "Bearer token-1");
        await SyncAsync("07:00");
        Assert.Equal(2, _tokenRequests.Count);
    }

    [Fact]
    public async Task A_static_token_is_sent_and_its_refusal_names_the_setting()
    {
        Settings["Fhir:Auth:Token"] = "static";
        Ehr.Fault = Answer(401);
        Assert.Equal(
            "The EHR refused our credentials (401 Unauthorized). Check the Fhir:Auth settings.",
            await FailureAsync("07:00")
        );
        Assert.Equal("Bearer static", Assert.Single(Ehr.Calls).Headers["Authorization"]);
    }

    private static Task<EhrAnswer> Json(object body) => Task.FromResult(new EhrAnswer(200, FhirClient.Json(body).ToJsonString()));

    private void UseKey(AsymmetricAlgorithm key)
    {
        (Settings["Fhir:Auth:ClientId"], Settings["Fhir:Auth:PrivateKeyFile"]) = ("theatres", Path.Combine(Folder, "key.pem"));
        File.WriteAllText(Settings["Fhir:Auth:PrivateKeyFile"]!, key.ExportPkcs8PrivateKeyPem());
        key.Dispose();
    }

    private void IssueTokens(int seconds, string? refused = null) =>
        Ehr.Fault = call =>
        {
            _tokenRequests.AddRange(call.Path == "token" ? [call] : []);
            return call.Path == ".well-known/smart-configuration" ? Json(new { token_endpoint = $"{Ehr.BaseUrl}/token" })
                : call.Path == "token" ? Json(new { access_token = $"token-{_tokenRequests.Count}", expires_in = seconds })
                : call.Headers["Authorization"] == refused ? Answer(401)(call)
                : Ehr.PassAsync(call);
        };
}
