using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Makes a case of each row, or says why not.</summary>
internal sealed class CaseReader
{
    private readonly LogTable _table;
    private readonly Timing _timing;
    private readonly Func<int, Wording> _procedure,
        _code,
        _surgeon,
        _urgency;
    private readonly Func<int, (Wording Key, string Name)> _specialty,
        _theatre;
    private readonly Func<int, bool> _isCancelled;
    private readonly Column? _ids;
    private readonly List<LoggedCase> _cases = [];
    private readonly List<Remark> _warnings = [];
    private readonly Dictionary<string, int> _byId = [];

    public CaseReader(LogTable table, LogOptions options)
    {
        (_table, _timing) = (table, new Timing(table, options));
        _procedure = Read(Role.Procedure, (cell, _) => Wording.OfProcedure(Cell.Label(cell)));
        _code = Read(Role.Code, (cell, _) => Wording.OfNames(Cell.Label(cell).Split(',', '|', '+', '/')));
        _surgeon = Read(Role.Surgeon, (cell, _) => Wording.OfNames(Cell.Label(cell)));
        _urgency = Read(Role.Urgency, Keywords.Urgency);
        _isCancelled = Read(Role.Status, Keywords.IsCancelled);

        // A "case number" may be only the place on a list.
        _ids =
            table.Columns.GetValueOrDefault(Role.Id) is { } ids && ids.Filled.Distinct().Count() * 3 >= ids.Filled.Count()
                ? ids
                : null;
        (_specialty, _theatre) = (ReadNames(Role.Specialty), ReadNames(Role.Theatre));
    }

    /// <exception cref="ScspException">No row is usable.</exception>
    public TheatreLog Read()
    {
        for (var row = 0; row < _table.Lines.Count; row++)
        {
            if ((FaultOf(row) ?? Take(row)) is { } skipped)
            {
                _table.Skipped.Add(skipped);
            }
        }

        if (_cases.Count == 0)
        {
            throw new ScspException(
                _table.Skipped.GroupBy(remark => remark.Reason).MaxBy(same => same.Count())?.First() is { } commonest
                    ? $"no row is a usable case. Line {commonest.Line}, for one: {commonest.Reason} {commonest.Detail}".TrimEnd()
                        + "."
                    : "there are no rows below the header."
            );
        }

        if (!_table.Columns.ContainsKey(Role.Procedure) && !_table.Columns.ContainsKey(Role.Code))
        {
            _table.Notes.Add(
                "No column is known to hold the procedure, which matters most to an estimate. Name it with --map \"procedure=COLUMN\"."
            );
        }

        var headings = _table.Columns.OrderBy(pair => pair.Key).ToDictionary(pair => pair.Key, pair => pair.Value.Heading);
        return new TheatreLog(
            _cases,
            headings,
            [.. _table.Skipped.OrderBy(remark => remark.Line)],
            [.. _warnings.Concat(Overlaps()).OrderBy(remark => remark.Line)],
            _table.Notes
        );
    }

    private Remark? FaultOf(int row)
    {
        Role[] sources = _table.Columns.ContainsKey(Role.Actual) ? [Role.Actual] : [Role.Start, Role.End];
        var line = _table.Lines[row];
        return _isCancelled(row)
            ? new Remark(line, TheatreLog.Cancelled)
            : _timing.Actual(row) switch
            {
                null when _timing.Unreadable(row).Intersect(sources).ToList() is [var role, ..] => Unreadable(role, row),
                null => new Remark(line, sources.Length == 1 ? "has no duration" : "has no start or no end"),
                < 0 => new Remark(line, sources.Length == 1 ? "has a negative duration" : "ends before it starts"),
                < 0.5 => new Remark(line, "took no time"),
                > CaseTraits.LongestMinutes => new Remark(line, "took more than 24 hours"),
                _ => null,
            };
    }

    private Remark? Take(int row)
    {
        var (line, booked) = (_table.Lines[row], _timing.Booked(row));
        var traits = new CaseTraits
        {
            Procedure = _procedure(row),
            ProcedureCodes = _code(row),
            Surgeon = _surgeon(row),
            Specialty = _specialty(row).Key,
            Urgency = _urgency(row),
            Booked = booked is null ? null : Whole(Math.Clamp(booked.Value, -1, 1e6)),
        };
        var @case = new LoggedCase(line, traits, Whole(_timing.Actual(row)!.Value), _specialty(row).Name, _theatre(row).Name)
        {
            Date = _timing.Date(row),
            Start = _timing.Start(row),
            BookedStart = _timing.Instant(Role.BookedStart, row),
            Arrival = _timing.Instant(Role.Arrival, row),
        };
        if (Continue(@case, row) is { } joined)
        {
            return joined;
        }

        _warnings.AddRange(_timing.Unreadable(row).Select(role => Unreadable(role, row)));
        if (booked is not (null or 0) && traits.Booked is null)
        {
            _warnings.Add(new Remark(line, "has a booked length that is negative or over 24 hours, which is ignored"));
        }

        _cases.Add(@case);
        return null;

        static int Whole(double minutes) => (int)Math.Round(minutes, MidpointRounding.AwayFromZero);
    }

    // Some exports give each procedure of a case its own row.
    private Remark? Continue(LoggedCase @case, int row)
    {
        var id = _ids?[row] ?? "";
        var first = id.Length > 0 && _byId.TryGetValue(id, out var known) ? _cases[known] : null;
        if (
            first is null
            || (first.Date, first.Start, first.Minutes, first.Theatre) != (@case.Date, @case.Start, @case.Minutes, @case.Theatre)
        )
        {
            _byId[id] = _cases.Count;
            return null;
        }

        var detail = $"line {first.Line}";
        if (
            first.Traits.Procedure.Digest.Contains(@case.Traits.Procedure.Digest, StringComparison.Ordinal)
            && first.Traits.ProcedureCodes.Digest.Contains(@case.Traits.ProcedureCodes.Digest, StringComparison.Ordinal)
        )
        {
            _warnings.Add(new Remark(@case.Line, "repeats another row's id, duration and procedure", detail));
            return null;
        }

        _cases[_byId[id]] = first with
        {
            Traits = first.Traits with
            {
                Procedure = Wording.Combine(first.Traits.Procedure, @case.Traits.Procedure),
                ProcedureCodes = Wording.Combine(first.Traits.ProcedureCodes, @case.Traits.ProcedureCodes),
            },
        };
        return new Remark(@case.Line, "is a further procedure of another row's case, and is joined to it", detail);
    }

    private IEnumerable<Remark> Overlaps()
    {
        foreach (
            var theatre in _cases
                .Where(@case => @case is { Theatre.Length: > 0, Start: not null })
                .GroupBy(@case => @case.Theatre)
        )
        {
            LoggedCase? latest = null;
            foreach (var @case in theatre.OrderBy(@case => @case.Start))
            {
                if (@case.Start < latest?.End)
                {
                    yield return new Remark(@case.Line, "overlaps another case in the same theatre", $"line {latest.Line}");
                }

                latest = latest?.End >= @case.End ? latest : @case;
            }
        }
    }

    private Remark Unreadable(Role role, int row) =>
        new(
            _table.Lines[row],
            $"has an unreadable {Cell.Quote(_table.Columns[role].Heading)}",
            Cell.Quote(_table.Columns[role][row])
        );

    private Func<int, T> Read<T>(Role role, Func<string, string, T> read)
    {
        var blank = read("", "");
        return _table.Columns.TryGetValue(role, out var column) ? column.Read(cell => read(cell, column.Heading)) : _ => blank;
    }

    // "Theatre 1" and "THEATRE 1." are one theatre. Its first spelling stands for both.
    private Func<int, (Wording, string)> ReadNames(Role role)
    {
        Dictionary<string, string> spellings = [];
        return Read(role, (cell, _) =>
        {
            var name = Cell.Label(cell).ReplaceLineEndings(" ");
            var key = Wording.OfNames(name);

            // The estimator takes "0" or "Dr" for no name at all, but either may be a theatre.
            var same =
                role == Role.Theatre || key.IsEmpty
                    ? string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant()
                    : key.Digest;
            return (key, spellings.TryAdd(same, name) ? name : spellings[same]);
        });
    }
}
