using System.Security.Cryptography;
using System.Text;

namespace Scsp.Records.Facts;

/// <summary>
/// Stands in for an id where a reference gives none. It is a digest, so that no name or hospital number is kept, and it has a
/// colon in it, which no real id has.
/// </summary>
internal static class Alias
{
    /// <summary>The type of a reference that does not say what kind of thing it names.</summary>
    public const string AnyType = "Unknown";

    public static string OfIdentifier(string? system, string value) => Of("identifier", $"{system?.Trim()}|{value.Trim()}");

    public static string OfName(string name) => Of("name", name.Trim().ToUpperInvariant());

    /// <summary>For something that no other entry can be, such as one on another server.</summary>
    public static string OfStranger(string description) => Of("stranger", description);

    public static bool Is(string id) => id.Contains(':');

    public static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 10);

    private static string Of(string kind, string text) => $"{kind}:{Digest(text)}";
}
