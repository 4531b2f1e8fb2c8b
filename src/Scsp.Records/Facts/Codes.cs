namespace Scsp.Records.Facts;

/// <summary>The codings of a concept. Two concepts match when any of their codings do.</summary>
internal sealed class Codes
{
    private readonly (string? System, string Code)[] _codings;

    public Codes(IEnumerable<(string? System, string Code)> codings)
    {
        _codings = [.. codings.Distinct()];
        Text = string.Intern(
            string.Join(
                ',',
                _codings.Select(c => c.System is null ? c.Code : $"{c.System}|{c.Code}").Order(StringComparer.Ordinal)
            )
        );
    }

    public static Codes None { get; } = new([]);

    /// <summary>As a FHIR token search would list them.</summary>
    public string Text { get; }

    public bool IsEmpty => _codings.Length == 0;

    public IEnumerable<string> BareCodes => _codings.Select(coding => coding.Code);

    public static Codes Parse(string list) =>
        new(
            list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(token =>
                    token.Split('|', 2) is [var system, var code] ? (system is "" ? null : system, code) : ((string?)null, token)
                )
        );

    public static Codes Union(IEnumerable<Codes> all) => new(all.SelectMany(codes => codes._codings));

    /// <summary>A coding with no system matches that code in any.</summary>
    public bool Matches(Codes other) =>
        Array.Exists(_codings, mine =>
            Array.Exists(other._codings, theirs =>
                mine.Code == theirs.Code && (mine.System is null || theirs.System is null || mine.System == theirs.System)
            )
        );

    /// <summary>Whether two concepts draw on a common system, so that a failure to match means that they differ.</summary>
    public bool IsComparableWith(Codes other) =>
        Array.Exists(_codings, mine => Array.Exists(other._codings, theirs => mine.System == theirs.System));

    /// <summary>The coding that we write, where several are understood.</summary>
    public (string? System, string Code) Preferred => _codings[0];
}
