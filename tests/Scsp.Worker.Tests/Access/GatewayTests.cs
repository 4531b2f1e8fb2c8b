using System.Web;
using Scsp.Core;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Access;

public class GatewayTests : FaultTest
{
    private static readonly EhrAnswer Granted = new(200, """{"access_token":"granted"}""");

    [Fact]
    public async Task Every_request_names_its_agent_and_only_the_EHR_gets_the_extra_headers()
    {
        using var provider = new FaultyEhr(Hospital.BaseUrl) { Fault = _ => Task.FromResult(Granted) };
        UseSecret($"{provider.BaseUrl}/token");
        Settings["Fhir:Headers:Ocp-Apim-Subscription-Key"] = "key";
        await SyncAsync("07:00");
        Assert.All(Ehr.Calls.Concat(provider.Calls), call => Assert.StartsWith("Scsp/", call.Headers["User-Agent"]));
        Assert.All(Ehr.Calls, call => Assert.Equal("key", call.Headers["Ocp-Apim-Subscription-Key"]));
        Assert.DoesNotContain("Ocp-Apim-Subscription-Key", Assert.Single(provider.Calls).Headers.Keys);
    }

    [Fact]
    public async Task A_user_name_and_password_go_as_Basic()
    {
        Settings["Fhir:Auth:Username"] = "Aladdin";
        Settings["Fhir:Auth:Password"] = "open sesame";
        await SyncAsync("07:00");
        Assert.All(Ehr.Calls, call => Assert.Equal("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==", call.Headers["Authorization"]));
    }

    [Fact]
    public async Task A_token_file_is_read_again_as_it_changes()
    {
        var file = Settings["Fhir:Auth:TokenFile"] = Path.Combine(Folder, "token");
        Assert.Contains("Fhir:Auth:TokenFile", await FailureAsync("07:00"));
        foreach (var token in (string[])["first", "second"])
        {
            await File.WriteAllTextAsync(file, $"{token}\n", Cancellation);
            Ehr.Calls.Clear();
            await PollAsync("07:00");
            Assert.Equal($"Bearer {token}", Assert.Single(Ehr.Calls.Select(call => call.Headers["Authorization"]).Distinct()));
        }
    }

    [Theory]
    [InlineData("true", 1)]
    [InlineData(null, 2)]
    public async Task An_explicit_token_endpoint_gets_the_secret_in_the_body_if_it_wants_it_there(string? setting, int requests)
    {
        UseSecret($"{Ehr.BaseUrl}/token");
        Settings["Fhir:Auth:SecretInBody"] = setting;
        Issue(form => form["client_secret"] == "secret" ? Granted : new(401, """{"error":"invalid_client"}"""));
        await SyncAsync("07:00");
        Assert.Equal(requests, Ehr.Calls.Count(call => call.Path == "token"));
    }

    [Fact]
    public async Task A_client_that_is_not_registered_for_Patient_gets_a_token_without_it_and_is_told()
    {
        UseSecret($"{Ehr.BaseUrl}/token");
        Issue(form => form["scope"]!.Contains("Patient") ? new(400, """{"error":"invalid_scope"}""") : Granted);
        var issue = Ehr.Fault;
        Ehr.Fault = call => call.Path.StartsWith("Patient", StringComparison.Ordinal) ? Answer(403)(call) : issue(call);
        Assert.Contains("system/Patient.rs", Assert.Single((await SyncAsync("07:00")).Notices));
    }

    [Theory]
    [InlineData("Fhir:Headers:If-Match", "1", "is one that Scsp sets itself")]
    [InlineData("Fhir:Headers:Key", "private\nHost: elsewhere", "one line of ASCII")]
    [InlineData("Fhir:Auth:Username", "scsp", "goes with Fhir:Auth:Password")]
    [InlineData("Fhir:Tls:AuthorityFile", "missing.pem", "'missing.pem' does not exist")]
    [InlineData("Fhir:Tls:KeyFile", "key.pem", "go with Fhir:Tls:CertificateFile")]
    public async Task A_wrong_setting_is_named_before_anything_is_sent(string name, string value, string expected)
    {
        Settings[name] = value;
        var failure = await Assert.ThrowsAsync<ScspException>(() => SyncAsync("07:00"));
        Assert.Contains(expected, failure.Message);
        Assert.DoesNotContain("private", failure.Message);
        Assert.Empty(Ehr.Calls);
    }

    private void UseSecret(string tokenUrl)
    {
        Settings["Fhir:Auth:ClientId"] = "scsp";
        Settings["Fhir:Auth:ClientSecret"] = "secret";
        Settings["Fhir:Auth:TokenUrl"] = tokenUrl;
    }

    private void Issue(Func<System.Collections.Specialized.NameValueCollection, EhrAnswer> answer) =>
        Ehr.Fault = call =>
            call.Path == "token" ? Task.FromResult(answer(HttpUtility.ParseQueryString(call.Body!))) : Ehr.PassAsync(call);
}
