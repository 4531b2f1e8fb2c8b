using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Scsp.Core.Durations;

/// <summary>
/// A name as the estimator compares it: words without case, accents or order, each kept only as a hash, because free text may
/// mention a patient. Digests are stored, so the way in which they are made must not change.
/// </summary>
/// <param name="Digest">Hexadecimal words, with commas between phrases and semicolons between parts.</param>
internal readonly partial record struct Wording(string Digest)
{
    private const int LongestText = 600;

    // What each letter from U+00C0 to U+00FF is without its accent. An invariant-culture build cannot decompose them.
    private const string Unaccented = "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty";

    private static readonly HashSet<string> Fillers = ["of", "the", "to", "for", "in", "on", "left", "right", "lt", "rt"];
    private static readonly HashSet<string> Titles =
    [
        "dr",
        "mr",
        "mrs",
        "ms",
        "miss",
        "prof",
        "professor",
        "md",
        "phd",
        "frcs",
        "fracs",
        "and",
    ];

    public string Digest
    {
        get => field ?? "";
    } = Digest is "" ? null! : Digest;

    public bool IsEmpty => Digest.Length == 0;

    /// <summary>The name of a procedure, or of several that are done together.</summary>
    public static Wording OfProcedure(string? text) =>
        new(
            Join(
                ';',
                Parts()
                    .Split(Plain(text))
                    .Select(part => Join(',', Phrases().Split(part).Select(phrase => Hashed(phrase, Fillers))))
            )
        );

    /// <summary>The names and codes that one surgeon, specialty or procedure goes by. "Smith, Jo" is "Dr Jo Smith".</summary>
    public static Wording OfNames(params IEnumerable<string?> names) =>
        new(Join(';', names.SelectMany(name => Plain(name).Split(';')).Select(name => Hashed(name, Titles)).Distinct()));

    /// <summary>The parts of them all.</summary>
    public static Wording Combine(params IEnumerable<Wording> all) => new(Join(';', all.Select(wording => wording.Digest)));

    /// <summary>One key for each stretch between any of <paramref name="separators"/>, whatever the order of its words.</summary>
    internal List<ulong> Keys(string separators)
    {
        List<ulong> keys = [];
        var key = 0UL;
        var digest = Digest;
        foreach (var word in digest.AsSpan().SplitAny(" ,;"))
        {
            key += word.End.Value > word.Start.Value ? (ulong)SeededRandom.Derive(Hash(digest.AsSpan()[word]), 0) : 0;
            if (word.End.Value == digest.Length || separators.Contains(digest[word.End.Value]))
            {
                if (key != 0 && !keys.Contains(key))
                {
                    keys.Add(key);
                }

                key = 0;
            }
        }

        return keys;
    }

    /// <summary>FNV-1a, which unlike <see cref="string.GetHashCode()"/> is the same in every process.</summary>
    internal static uint Hash(ReadOnlySpan<char> text)
    {
        var hash = 2166136261;
        foreach (var letter in text)
        {
            hash = (hash ^ letter) * 16777619;
        }

        return hash;
    }

    private static string Plain(string? text)
    {
        var plain = new StringBuilder();
        foreach (var letter in text.AsSpan(0, Math.Min(text?.Length ?? 0, LongestText)))
        {
            if (letter is not (>= '\u0300' and <= '\u036f' or '\'' or '’' or '‘'))
            {
                plain.Append(letter is >= 'À' and <= 'ÿ' ? Unaccented[letter - 'À'] : char.ToLowerInvariant(letter));
            }
        }

        return plain.ToString();
    }

    private static string Hashed(string phrase, HashSet<string> ignored)
    {
        var digest = new StringBuilder();
        foreach (var match in Words().EnumerateMatches(phrase))
        {
            if (phrase.Substring(match.Index, match.Length) is var word && !ignored.Contains(word))
            {
                digest.Append(digest.Length == 0 ? "" : " ").Append(CultureInfo.InvariantCulture, $"{Hash(Stem(word)):x}");
            }
        }

        return digest.ToString();
    }

    // "Orthopaedics" is "orthopedic", and a spreadsheet drops a code's leading zeros.
    private static string Stem(string word) =>
        word.Length > 3 && !char.IsDigit(word[0])
            ? word.TrimEnd('s').Replace("ae", "e", StringComparison.Ordinal).Replace("oe", "e", StringComparison.Ordinal)
            : word.TrimStart('0');

    private static string Join(char separator, IEnumerable<string> pieces) =>
        string.Join(separator, pieces.Where(piece => piece.Length > 0));

    [GeneratedRegex(@"[;+|\n]")]
    private static partial Regex Parts();

    [GeneratedRegex(@"[,/&()]|\s[-–—]\s|\b(?:with|and|plus)\b")]
    private static partial Regex Phrases();

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+(?:\.\d+)*")]
    private static partial Regex Words();
}
