using Microsoft.Playwright;

namespace Scsp.Board.Tests.Pages;

public class AccessTests : PageTest
{
    [Theory]
    [InlineData("viewer", false, false)]
    [InlineData("coordinator", true, false)]
    [InlineData("administrator", true, true)]
    public async Task Each_role_sees_the_day_and_only_the_controls_that_are_its_own(string role, bool controls, bool releases)
    {
        (Settings["Scheduling:Brake:Share"], Settings["Scheduling:Brake:FreeMoves"]) = ("0", "0");
        (Settings["Scheduling:Policy"], Settings["Scheduling:Reactions:D5:R1"]) = ("UC", "1");
        await RequireSignInAsync();
        await StartAsync("Automatic");
        await Hospital.ChangeAsync("ServiceRequest/a", new { status = "revoked" });
        await PollAsync("07:05");

        await SignInAsync(role);
        await Expect(Group("Needs attention")).ToContainTextAsync("Held by the brake");
        await Expect(Button("Release the brake")).ToHaveCountAsync(releases ? 1 : 0);
        await Expect(Button("Pause writing")).ToHaveCountAsync(controls ? 1 : 0);
        await Bar("e").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync(controls ? "Private name e" : "Patient/patient-e");
        await Expect(Button("Pin")).ToHaveCountAsync(controls ? 1 : 0);
        Assert.Equal(
            controls ? 200 : 403,
            await Page.EvaluateAsync<int>("fetch('/api/cases/e/pin', { method: 'PUT' }).then((reply) => reply.status)")
        );
    }

    [Fact]
    public async Task Someone_with_no_role_sees_nothing()
    {
        await RequireSignInAsync();
        await StartAsync("Automatic");
        await SignInAsync("stranger");
        Assert.Equal(403, (await Page.APIRequest.GetAsync($"{Service.Address}/wall")).Status);
        await Expect(Page.Locator(".timeline")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Signing_out_ends_the_providers_session_so_that_the_next_person_must_sign_in()
    {
        await RequireSignInAsync();
        await StartAsync("Automatic");
        await SignInAsync("coordinator");
        await Button("Sign out").ClickAsync();
        await Button("Yes, sign me out").ClickAsync();
        await Expect(Page.GetByText("Sign-out Success")).ToBeVisibleAsync();

        // Without our own cookies, only the provider's session could let the browser in.
        await Page.Context.ClearCookiesAsync(new() { Name = "scsp-signed-out" });
        await OpenAsync();
        await Expect(Page.Locator("[name=password]")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Each_look_at_a_patients_name_is_audited_without_the_name()
    {
        await RequireSignInAsync();
        await StartAsync("Automatic");
        await SignInAsync("coordinator");
        await Bar("e").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("PatientPrivate name e");
        await Expect(Bar("a")).ToContainTextAsync("Private name a");
        var trail = (await (await Page.APIRequest.GetAsync($"{Service.Address}/api/audit")).JsonAsync())!.Value;
        Assert.Equal(
            [
                "coordinator : Looked at each patient's name for 5 cases: a, b, c, d, e",
                "coordinator e: Looked at the patient's name and details",
            ],
            trail
                .EnumerateArray()
                .Select(look => $"{look.GetProperty("who")} {look.GetProperty("case")}: {look.GetProperty("action")}")
                .Order(StringComparer.Ordinal)
        );
    }

    // The provider's page has another origin on the same site, so the browser does send the coordinator's cookie.
    [Fact]
    public async Task A_form_on_another_sites_page_changes_nothing_though_the_coordinator_is_signed_in()
    {
        const string Submit =
            "(action) => document.body.appendChild("
            + "Object.assign(document.createElement('form'), { method: 'post', action })).submit()";
        await RequireSignInAsync();
        await StartAsync("Automatic");
        await SignInAsync("coordinator");
        var postpone = $"{Service.Address}/api/cases/c/postpone";

        await OpenAsync($"{Settings["Access:Authority"]}/.well-known/openid-configuration");
        Assert.Equal(403, (await Page.RunAndWaitForResponseAsync(() => Page.EvaluateAsync(Submit, postpone), postpone)).Status);
        await Expect(Page.GetByText("A page of another site may not change anything here.")).ToBeVisibleAsync();
        Assert.Single(await Hospital.BookingsAsync("c"));

        await OpenAsync();
        Assert.Equal(200, (await Page.RunAndWaitForResponseAsync(() => Page.EvaluateAsync(Submit, postpone), postpone)).Status);
    }
}
