using System.Net.Http.Headers;
using Scsp.Core;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Client;

/// <summary>What a gateway wants on each request: a <c>User-Agent</c>, and the headers of <c>Fhir:Headers</c>.</summary>
internal sealed class ExtraHeaders
{
    private static readonly string[] Ours = ["Accept", "Cache-Control", "Host", "If-Match", "If-None-Exist", "Prefer"];

    private static readonly ProductInfoHeaderValue Agent = new(
        "Scsp",
        typeof(ExtraHeaders).Assembly.GetName().Version?.ToString(3)
    );

    private readonly FhirSettings _settings;

    /// <exception cref="ScspException">A header cannot be sent. Its value may be a secret, and is not quoted.</exception>
    public ExtraHeaders(FhirSettings settings)
    {
        _settings = settings;
        using var trial = new HttpRequestMessage();
        foreach (var (name, value) in settings.Headers)
        {
            var isTaken =
                Ours.Contains(name, StringComparer.OrdinalIgnoreCase)
                || (settings.Auth.IsGiven && name.Equals("Authorization", StringComparison.OrdinalIgnoreCase));
            if (isTaken || !trial.Headers.TryAddWithoutValidation(name, value))
            {
                throw new ScspException(
                    $"Fhir:Headers:{name} is not a header's name, or is one that Scsp sets itself. Remove it."
                );
            }

            if (value.Any(letter => letter is < ' ' or > '~'))
            {
                throw new ScspException($"Fhir:Headers:{name} must be one line of ASCII text.");
            }
        }
    }

    public void AddTo(HttpRequestMessage request)
    {
        // They often hold a key, which a token endpoint elsewhere has no business with.
        if (_settings.IsOnOrigin(request.RequestUri!))
        {
            foreach (var (name, value) in _settings.Headers)
            {
                request.Headers.TryAddWithoutValidation(name, value);
            }
        }

        if (!request.Headers.Contains("User-Agent"))
        {
            request.Headers.UserAgent.Add(Agent);
        }
    }
}
