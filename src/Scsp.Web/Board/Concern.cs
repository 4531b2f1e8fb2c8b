using System.Text.Json;
using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Records.Statements;
using Scsp.Service.Cycles;

namespace Scsp.Web.Board;

/// <summary>Something that needs a person.</summary>
/// <param name="Kind">
/// A Task code such as <c>cannot-be-placed</c>, or <c>escalated</c>, <c>unbooked</c>, <c>brake</c>, <c>refused</c> or
/// <c>set-aside</c>.
/// </param>
internal sealed record Concern(string Kind, bool IsUrgent, string Text)
{
    private const int MostSetAside = 50;

    public string? Case { get; init; }

    /// <summary>The resource that was set aside, such as <c>Appointment/123</c>.</summary>
    public string? Resource { get; init; }

    /// <summary>The urgent ones first, and among those the nearest deadline. The rest come in the order of their cases.</summary>
    public static List<Concern> In(CycleReport report, IReadOnlyList<BoardCase> cases)
    {
        var snapshot = report.After.Snapshot;
        var setAside = report.After.SetAside;

        // An add-on that has only been advised has no offer to answer.
        var offered = cases.Where(@case => @case.Progress == Progress.Offered).Select(@case => @case.Id).ToHashSet();
        var flags = report
            .Outcome.Flags.Where(flag => flag.Kind != FlagKind.CallAddOn || offered.Contains(flag.Case.Value))
            .ToList();
        var unbooked = cases.Where(@case =>
            @case.Progress == Progress.Unbooked && !flags.Exists(flag => flag.Case.Value == @case.Id)
        );
        IEnumerable<Concern> all =
        [
            .. report.Hold is { } hold ? [new Concern("brake", true, hold)] : (Concern[])[],
            .. flags.OrderBy(flag => !report.Escalations.Contains(flag)).Select(Of),
            .. unbooked.Select(@case => new Concern("unbooked", true, "A non-elective case has no booking yet")
            {
                Case = @case.Id,
            }),
            .. new OwedCalls(report.After).After([]).Select(call => new Concern("tell-patient", false, call.Text)
            {
                Case = call.Case.Value,
            }),
            .. report.Refusals.Distinct().Select(refusal => new Concern("refused", false, refusal)),
            .. setAside
                .Take(MostSetAside)
                .Select(aside => new Concern("set-aside", false, aside.Reason) { Resource = $"{aside.Key}" }),
            .. setAside
                .Skip(MostSetAside)
                .Take(1)
                .Select(_ => new Concern(
                    "set-aside",
                    false,
                    $"And {setAside.Count - MostSetAside} more. scsp check lists them all"
                )),
        ];
        var byId = cases.ToLookup(@case => (string?)@case.Id);
        return [.. all.OrderBy(concern => !concern.IsUrgent).ThenBy(DueOf)];

        // The brake holds up everything. A call about a case that has left the board is owed at once.
        DateTimeOffset DueOf(Concern concern) =>
            byId[concern.Case].LastOrDefault() switch
            {
                { Deadline: { } deadline } => deadline,
                { Place: { } place } when !concern.IsUrgent => place.Start,
                null when concern.Kind is "brake" or "tell-patient" => DateTimeOffset.MinValue,
                _ => DateTimeOffset.MaxValue,
            };

        Concern Of(Flag flag) =>
            new(
                report.Escalations.Contains(flag) ? "escalated" : JsonNamingPolicy.KebabCaseLower.ConvertName($"{flag.Kind}"),
                flag.Kind is FlagKind.CannotBePlaced or FlagKind.DeadlineAtRisk
                    || snapshot.Find(flag.Case)?.Kind == CaseKind.NonElective,
                flag.Kind == FlagKind.CallAddOn ? flag.Reason.Split(". ")[0] : flag.Reason
            )
            {
                Case = flag.Case.Value,
            };
    }
}
