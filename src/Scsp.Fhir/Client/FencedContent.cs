using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Scsp.Fhir.Client;

/// <summary>A request body that asks, at the last possible instant, whether it may still be sent.</summary>
/// <remarks>A worker that was frozen while connecting must not wake up and write what another has since replanned.</remarks>
internal sealed class FencedContent : HttpContent
{
    private readonly byte[] _body;
    private readonly Action _fence;

    public FencedContent(JsonObject resource, Action fence)
    {
        fence();
        _body = JsonSerializer.SerializeToUtf8Bytes(resource);
        _fence = fence;
        Headers.ContentType = new(FhirServer.MediaType, "utf-8");
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    )
    {
        _fence();
        await stream.WriteAsync(_body, cancellationToken);
    }

    protected override bool TryComputeLength(out long length)
    {
        length = _body.Length;
        return true;
    }
}
