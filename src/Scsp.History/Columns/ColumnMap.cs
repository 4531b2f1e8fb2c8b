using System.Text.RegularExpressions;
using Scsp.Core;
using Scsp.History.Tables;

namespace Scsp.History.Columns;

/// <summary>Which column has which role: as the user says, and otherwise by its name.</summary>
/// <param name="given">An empty heading means that no column has that role.</param>
internal sealed partial class ColumnMap(IReadOnlyDictionary<Role, string> given)
{
    public static ColumnMap None { get; } = new(new Dictionary<Role, string>());

    /// <summary>Reads "procedure=Op name,actual=Mins". A heading may itself hold commas.</summary>
    /// <exception cref="ScspException">It is not such a list.</exception>
    public static ColumnMap Parse(string text)
    {
        Dictionary<Role, string> given = [];
        var pairs = BeforeRole()
            .Split(text.Trim().TrimEnd(','))
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries));
        foreach (var pair in pairs)
        {
            if (pair is not [var name, var heading] || RoleNamed(name) is not { } role)
            {
                var roles = string.Join(", ", Enum.GetValues<Role>().Select(ColumnRoles.Name).Order());
                throw new ScspException(
                    $"--map must be like \"procedure=COLUMN,actual=COLUMN\", but has {Cell.Quote(pair[0])}. "
                        + $"The roles are {roles}."
                );
            }

            if (!given.TryAdd(role, heading.Trim('"', '\'')))
            {
                throw new ScspException($"--map gives {role.Name()} twice.");
            }
        }

        return new ColumnMap(given);
    }

    public static bool GivesDurations(Dictionary<Role, int> columns) =>
        columns.ContainsKey(Role.Actual) || (columns.ContainsKey(Role.Start) && columns.ContainsKey(Role.End));

    public bool Names(Role role) => given.ContainsKey(role);

    /// <summary>The given headings that are not among <paramref name="columns"/>.</summary>
    public IEnumerable<KeyValuePair<Role, string>> Missing(Dictionary<Role, int> columns) =>
        given.Where(pair => pair.Value.Length > 0 && !columns.ContainsKey(pair.Key));

    /// <summary>Each role's column, were this row the header.</summary>
    public Dictionary<Role, int> Find(string[] headings)
    {
        Dictionary<Role, int> columns = [];
        foreach (var (role, wanted) in given.Where(pair => pair.Value.Length > 0))
        {
            var exact = Array.FindIndex(headings, heading => heading.Trim() == wanted);
            var column = exact >= 0 ? exact : Array.FindIndex(headings, heading => Squashed(heading) == Squashed(wanted));
            if (column >= 0)
            {
                columns[role] = column;
            }
        }

        // Whoever names the start and the end wants durations from them.
        var wantsTimes = Names(Role.Start) && Names(Role.End);
        foreach (var role in Enum.GetValues<Role>().Where(role => !Names(role) && !(role == Role.Actual && wantsTimes)))
        {
            var partners = RanksOfPartner(role);
            var ranked = Candidates(role).OrderBy(candidate => (!partners.Contains(candidate.Rank), candidate.Rank)).ToList();
            if (ranked.Count > 0)
            {
                columns[role] = ranked[0].Column;
            }
        }

        return columns;

        // Wheels in goes with wheels out, and incision with closure, where the file allows.
        List<int?> RanksOfPartner(Role role) =>
            role switch
            {
                Role.Start => [.. Candidates(Role.End).Select(end => end.Rank)],
                Role.End when columns.TryGetValue(Role.Start, out var start) => [UsualNames.Rank(Role.Start, headings[start])],
                _ => [],
            };

        IEnumerable<(int Column, int? Rank)> Candidates(Role role) =>
            Enumerable
                .Range(0, headings.Length)
                .Where(column => headings[column].Length > 0 && !columns.ContainsValue(column))
                .Select(column => (column, Rank: UsualNames.Rank(role, headings[column])))
                .Where(candidate => candidate.Rank is not null);
    }

    private static string Squashed(string heading) =>
        string.Concat(UsualNames.WordsOf(heading)) is { Length: > 0 } words ? words : heading;

    private static Role? RoleNamed(string name) =>
        Squashed(name) switch
        {
            "speciality" or "service" => Role.Specialty,
            "theater" or "room" => Role.Theatre,
            "priority" or "emergency" => Role.Urgency,
            "duration" => Role.Actual,
            var known => Enum.GetValues<Role>()
                .Cast<Role?>()
                .FirstOrDefault(role => known.Equals($"{role}", StringComparison.OrdinalIgnoreCase)),
        };

    [GeneratedRegex(@",(?=\s*[\w-]+\s*=)")]
    private static partial Regex BeforeRole();
}
