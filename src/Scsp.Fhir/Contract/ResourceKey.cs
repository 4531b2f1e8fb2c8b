namespace Scsp.Fhir.Contract;

/// <summary>A resource on the EHR, whichever version.</summary>
internal readonly record struct ResourceKey(string Type, string Id)
{
    /// <summary>Its address relative to the base.</summary>
    public string Path => $"{Type}/{Uri.EscapeDataString(Id)}";

    /// <summary>Reads a relative, absolute or versioned reference. Null if it is contained, logical or on another server.</summary>
    public static ResourceKey? From(string? reference, string serverBase)
    {
        var path = reference?.Trim() ?? "";
        if (path.StartsWith($"{serverBase}/", StringComparison.OrdinalIgnoreCase))
        {
            path = path[serverBase.Length..];
        }

        return
            path.TrimStart('/').Split('/') is ([_, _] or [_, _, "_history", _]) and [var type, var id, ..]
            && type.Length > 0
            && type.All(char.IsAsciiLetter)
            && id.Trim('.').Length > 0
            ? new ResourceKey(string.Intern(type), id)
            : null;
    }

    public override string ToString() => $"{Type}/{Id}";
}
