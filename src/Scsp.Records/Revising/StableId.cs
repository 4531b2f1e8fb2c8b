using System.Security.Cryptography;
using System.Text;

namespace Scsp.Records.Revising;

internal static class StableId
{
    /// <summary>An id that follows from what a thing stands for, so that making it twice makes the same one.</summary>
    public static string Of(string kind, params IEnumerable<string> standsFor)
    {
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', standsFor)));
        return $"scsp-{kind}-{Convert.ToHexStringLower(digest, 0, 16)}";
    }
}
