using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Columns;
using Scsp.History.Tables;

namespace Scsp.History.Logs;

/// <summary>Makes a case of each row, or says why not.</summary>
internal sealed class CaseReader
{
    private readonly LogTable _table;
    private readonly RowTimes _times;
    private readonly RowLengths _lengths;
    private readonly RowNames _names;
    private readonly StatusReader _status;
    private readonly Column? _ids;
    private readonly List<LoggedCase> _cases = [];
    private readonly List<LoggedCancellation> _cancellations = [];
    private readonly List<Remark> _warnings = [];
    private readonly Dictionary<string, int> _byId = [];
    private readonly HashSet<(string Id, DateOnly? Date)> _cancelledIds = [];

    public CaseReader(LogTable table, LogOptions options)
    {
        _table = table;
        _times = new RowTimes(table, options);
        _lengths = new RowLengths(table, _times, options.Map);
        Identifiers.SetAside(table);
        _names = new RowNames(table, options);
        _status = new StatusReader(table, options);
        table.Notes.AddRange(_status.Notes());

        // A "case number" may be only the place on a list, which is harmless where starts tell cases apart.
        var ids = table.Columns.GetValueOrDefault(Role.Id);
        var areMostlyDistinct = ids?.Filled.Distinct().Count() * 3 >= ids?.Filled.Count();
        _ids = areMostlyDistinct || table.Columns.ContainsKey(Role.Start) ? ids : null;
    }

    /// <exception cref="ScspException">No row is usable.</exception>
    public TheatreLog Read()
    {
        foreach (var row in _times.Rows)
        {
            var skipped = _status.IsCancelled(row) ? TakeCancelled(row) : FaultOf(row) ?? Take(row);
            if (skipped is not null)
            {
                _table.Skipped.Add(skipped);
            }
        }

        if (_cases.Count == 0)
        {
            throw new ScspException(WhyNoCases());
        }

        if (!_table.Columns.ContainsKey(Role.Procedure) && !_table.Columns.ContainsKey(Role.Code))
        {
            _table.Notes.Add(
                "No column is known to hold the procedure, which matters most to an estimate. "
                    + "Name it with --map \"procedure=COLUMN\"."
            );
        }

        var headings = _table.Columns.OrderBy(pair => pair.Key).ToDictionary(pair => pair.Key, pair => pair.Value.Heading);
        return new TheatreLog(
            _cases,
            headings,
            [.. _table.Skipped.OrderBy(remark => remark.Line)],
            [.. _warnings.Concat(Overlaps()).OrderBy(remark => remark.Line)],
            _table.Notes
        )
        {
            Cancellations = _cancellations,
            UnusedHeadings = _table.UnusedHeadings(),
        };
    }

    private static int Whole(double minutes) => (int)Math.Round(Math.Clamp(minutes, -1, 1e6), MidpointRounding.AwayFromZero);

    private static bool AreOneCase(LoggedCase one, LoggedCase other) =>
        (one.Date, one.Start, one.Minutes, one.Theatre) == (other.Date, other.Start, other.Minutes, other.Theatre);

    private static bool Includes(CaseTraits whole, CaseTraits part) =>
        whole.Procedure.Digest.Contains(part.Procedure.Digest, StringComparison.Ordinal)
        && whole.ProcedureCodes.Digest.Contains(part.ProcedureCodes.Digest, StringComparison.Ordinal);

    private string WhyNoCases()
    {
        var commonest = _table.Skipped.GroupBy(remark => remark.Reason).MaxBy(same => same.Count())?.First();
        return commonest is null
            ? "there are no rows below the header."
            : $"no row is a usable case. Line {commonest.Line}, for one: {commonest.Reason} {commonest.Detail}".TrimEnd() + ".";
    }

    private Remark? FaultOf(int row)
    {
        var minutes = _lengths.Actual(row);
        if (minutes is null && _times.Unreadable(row).Intersect(_lengths.Sources).ToList() is [var role, ..])
        {
            return Unreadable(role, row);
        }

        var isStated = _lengths.Sources is [Role.Actual];
        var reason = minutes switch
        {
            null => isStated ? "has no duration" : "has no start or no end",
            < 0 => isStated ? "has a negative duration" : "ends before it starts",
            < 0.5 => "took no time",
            > CaseTraits.LongestMinutes => "took more than 24 hours",
            _ => null,
        };
        return reason is null ? null : new Remark(_table.Lines[row], reason);
    }

    private LoggedCase CaseOf(int row, int minutes)
    {
        var urgency = _names.Urgency(row);
        var booked = _lengths.Booked(row);
        var traits = _names.Traits(row) with { Booked = booked is null ? null : Whole(booked.Value) };
        var arrival = _times.Arrival(row);
        var allowed = urgency.Within is { } within ? arrival?.AddMinutes(within) : null;
        return new LoggedCase(_table.Lines[row], traits, minutes, _names.Specialty(row).Name, _names.Theatre(row).Name)
        {
            Site = _names.Site(row).Name,
            Surgeon = _names.Surgeon(row).Name,
            Procedure = _names.Procedure(row),
            Priority = urgency.Name,
            Date = _times.Date(row),
            Start = minutes > 0 ? _times.Start(row) : null,
            BookedStart = _times.Instant(Role.BookedStart, row),
            Arrival = arrival,
            Deadline = _times.InstantAfter(arrival, Role.Deadline, row) ?? allowed,
            Session = SessionOf(row),
        };
    }

    private LoggedSession? SessionOf(int row)
    {
        var start = _times.Instant(Role.SessionStart, row);
        var end = _times.InstantAfter(start, Role.SessionEnd, row);
        return start < end ? new LoggedSession(_names.Site(row).Name, _names.Theatre(row).Name, start.Value, end.Value) : null;
    }

    private Remark TakeCancelled(int row)
    {
        var @case = CaseOf(row, minutes: 0);
        var id = _ids?[row] ?? "";
        if (id.Length == 0 || _cancelledIds.Add(($"{id} {@case.SiteAndTheatre}", @case.Date)))
        {
            _cancellations.Add(new LoggedCancellation(@case, _status.ReasonOf(row), _times.DateIn(Role.CancelDate, row)));
        }

        return new Remark(@case.Line, TheatreLog.Cancelled);
    }

    private Remark? Take(int row)
    {
        var @case = CaseOf(row, Whole(_lengths.Actual(row)!.Value));
        if (JoinToEarlierRow(@case, row) is { } joined)
        {
            return joined;
        }

        _warnings.AddRange(_times.Unreadable(row).Select(role => Unreadable(role, row)));
        if (@case.Traits.Booked is null && _lengths.Booked(row) is not (null or 0))
        {
            _warnings.Add(new Remark(@case.Line, "has a booked length that is negative or over 24 hours, which is ignored"));
        }

        if (@case.IsNonElective && @case.Arrival > @case.Start)
        {
            _warnings.Add(new Remark(@case.Line, "starts before it was requested, so the request's time is ignored"));
            @case = @case with { Arrival = null, Deadline = null };
        }

        _cases.Add(@case);
        return null;
    }

    // Some exports give each procedure of a case its own row.
    private Remark? JoinToEarlierRow(LoggedCase @case, int row)
    {
        var id = _ids?[row] ?? "";
        var first = id.Length > 0 && _byId.TryGetValue(id, out var known) ? _cases[known] : null;
        if (first is null || !AreOneCase(first, @case))
        {
            _byId[id] = _cases.Count;
            return null;
        }

        var detail = $"line {first.Line}";
        if (Includes(first.Traits, @case.Traits))
        {
            _warnings.Add(new Remark(@case.Line, "repeats another row's id, duration and procedure", detail));
            return null;
        }

        _cases[_byId[id]] = first with
        {
            Procedure = $"{first.Procedure}; {@case.Procedure}",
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
        var placed = _cases.Where(@case => @case is { Theatre.Length: > 0, Start: not null });
        foreach (var theatre in placed.GroupBy(@case => (@case.Site, @case.Theatre)))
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
}
