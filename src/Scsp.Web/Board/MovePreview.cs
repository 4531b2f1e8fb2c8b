using Scsp.Core.Time;
using Scsp.Service.Moving;
using Scsp.Service.Requests;

namespace Scsp.Web.Board;

/// <summary>What a move by hand would come to.</summary>
/// <param name="Changes">The case itself, and then those that give way.</param>
/// <param name="Violations">Empty if it can be written as it is.</param>
internal sealed record MovePreview(
    IReadOnlyList<ChangeView> Changes,
    IReadOnlyList<ViolationView> Violations,
    IReadOnlyList<MoveWarningView> Warnings
)
{
    public static MovePreview Of(Edit edit, IReadOnlyList<ViolationView> violations, HospitalCalendar calendar)
    {
        var changes =
            from move in edit.Moves
            let before = move.From is { Appointment.IsLive: true } booked ? booked.Place : null
            orderby move.Case.Id != edit.Plan.Case, move.To.Start
            select new ChangeView(
                move.Case.Id.Value,
                move.Reason!,
                before is null
                    ? null
                    : Placement.Of(before.Theatre, before.Surgeon, move.Case.SurgeryFrom(before.Start), calendar),
                Placement.Of(move.To.Theatre, move.To.Surgeon, move.Time, calendar)
            );
        return new MovePreview([.. changes], violations, [.. edit.IfWritten.Warnings.Select(MoveWarningView.Of)]);
    }
}

/// <param name="MayOverride">It rests on a plan or a forecast, which a person may overrule by giving a reason.</param>
internal sealed record ViolationView(string Rule, string Reason, bool MayOverride)
{
    public static List<ViolationView> In(Refused refusal) =>
        [.. refusal.Violations.Select(each => new ViolationView(each.Rule, each.Reason, refusal.Overridable.Contains(each)))];
}

internal sealed record MoveWarningView(string Case, string Text)
{
    public static MoveWarningView Of(MoveWarning warning) => new(warning.Case.Value, warning.Text);
}
