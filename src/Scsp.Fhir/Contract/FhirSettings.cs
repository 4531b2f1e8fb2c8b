using System.ComponentModel.DataAnnotations;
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

    public AuthSettings Auth { get; init; } = new();

    public CodeSettings Codes { get; init; } = new();
}
