using System.Text.RegularExpressions;

namespace Scsp.Reporting.Measures;

/// <summary>
/// Puts "Theatre 2" before "Theatre 10", which .NET's own numeric ordering cannot do with invariant globalisation.
/// </summary>
internal static partial class NameOrder
{
    /// <summary>To be compared by ordinal.</summary>
    public static string Key(string name) => Digits().Replace(name.ToUpperInvariant(), number => number.Value.PadLeft(12, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
