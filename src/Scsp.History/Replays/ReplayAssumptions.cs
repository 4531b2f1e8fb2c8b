using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>What a replay takes for granted about one log, in words for whoever reads its results.</summary>
internal static class ReplayAssumptions
{
    public static IEnumerable<string> Of(TheatreLog log, LoggedHospital logged, ReplayOptions options)
    {
        var played = logged.Cases.Select(@case => @case.Logged).ToList();
        var calendar = logged.Hospital.Calendar;
        var areHoursInferred = options.Opens is null || options.Closes is null;
        yield return $"The control, '{ReplayRun.Control}', does the same lists in the same order with no rescheduling. "
            + "All that follows holds for it and for the policies alike.";
        yield return $"Theatres are open from {calendar.Opens:HH:mm} to {calendar.Closes:HH:mm}, "
            + "and time held outside that is overtime."
            + (areHoursInferred ? " These hours are inferred from the log; --opens and --closes set them." : "");
        yield return $"A case holds its theatre for {logged.Usual.Setup} min before and {logged.Usual.Cleanup} min after, "
            + "which make "
            + "up the usual turnover. It takes as long as it really did, and starts as late or as early as it really did, "
            + "counted from its planned time or from the usual turnover, whichever is later.";
        yield return "Staff follow the plan. As in the service, an elective keeps its booked time until a policy changes it, and "
            + $"comes forward by {BookedLists.BringForwardMinutes} min at most. No list begins earlier than it was booked to.";
        yield return "Days are played in sequence, so what is put off meets the next day's lists. "
            + "A theatre is staffed all day on "
            + "the days on which it was used, and takes the specialties that it ever took. Cancelled cases are left out.";
        yield return $"A policy expects a learned length for {logged.Learned:N0} cases, from earlier days alone, "
            + $"and for the rest the booked length, or else {ExpectedLengths.UsualMinutes} min.";
        yield return played.Exists(@case => @case.Surgeon.Length == 0)
            ? "Where the log names no surgeon, each theatre's list has one of its own."
            : "Each case keeps its surgeon. One whom the log shows in two theatres at once has a team in each that day.";

        var unbooked = played.Count(@case => !@case.IsNonElective && !BookedLists.HasBookedStart(@case));
        if (unbooked > 0)
        {
            yield return $"{unbooked:N0} electives have no booked start. Each is taken to be booked straight after the case "
                + "ahead, or for its real start if it began a list.";
        }

        var undated = played.Count(@case => @case is { IsNonElective: true, Deadline: null });
        if (undated > 0)
        {
            yield return $"{undated:N0} emergencies have no known deadline, so none starts later than it really did. If no "
                + "theatre is free then, a further team does it, all in overtime.";
        }

        if (played.Exists(@case => @case.IsNonElective))
        {
            yield return "An emergency can start sooner than it did only if the log gives its arrival and shows it behind "
                + "another case.";
        }

        if (logged.Cases.Any(@case => @case.Punctuality is { Turnover: 0, Early: > 0 }))
        {
            yield return "Logged cases that overlap in a theatre both count in full. "
                + "The control and the policies do them in turn.";
        }

        var unplaced = log.Cases.Count(@case => !LoggedHospital.IsPlaced(@case));
        if (unplaced > 0)
        {
            yield return $"{unplaced:N0} cases have no start time or theatre, and are left out.";
        }
    }
}
