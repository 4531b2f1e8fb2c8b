using Scsp.Core.Durations;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Each row's names, both as people read them and as the estimator knows them.</summary>
internal sealed class RowNames
{
    private readonly LogTable _table;
    private readonly Func<int, Wording> _procedure;
    private readonly Func<int, Wording> _codes;

    public RowNames(LogTable table, LogOptions options)
    {
        _table = table;
        _procedure = Read(Role.Procedure, cell => Wording.OfProcedure(Cell.Label(cell)));
        _codes = Read(Role.Code, cell => Wording.OfNames(Cell.Label(cell).Split(',', '|', '+', '/')));
        Procedure = Read(table.Columns.ContainsKey(Role.Procedure) ? Role.Procedure : Role.Code, Cell.Label);
        Surgeon = ReadNames(Role.Surgeon);
        Specialty = ReadNames(Role.Specialty);
        Theatre = ReadNames(Role.Theatre);
        Site = ReadNames(Role.Site);

        var urgency = new UrgencyReader(table.Columns.GetValueOrDefault(Role.Urgency), options);
        Urgency = Read(Role.Urgency, urgency.Read);
        table.Notes.AddRange(urgency.Notes());
    }

    public Func<int, string> Procedure { get; }

    public Func<int, (Wording Key, string Name)> Surgeon { get; }

    public Func<int, (Wording Key, string Name)> Specialty { get; }

    public Func<int, (Wording Key, string Name)> Theatre { get; }

    public Func<int, (Wording Key, string Name)> Site { get; }

    public Func<int, LoggedUrgency> Urgency { get; }

    public CaseTraits Traits(int row) =>
        new()
        {
            Procedure = _procedure(row),
            ProcedureCodes = _codes(row),
            Surgeon = Surgeon(row).Key,
            Specialty = Specialty(row).Key,
            Urgency = Urgency(row).Key,
        };

    private Func<int, T> Read<T>(Role role, Func<string, T> read)
    {
        var blank = read("");
        return _table.Columns.TryGetValue(role, out var column) ? column.Read(read) : _ => blank;
    }

    // "Theatre 1" and "THEATRE 1." are one theatre. Its first spelling stands for both.
    private Func<int, (Wording, string)> ReadNames(Role role)
    {
        Dictionary<string, string> spellings = [];
        return Read(role, NameIn);

        (Wording, string) NameIn(string cell)
        {
            var name = Cell.Label(cell).ReplaceLineEndings(" ");
            var key = Wording.OfNames(name);

            // The estimator takes "0" or "Dr" for no name at all, but either may be a theatre.
            var goesByLetters = role is Role.Theatre or Role.Site || key.IsEmpty;
            var same = goesByLetters ? string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant() : key.Digest;
            spellings.TryAdd(same, name);
            return (key, spellings[same]);
        }
    }
}
