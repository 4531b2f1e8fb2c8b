using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;

namespace Scsp.Web.Access;

/// <summary>
/// OpenID Connect for people and bearer tokens for programs. Every route needs a role unless it says otherwise.
/// </summary>
internal static class SignIn
{
    private const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;
    private const string Provider = OpenIdConnectDefaults.AuthenticationScheme;
    private const string Bearer = JwtBearerDefaults.AuthenticationScheme;

    public static void AddAccess(this IServiceCollection services, AccessSettings access)
    {
        var roles = new RoleReader(access);
        AuthorizationPolicy Needs(string role) =>
            new AuthorizationPolicyBuilder().RequireAssertion(context => roles.Has(context.User, role)).Build();
        services
            .AddSingleton(roles)
            .AddAuthorizationBuilder()
            .AddPolicy(Roles.Viewer, Needs(Roles.Viewer))
            .AddPolicy(Roles.Coordinator, Needs(Roles.Coordinator))
            .AddPolicy(Roles.Administrator, Needs(Roles.Administrator))
            .SetFallbackPolicy(Needs(Roles.Viewer));

        var schemes = services.AddAuthentication(access.Authority is null ? null! : "Either");
        if (access.Authority is null)
        {
            return;
        }

        schemes.AddPolicyScheme("Either", null, either =>
            either.ForwardDefaultSelector = context =>
                access.ClientId is null || (access.Audience is not null && context.Request.Headers.Authorization.Count > 0)
                    ? Bearer
                    : Cookie
        );
        schemes.AddJwtBearer(bearer =>
        {
            bearer.Authority = access.Authority.OriginalString;
            bearer.Audience = access.Audience;
            bearer.RequireHttpsMetadata = !access.Authority.IsLoopback;
            bearer.MapInboundClaims = false;
        });
        if (access.ClientId is not null)
        {
            schemes.AddCookie(ConfigureCookie).AddOpenIdConnect(provider => ConfigureProvider(provider, access, roles));
        }
    }

    public static void UseAccess(this WebApplication app, AccessSettings access)
    {
        app.Use(new RequestGuard(access).InvokeAsync);
        app.UseAuthentication();
        app.UseAuthorization();
        if (access.ClientId is not null)
        {
            app.MapPost("/signout", SignOut.EndSessionsAsync).AllowAnonymous().ExcludeFromDescription();
        }
    }

    private static void ConfigureCookie(CookieAuthenticationOptions cookie)
    {
        // A shift's length, and not renewed by use, so that a role taken away does not live on in an open page.
        cookie.Cookie.Name = "scsp";
        cookie.ExpireTimeSpan = TimeSpan.FromHours(12);
        cookie.SlidingExpiration = false;
        cookie.Events.OnRedirectToLogin = context =>
            context.Request.Path.StartsWithSegments("/api")
                ? Refuse(context.Response, StatusCodes.Status401Unauthorized)
                : context.HttpContext.ChallengeAsync(Provider);
        cookie.Events.OnRedirectToAccessDenied = context => Refuse(context.Response, StatusCodes.Status403Forbidden);
    }

    private static void ConfigureProvider(OpenIdConnectOptions provider, AccessSettings access, RoleReader roles)
    {
        provider.Authority = access.Authority!.OriginalString;
        provider.ClientId = access.ClientId;
        provider.ClientSecret = access.ClientSecret;
        provider.SignInScheme = Cookie;
        provider.ResponseType = "code";
        provider.ResponseMode = "query";
        provider.RequireHttpsMetadata = !access.Authority.IsLoopback;
        provider.MapInboundClaims = false;
        provider.GetClaimsFromUserInfoEndpoint = true;
        provider.ClaimActions.MapJsonKey(roles.TopClaim, roles.TopClaim);
        provider.Scope.Clear();
        access.Scopes.Split(' ', StringSplitOptions.RemoveEmptyEntries).ToList().ForEach(provider.Scope.Add);
        foreach (var passing in (CookieBuilder[])[provider.NonceCookie, provider.CorrelationCookie])
        {
            passing.SameSite = SameSiteMode.Lax;
            passing.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        SignOut.Prepare(provider.Events);
        provider.Events.OnRemoteFailure = context =>
        {
            context.HandleResponse();
            return Results
                .Problem("Sign-in did not complete. Go back to the first page and try again.", statusCode: 401)
                .ExecuteAsync(context.HttpContext);
        };
    }

    private static Task Refuse(HttpResponse response, int status)
    {
        response.StatusCode = status;
        return Task.CompletedTask;
    }

    extension(ClaimsPrincipal user)
    {
        /// <summary>Who to put in the audit trail.</summary>
        public string AuditName() =>
            (
                user.FindFirstValue("name") ?? user.FindFirstValue("preferred_username"),
                user.FindFirstValue("sub") ?? user.FindFirstValue("client_id")
            ) switch
            {
                ({ } name, { } subject) when name != subject => $"{name} ({subject})",
                var (name, subject) => name ?? subject ?? "a user of this machine",
            };
    }
}
