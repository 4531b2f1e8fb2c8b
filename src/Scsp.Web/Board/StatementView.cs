using Scsp.Core.Time;
using Scsp.Records.Statements;
using Scsp.Service.Requests;

namespace Scsp.Web.Board;

/// <summary>A person's word for something that the EHR does not know yet.</summary>
/// <param name="At">When it was said.</param>
/// <param name="Time">When it holds. It is empty for something that happened at one moment.</param>
internal sealed record StatementView(string Id, StatementKind Kind, string Text, string By, DateTimeOffset At, Period Time)
{
    public string? Case { get; init; }

    public string? Theatre { get; init; }

    public string? Person { get; init; }

    /// <summary>The place that is held for an emergency that is coming.</summary>
    public Placement? Held { get; init; }

    public static StatementView Of(Statement said, HospitalCalendar calendar) =>
        new(said.Id, said.Kind, said.Text, said.By, calendar.Local(said.SaidAt), Period.Of(said.Time, calendar))
        {
            Case = said.Case?.Value,
            Theatre = said.Theatre?.Value,
            Person = said.Person?.Value,
            Held = said.Hold is { Booking: var at, Case: var held }
                ? Placement.Of(at.Theatre, at.Surgeon, held.SurgeryFrom(at.Start), calendar)
                : null,
        };
}

/// <summary>The action that an undo would take back.</summary>
internal sealed record LastActionView(string Id, string Text, string By, DateTimeOffset At, string? Case)
{
    public static LastActionView Of(LastAction last, HospitalCalendar calendar) =>
        new(last.Id, last.Text, last.By, calendar.Local(last.At), last.Case?.Value);
}
