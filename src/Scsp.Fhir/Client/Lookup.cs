using System.Text.Json;

namespace Scsp.Fhir.Client;

/// <summary>The answer to a read of one resource.</summary>
/// <param name="Resource">Null if it is gone, or forbidden.</param>
internal readonly record struct Lookup(JsonElement? Resource, bool IsForbidden = false)
{
    public static Lookup Forbidden => new(null, IsForbidden: true);

    /// <summary>It came from a search by id, which may lag.</summary>
    public bool IsFromSearch { get; init; }

    public bool IsGone => Resource is null && !IsForbidden;
}
