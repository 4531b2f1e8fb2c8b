using System.Net;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Scsp.Web.Access;

/// <summary>
/// Ends our session and the provider's, so that the next person at a shared computer is not signed in as the last.
/// </summary>
internal static class SignOut
{
    private const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;
    private const string IdToken = OpenIdConnectParameterNames.IdToken;

    /// <summary>Has the next sign-in ask for a password, even if the provider's session has outlived ours.</summary>
    private const string SignedOut = "scsp-signed-out";

    public static void Prepare(OpenIdConnectEvents events)
    {
        events.OnTokenValidated = context =>
        {
            // The provider ends a session without asking only if it is shown this. The other tokens would swell the cookie.
            context.Properties!.StoreTokens([new() { Name = IdToken, Value = context.TokenEndpointResponse!.IdToken }]);
            context.Response.Cookies.Delete(SignedOut);
            return Task.CompletedTask;
        };
        events.OnRedirectToIdentityProvider = context =>
        {
            if (context.Request.Cookies.ContainsKey(SignedOut))
            {
                context.ProtocolMessage.Prompt = "login";
            }

            return Task.CompletedTask;
        };
    }

    public static async Task EndSessionsAsync(HttpContext context, IOptionsMonitor<OpenIdConnectOptions> options)
    {
        var token = await context.GetTokenAsync(Cookie, IdToken);
        await context.SignOutAsync(Cookie);
        context.Response.Cookies.Append(
            SignedOut,
            "1",
            new()
            {
                HttpOnly = true,
                Secure = context.Request.IsHttps,
                SameSite = SameSiteMode.Lax,
                MaxAge = TimeSpan.FromDays(30),
            }
        );

        var provider = options.Get(OpenIdConnectDefaults.AuthenticationScheme);
        var endpoint = await EndSessionEndpointAsync(provider, context.RequestAborted);
        if (string.IsNullOrEmpty(endpoint))
        {
            await context.Response.WriteAsync(
                "You are signed out of Scsp. The sign-in provider's session could not be ended, so close the browser too."
            );
            return;
        }

        // A page that moves on, since the board's content security policy lets no form be redirected to another origin.
        var message = new OpenIdConnectMessage
        {
            IssuerAddress = endpoint,
            ClientId = provider.ClientId,
            IdTokenHint = token,
        };
        var address = WebUtility.HtmlEncode(message.CreateLogoutRequestUrl());
        context.Response.ContentType = "text/html; charset=utf-8";
        context.Response.Headers.CacheControl = "no-store";
        await context.Response.WriteAsync(
            $"""
            <!doctype html><html lang="en"><title>Signing out</title><meta http-equiv="refresh" content="0; url={address}">
            <p>You are signed out of Scsp. <a href="{address}">Sign out of the provider too</a>.</p></html>
            """
        );
    }

    private static async Task<string?> EndSessionEndpointAsync(OpenIdConnectOptions provider, CancellationToken cancellation)
    {
        try
        {
            return (await provider.ConfigurationManager!.GetConfigurationAsync(cancellation)).EndSessionEndpoint;
        }
        catch (InvalidOperationException)
        {
            // The provider cannot be reached, and our own session must end regardless.
            return null;
        }
    }
}
