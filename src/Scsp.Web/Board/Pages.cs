using System.Collections.Frozen;
using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Scsp.Web.Board;

/// <summary>Serves the files of <c>Board/Page</c> from inside the assembly.</summary>
internal static class Pages
{
    private const string Folder = "board/";

    /// <summary>Nothing but our own files may run or load, and no string may be parsed as markup.</summary>
    public const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'self'; require-trusted-types-for 'script'";

    public static void MapPages(this IEndpointRouteBuilder routes)
    {
        var files = typeof(Pages)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .ToFrozenDictionary(name => name[Folder.Length..], Load);
        var pages = routes.MapGroup("").ExcludeFromDescription();
        pages.MapGet("/", (HttpResponse response) => Serve("board.html", response));
        pages.MapGet("/weeks", (HttpResponse response) => Serve("weeks.html", response));
        pages.MapGet("/wall", (HttpResponse response) => Serve("wall.html", response));
        pages.MapGet("/lists", (HttpResponse response) => Serve("lists.html", response));
        pages.MapGet($"/{Folder}{{name}}", Serve);

        IResult Serve(string name, HttpResponse response)
        {
            response.Headers.ContentSecurityPolicy = Policy;
            response.Headers.CacheControl = "private, no-cache";
            return files.TryGetValue(name, out var file)
                ? Results.Bytes(file.Bytes, file.Type, entityTag: file.Tag)
                : Results.NotFound();
        }
    }

    private static (byte[] Bytes, string Type, EntityTagHeaderValue Tag) Load(string name)
    {
        using var stream = typeof(Pages).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        new FileExtensionContentTypeProvider().TryGetContentType(name, out var type);
        return (bytes, $"{type}; charset=utf-8", new($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 12)}\""));
    }
}
