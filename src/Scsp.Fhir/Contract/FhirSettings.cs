using System.ComponentModel.DataAnnotations;
using Scsp.Core;
using Scsp.Fhir.Access;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Contract;

/// <summary>The <c>Fhir</c> section: where the EHR is, and how to talk to it.</summary>
internal sealed record FhirSettings
{
    [Required(ErrorMessage = "Set it to the EHR's FHIR R4 base address, such as https://ehr.example/fhir.")]
    public Uri BaseUrl { get; init; } = null!;

    /// <summary>Permits plain HTTP to a host other than this machine.</summary>
    public bool AllowInsecureHttp { get; init; }

    [Range(1, 5000)]
    public int PageSize { get; init; } = 500;

    /// <summary>How long after its <c>lastUpdated</c> a commit may first show in a search.</summary>
    [Range(0, 3600)]
    public int OverlapSeconds { get; init; } = 180;

    [Range(2, 500)]
    public int MaxTransactionEntries { get; init; } = 50;

    /// <summary>False goes straight to conditional creates, for a server known to refuse ids that clients choose.</summary>
    public bool ClientIds { get; init; } = true;

    [Range(1, 300)]
    public int TimeoutSeconds { get; init; } = 20;

    [Range(1, 512)]
    public int MaxResponseMegabytes { get; init; } = 32;

    [Range(1, 100_000)]
    public int MaxPages { get; init; } = 1000;

    /// <summary>The most characters of ids or codes in one search. A longer list is split.</summary>
    [Range(100, 60_000)]
    public int MaxQueryLength { get; init; } = 4000;

    /// <summary>How many requests one poll or reconciliation may have under way.</summary>
    [Range(1, 64)]
    public int MaxParallelRequests { get; init; } = 12;

    /// <summary>Sent with every request to the EHR, such as a gateway's subscription key.</summary>
    public Dictionary<string, string> Headers { get; init; } = [];

    public AuthSettings Auth { get; init; } = new();

    public TlsSettings Tls { get; init; } = new();

    public CodeSettings Codes { get; init; } = new();

    public bool IsOnOrigin(Uri url) =>
        Uri.Compare(url, BaseUrl, UriComponents.SchemeAndServer, UriFormat.Unescaped, StringComparison.OrdinalIgnoreCase) == 0;

    /// <exception cref="ScspException">The address would carry a secret or a patient's data in the clear.</exception>
    public void RequireSecure(Uri url, string name)
    {
        if (!url.IsAbsoluteUri || url.Scheme is not ("http" or "https") || url.UserInfo is not "")
        {
            throw new ScspException(
                $"{name} must be an http or https address with no user name in it, such as https://ehr.example/fhir."
            );
        }

        if (url.Scheme == "http" && !url.IsLoopback && !AllowInsecureHttp)
        {
            throw new ScspException(
                $"{name} is plain HTTP to {url.Host}, which exposes patient data. Use https, "
                    + "or set Fhir:AllowInsecureHttp to true."
            );
        }
    }
}
