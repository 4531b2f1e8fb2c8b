using System.Net;
using Scsp.Core;

namespace Scsp.Web.Access;

/// <summary>Keeps strangers out when there is no sign-in, and other sites' pages out whether there is or not.</summary>
internal sealed class RequestGuard(AccessSettings access)
{
    private const string Remedy = "Set Access:Authority to configure sign-in.";

    /// <exception cref="ScspException">There is no sign-in, and a setting would have us listen beyond this machine.</exception>
    public static void CheckListening(IConfiguration configuration, AccessSettings access)
    {
        var named = configuration
            .GetSection("Kestrel:Endpoints")
            .GetChildren()
            .Select(endpoint => (Setting: $"{endpoint.Path}:Url", Url: endpoint["Url"] ?? ""))
            .Concat(
                (configuration["Urls"] ?? "")
                    .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(url => (Setting: "Urls", Url: url))
            );
        foreach (var (setting, url) in named)
        {
            Uri.TryCreate(url.Replace("*", "0.0.0.0").Replace("+", "0.0.0.0"), UriKind.Absolute, out var address);
            if (address is not { Scheme: "http" or "https", AbsolutePath: "/" })
            {
                throw new ScspException(
                    $"{setting} is '{url}', and must be an address with no path, such as http://127.0.0.1:5080."
                );
            }

            if (access.Authority is null && !IsLoopback(BindingAddress.Parse(url).Host))
            {
                throw new ScspException(
                    $"{setting} is '{url}', but without sign-in Scsp listens on loopback only. Use http://127.0.0.1:5080. Or: "
                        + $"{Remedy}"
                );
            }
        }
    }

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (access is { Authority: not null, PublicUrl: { } outside })
        {
            request.Scheme = outside.Scheme;
            request.Host = new HostString(outside.Authority);
        }

        var headers = context.Response.Headers;
        (headers.XContentTypeOptions, headers.XFrameOptions, headers["Referrer-Policy"]) = (
            "nosniff",
            "SAMEORIGIN",
            "same-origin"
        );
        return ((access.Authority is null ? NotLocal(context) : null) ?? CrossSite(request)) is { } refusal
            ? Results.Problem(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context)
            : next(context);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // Behind a proxy on the same machine everyone looks local, and a foreign name that points here is a rebinding attack.
    private static string? NotLocal(HttpContext context)
    {
        if (context.Connection.RemoteIpAddress is { } remote && !IPAddress.IsLoopback(remote))
        {
            return $"Without sign-in, only this machine is served. {Remedy}";
        }

        if (context.Request.Headers.Keys.Any(IsForwarding))
        {
            return $"Without sign-in, forwarded requests are refused. {Remedy}";
        }

        var isOurHost = IsLoopback(context.Request.Host.Host);
        return isOurHost ? null : $"Without sign-in, the Host must be localhost or a loopback address. {Remedy}";
    }

    private static bool IsForwarding(string header) =>
        header.ToUpperInvariant() is var name
        && (name is "FORWARDED" or "VIA" or "X-REAL-IP" || name.StartsWith("X-FORWARDED-", StringComparison.Ordinal));

    // Browsers say where a request comes from, and a page cannot make them lie. A program sends neither header.
    private static string? CrossSite(HttpRequest request)
    {
        var isForeign = request.Headers["Sec-Fetch-Site"] is [{ } site]
            ? site is not ("same-origin" or "none")
            : request.Headers.Origin is [{ } origin]
                && !(
                    Uri.TryCreate(origin, UriKind.Absolute, out var from)
                    && from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
                );
        return isForeign && !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method)
            ? "A page of another site may not change anything here."
            : null;
    }
}
