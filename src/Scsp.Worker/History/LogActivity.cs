using Scsp.History.Calibration;
using Scsp.History.Columns;
using Scsp.History.Logs;
using Scsp.Reporting.Facts;

namespace Scsp.Worker.History;

/// <summary>Turns a log into the records that a report is made from.</summary>
internal static class LogActivity
{
    public static TheatreActivity Of(TheatreLog log, PlannedSessions planned) =>
        new(
            [.. log.Cases.Select(RecordOf), .. log.Cancellations.Select(RecordOf)],
            [.. planned.Sessions.Select(session => new SessionRecord(session.Site, session.Theatre, session.Start, session.End))]
        );

    /// <summary>What the log cannot show, and what would show it.</summary>
    public static IEnumerable<string> Gaps(TheatreLog log)
    {
        if (!log.ShowsCancellations)
        {
            yield return "The log has no status, so cancellations are not known.";
        }
        else if (log.Cancellations.Any(cancellation => cancellation.Date is null))
        {
            yield return "A cancellation with no date counts as on the day. "
                + $"--map \"{Role.CancelDate.Name()}=COLUMN\" names its date.";
        }

        var emergencies = log.Cases.Where(@case => @case.IsNonElective).ToList();
        if (emergencies.Exists(@case => @case.Arrival is null))
        {
            yield return "An emergency with no time of request has no known wait. --map \"arrival=COLUMN\" names that time.";
        }

        if (emergencies.Exists(@case => @case is { Arrival: not null, Deadline: null }))
        {
            yield return "An emergency with no known deadline is neither in time nor late. "
                + "Give one as in --non-elective \"Urgent=24h\".";
        }

        if (log.Cases.All(@case => @case.Traits.Booked is null))
        {
            yield return "The log has no booked lengths to compare with actual ones.";
        }
    }

    private static CaseRecord RecordOf(LoggedCancellation cancelled) =>
        RecordOf(cancelled.Case) with { Cancellation = new CancellationRecord(cancelled.Reason, cancelled.WasOnTheDay) };

    private static CaseRecord RecordOf(LoggedCase @case) =>
        new(new ReportTags(@case.Date, @case.Site, @case.Theatre, @case.Specialty, @case.Surgeon))
        {
            Procedure = @case.Procedure,
            BookedStart = @case.BookedStart,
            BookedMinutes = @case.Traits.Booked,
            Start = @case.Start,
            Minutes = @case.Minutes,
            Emergency = @case.IsNonElective ? EmergencyOf(@case) : null,
        };

    private static EmergencyRecord EmergencyOf(LoggedCase @case)
    {
        var wait = @case.Start - @case.Arrival;
        var spare = @case.Deadline - @case.Start;
        return new EmergencyRecord(@case.Priority, (int?)wait?.TotalMinutes, spare is null ? null : spare >= TimeSpan.Zero);
    }
}
