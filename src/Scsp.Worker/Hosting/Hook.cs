using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using Scsp.Worker.Jobs;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Hosting;

/// <summary>The end of a FHIR Subscription's rest-hook. A call only wakes the poll: its body is never read.</summary>
internal static class Hook
{
    public static void MapHook(this WebApplication app, HookSettings settings)
    {
        if (settings.Secret is null)
        {
            return;
        }

        var expected = Digest($"Bearer {settings.Secret}");
        var limit = new FixedWindowRateLimiter(new() { PermitLimit = settings.MaxPerSecond, Window = TimeSpan.FromSeconds(1) });
        app.Lifetime.ApplicationStopped.Register(limit.Dispose);

        // With a payload, a server sends PUT to the resource's own path under the endpoint.
        app.MapMethods("/hooks/fhir/{**resource}", [HttpMethods.Post, HttpMethods.Put], (HttpContext context, Waker waker) =>
            {
                // The secret is checked first, so that a stranger cannot use up the EHR's allowance.
                if (!CryptographicOperations.FixedTimeEquals(Digest(context.Request.Headers.Authorization.ToString()), expected))
                {
                    return Results.Problem(
                        "Send the header Authorization: Bearer, with the value of Hook:Secret.",
                        statusCode: StatusCodes.Status401Unauthorized
                    );
                }

                using var permit = limit.AttemptAcquire();
                if (!permit.IsAcquired)
                {
                    context.Response.Headers.RetryAfter = "1";
                    return Results.Problem(
                        $"More than {settings.MaxPerSecond} calls a second (Hook:MaxPerSecond). Nothing is lost: "
                            + "polling will find it.",
                        statusCode: StatusCodes.Status429TooManyRequests
                    );
                }

                waker.Wake();
                return Results.Ok();
            })
            .AllowAnonymous()
            .ExcludeFromDescription();
    }

    private static byte[] Digest(string header) => SHA256.HashData(Encoding.UTF8.GetBytes(header));
}
