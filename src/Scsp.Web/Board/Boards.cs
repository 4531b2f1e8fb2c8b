using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Statements;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;

namespace Scsp.Web.Board;

/// <summary>One cycle's board, ready to be sent.</summary>
/// <param name="Board">A <see cref="BoardView"/> as JSON.</param>
/// <param name="Wall">A <see cref="WallView"/> as JSON.</param>
internal sealed record Picture(HospitalView View, byte[] Board, Lazy<byte[]> Wall)
{
    /// <summary>A digest of the board, so that it is the same on every worker that shows the same thing.</summary>
    public string Edition { get; } = Convert.ToHexStringLower(SHA256.HashData(Board), 0, 8);

    /// <summary>The newest revisions as JSON, by how many were asked for. Every open page asks when the board changes.</summary>
    public ConcurrentDictionary<int, Lazy<Task<byte[]>>> Revisions { get; } = [];
}

/// <summary>What the last good cycle looks like, worked out once however many screens ask, and not at all if none does.</summary>
internal sealed class Boards(
    CycleRunner runner,
    CycleState state,
    ServiceSettings settings,
    Engine engine,
    HospitalCalendar calendar,
    IOptions<JsonOptions> json
)
{
    private readonly ConditionalWeakTable<HospitalView, Lazy<Picture>> _drawn = [];

    /// <summary>Null until a cycle has succeeded.</summary>
    public Picture? Latest =>
        runner.Latest is { } report ? _drawn.GetValue(report.View, _ => new(() => Draw(report))).Value : null;

    /// <exception cref="ScspException">No cycle has succeeded yet.</exception>
    public Picture Required =>
        Latest ?? throw new ScspException("The EHR has not been read yet. /api/status says how that is going.");

    public byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, json.Value.SerializerOptions);

    private static List<SpecialtyView> SpecialtiesIn(Snapshot snapshot) =>
        [
            .. WhatIf
                .KnownCases(snapshot)
                .Select(@case => @case.Specialty)
                .OfType<Specialty>()
                .Distinct()
                .Select(specialty => new SpecialtyView(
                    specialty.Value,
                    string.Join(", ", Codes.Parse(specialty.Value).BareCodes)
                ))
                .OrderBy(specialty => specialty.Name, StringComparer.Ordinal),
        ];

    private Picture Draw(CycleReport report)
    {
        var view = report.After;
        var snapshot = report.After.Snapshot;
        var statements = StatementFacts.In(view);
        var reader = new DayReader(view.Record, snapshot, DayReader.PlannedDaysOf(snapshot));
        var starts = engine.Starts(snapshot, snapshot.Published).ToDictionary(start => start.Case);
        var entries = new CaseLayout(snapshot, statements) { Starts = starts }.Current(view.Bookings, reader.Span);
        var day = reader.Read(entries, engine.Forecast(snapshot, snapshot.Published));
        var cases = entries.ConvertAll(entry => new BoardCase(entry.Shown, entry.Case));
        var isAdvising = settings.Mode == Mode.Advise && report.Outcome.Changes.Count > 0;
        var standing = statements.Where(statement => statement.Kind is not (StatementKind.Postponed or StatementKind.Told));
        var board = new BoardView(
            day,
            cases,
            Concern.In(report, cases),
            [.. report.Options.Select(option => OptionView.Of(option, calendar))],
            isAdvising ? PlanView.Of(report.Outcome, calendar) : null,
            report.RejectedBy,
            SpecialtiesIn(snapshot)
        )
        {
            Statements = [.. standing.Select(statement => StatementView.Of(statement, calendar))],
            LastAction = state.LastAction is { } last && last.IsRecent(snapshot.Now) ? LastActionView.Of(last, calendar) : null,
        };
        return new Picture(view, ToJson(board), new(() => ToJson(new WallView(day, entries.ConvertAll(entry => entry.Shown)))));
    }
}
