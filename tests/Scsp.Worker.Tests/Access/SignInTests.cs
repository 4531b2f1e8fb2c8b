using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Scsp.Records.Facts;
using Scsp.Worker.Tests.Service;

namespace Scsp.Worker.Tests.Access;

public class SignInTests : ServiceTest
{
    private const string Audience = "https://scsp.example/api";

    [Fact]
    public async Task Only_administrators_reach_the_dashboard_whether_by_token_or_by_signing_in()
    {
        var provider = (await NodeServer.IdentityProviderAsync()).Address;
        (Settings["Access:Authority"], Settings["Access:Audience"]) = (provider, Audience);
        (Settings["Access:ClientId"], Settings["Access:ClientSecret"]) = ("scsp", "test-secret");
        var dashboard = $"{(await ServeAsync()).Address}/hangfire";

        Assert.Equal(302, (await GetAsync(dashboard)).Status);
        foreach (
            var (role, expected) in (ValueTuple<string, int>[])
                [("stranger", 403), ("viewer", 403), ("coordinator", 403), ("administrator", 200)]
        )
        {
            Assert.Equal(expected, (await GetAsync(dashboard, await BearerAsync(provider, role, Audience))).Status);
            Assert.Equal(expected, await SignInAsync(dashboard, role));
        }

        var (header, token) = await BearerAsync(provider, "administrator", Audience);
        Assert.Equal(401, (await GetAsync(dashboard, (header, $"{token[..^8]}AAAAAAAA"))).Status);
        Assert.Equal(
            401,
            (await GetAsync(dashboard, await BearerAsync(provider, "administrator", "https://another.example"))).Status
        );
    }

    [Fact]
    public async Task Without_sign_in_forwarded_requests_foreign_hosts_and_other_sites_pages_are_refused()
    {
        var dashboard = $"{(await ServeAsync(untilReady: false)).Address}/hangfire";
        Assert.Equal(200, (await GetAsync(dashboard)).Status);
        (string, string)[] suspect =
        [
            ("X-Forwarded-For", "192.0.2.1"),
            ("Forwarded", "for=192.0.2.1"),
            ("Via", "1.1 proxy"),
            ("Host", "elsewhere.example"),
        ];
        foreach (var header in suspect)
        {
            var (status, body) = await GetAsync(dashboard, header);
            Assert.Equal(403, status);
            Assert.Contains("Set Access:Authority", body);
        }

        var crossSite = await SendAsync(
            HttpMethod.Post,
            $"{dashboard}/recurring/trigger",
            ("Origin", "https://elsewhere.example")
        );
        Assert.Contains("A page of another site may not change anything here.", crossSite.Body);
    }

    private static async Task<(string, string)> BearerAsync(string provider, string client, string resource)
    {
        using var form = new FormUrlEncodedContent([
            new("grant_type", "client_credentials"),
            new("resource", resource),
            new("client_id", client),
            new("client_secret", "test-secret"),
        ]);
        using var reply = await Machine.Http.PostAsync($"{provider}/token", form, Cancellation);
        return (
            "Authorization",
            $"Bearer {JsonNode.Parse(await reply.Content.ReadAsStringAsync(Cancellation))!["access_token"]!.GetValue<string>()}"
        );
    }

    /// <summary>Goes through the provider's login and consent forms, and gives the status of the page that was asked for.</summary>
    private static async Task<int> SignInAsync(string page, string name)
    {
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false, CookieContainer = new CookieContainer() });
        var reply = await browser.GetAsync(page, Cancellation);
        while (
            Regex.Match(await reply.Content.ReadAsStringAsync(Cancellation), "name=\"prompt\" value=\"(\\w+)\"")
                is { Success: true } prompt
        )
        {
            using var form = new FormUrlEncodedContent([
                new("prompt", prompt.Groups[1].Value),
                new("login", name),
                new("password", "any"),
            ]);
            reply = await browser.PostAsync(reply.RequestMessage!.RequestUri, form, Cancellation);
        }

        Assert.Equal(page, reply.RequestMessage!.RequestUri!.ToString());
        return (int)reply.StatusCode;
    }
}
