using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;

namespace Scsp.Web.Board;

/// <param name="Edition">A digest of the board, so that it is the same on every worker that shows the same thing.</param>
internal sealed record Picture(HospitalView View, BoardView Board, WallView Wall, string Edition);

/// <summary>What the last good cycle looks like, worked out once however many screens ask, and not at all if none does.</summary>
internal sealed class Boards(CycleRunner runner, ServiceSettings settings, Engine engine, HospitalCalendar calendar)
{
    private readonly ConditionalWeakTable<HospitalView, Picture> _drawn = [];

    /// <summary>Null until a cycle has succeeded.</summary>
    public Picture? Latest => runner.Latest is { } report ? _drawn.GetValue(report.View, _ => Draw(report)) : null;

    /// <exception cref="ScspException">No cycle has succeeded yet.</exception>
    public Picture Required =>
        Latest ?? throw new ScspException("The EHR has not been read yet. /api/status says how that is going.");

    private Picture Draw(CycleReport report)
    {
        var snapshot = report.After.Snapshot;
        var reader = new DayReader(report.After.Record, snapshot, DayReader.PlannedDaysOf(snapshot));
        var entries = new CaseLayout(snapshot).Current(report.After.Bookings, reader.Span);
        var day = reader.Read(entries, engine.Forecast(snapshot, snapshot.Published));
        var cases = entries.ConvertAll(entry => new BoardCase(entry.Shown, entry.Case));
        var specialties = WhatIf
            .KnownCases(report.After.Snapshot)
            .Select(@case => @case.Specialty)
            .OfType<Specialty>()
            .Distinct()
            .Select(specialty => new SpecialtyView(specialty.Value, string.Join(", ", Codes.Parse(specialty.Value).BareCodes)));
        var board = new BoardView(
            day,
            cases,
            Concern.In(report, cases),
            [.. report.Options.Select(option => new OptionView(option.Id, option.Title, PlanView.Of(option.Outcome, calendar)))],
            settings.Mode == Mode.Advise && report.Outcome.Changes.Count > 0
                ? PlanView.Of(report.Outcome, calendar)
                : null,
            report.RejectedBy,
            [.. specialties.OrderBy(specialty => specialty.Name, StringComparer.Ordinal)]
        );
        var edition = Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(board)), 0, 8);
        return new Picture(report.After, board, new WallView(day, entries.ConvertAll(entry => entry.Shown)), edition);
    }
}
