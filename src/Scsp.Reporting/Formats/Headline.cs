using Scsp.Reporting.Measures;
using static Scsp.Reporting.Formats.Amounts;

namespace Scsp.Reporting.Formats;

/// <summary>One of a report's main figures in words, the same on a page and at a terminal.</summary>
internal sealed record Headline(string Title, string Value, string Detail)
{
    /// <summary>Those that the records can show.</summary>
    public static IEnumerable<Headline> Of(TheatreReport report) =>
        OfLists(report.Total, report.GraceMinutes).Concat(OfCases(report.Total));

    private static IEnumerable<Headline> OfLists(TheatreFigures total, int grace)
    {
        if (total.CappedUtilisation is { } utilisation)
        {
            var detail = $"{Time(total.MinutesUsed)} with patients, of {Time(total.MinutesPlanned)} planned";
            yield return new("Capped utilisation", Percent(utilisation), detail);
        }

        if (total.FirstCasesOnTime is { } onTime)
        {
            yield return new("First case on time", Percent(onTime.Share), $"{OutOf(onTime, "list")}, within {grace} min");
            yield return Missed("Late starts", total.LateStarts!);
            yield return Missed("Early finishes", total.EarlyFinishes!);
            yield return Missed("Overruns", total.Overruns!);
        }

        if (total.Turnover is { } turnover)
        {
            yield return new(
                "Turnover",
                Minutes(turnover.Median),
                $"the median; 9 in 10 within {Minutes(turnover.Percentile90)}"
            );
        }
    }

    private static IEnumerable<Headline> OfCases(TheatreFigures total)
    {
        if (total.CancelledOnTheDay is { } cancelled)
        {
            yield return new("Cancelled on the day", Percent(cancelled.Share), OutOf(cancelled, "elective"));
        }

        if (total.EmergenciesInTime is { } inTime)
        {
            yield return new(
                "Emergencies in time",
                Percent(inTime.Share),
                $"{inTime.Count:N0} of {inTime.Of:N0} with a deadline"
            );
        }
        else if (total.Emergencies > 0)
        {
            yield return new("Emergencies", $"{total.Emergencies:N0}", "none has a known deadline");
        }

        if (total.Lengths is { } lengths)
        {
            var detail =
                $"{lengths.RanLong:N0} ran long and {lengths.RanShort:N0} short; {Minutes(lengths.MeanError)} off on average";
            yield return new("Booked length wrong", Percent(lengths.Wrong.Share), detail);
        }

        if (total is { NeverMoved: { } steady, Changes: { } changes })
        {
            var detail = $"{Count(changes.Retimings, "new time")}; {Count(changes.Reassignments, "move")} of theatre or surgeon";
            yield return new("Done as first booked", Percent(steady.Share), detail);
        }

        if (total.AdviceTaken is { } taken)
        {
            yield return new("Advice taken", Percent(taken.Share), OutOf(taken, "suggestion"));
        }
    }

    private static Headline Missed(string title, SessionMisses misses) =>
        new(title, Percent(misses.Lists.Share), $"{OutOf(misses.Lists, "list")}; {Time(misses.Minutes)} in all");

    private static string OutOf(Proportion part, string noun) => $"{part.Count:N0} of {Count(part.Of, noun)}";
}
