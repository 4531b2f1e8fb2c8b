using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;

namespace Scsp.Admissions.Explaining;

/// <summary>Says why each patient has a date or has none. Every reason is read off the finished plan.</summary>
internal sealed class AdmissionReasons(PlanningModel model, PlanUsage usage)
{
    private readonly AdmissionProblem _problem = model.Problem;

    public string For(PlannedCase @case, PatientOutcome outcome)
    {
        var reason = outcome.Verdict switch
        {
            Verdict.Promised => "The date that was given stands.",
            Verdict.Offered => WhyOffered(@case, outcome.Placement!.Day),
            Verdict.Waiting => WhyWaiting(@case),
            _ => $"{WhyUnplaceable(@case)}.",
        };
        return @case.Displacement is { } cause
            ? $"The booking for {_problem.Describe(@case.Patient.Promise!.Day)} cannot stand, because {cause}. {reason}"
            : reason;
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private string WhyOffered(PlannedCase @case, int day)
    {
        var patient = @case.Patient;
        if (@case.Displacement is not null)
        {
            return day == patient.Promise!.Day ? "The date is kept." : "Placed ahead of the waiting list.";
        }

        if (patient.PostponedDay is { } postponed)
        {
            return $"Postponed from {_problem.Describe(postponed)}, so placed ahead of the waiting list.";
        }

        var timing = (patient.DueDay - day) switch
        {
            null => "",
            0 => " This is the due date.",
            > 0 and var spare => $" This is {Counted(spare, "day")} before the due date.",
            var late => $" This is {Counted(-late.Value, "day")} past the due date.",
        };
        return Turn(patient) + timing;
    }

    private string Turn(ListedPatient patient)
    {
        var (ahead, length) = model.Queues.PlaceOf(patient.Id);
        return $"Number {ahead + 1} of {length} in turn, after {Counted(Math.Max(0, -patient.ListedDay), "day")} on the list.";
    }

    private string WhyWaiting(PlannedCase @case)
    {
        // Of a session's several surgeons, one who could take the case speaks for it.
        var causes = @case
            .Posts.GroupBy(post => model.Posts[post].Session, post => usage.Overdrawn(@case, post))
            .Select(rows => Shortage(rows.Contains(null) ? null : rows.First()))
            .ToList();
        var counts = causes.CountBy(cause => cause).OrderByDescending(cause => cause.Value);
        var why = string.Join("; ", counts.Select(cause => $"in {cause.Value} {cause.Key}"));
        var turn = @case.ComesFirst ? "" : $"{Turn(@case.Patient)} ";
        return $"{turn}{Counted(causes.Count, "session")} could suit: {why}.";
    }

    private string Shortage(int? overdrawn) =>
        overdrawn switch
        {
            null => "there is room, but the aims weigh against using it",
            int row when row < model.Rows.FirstClash => $"{model.Rows.Surgeons[row].Name} has no time left",
            int row when row < model.Rows.FirstLimit => "the surgeon has a list elsewhere",
            int row when row < model.Rows.Emergencies => $"no {model.Rows.Limits[row - model.Rows.FirstLimit].Name} is left",
            _ => "the session is too full",
        };

    // The session that came nearest to suiting tells most about what to change.
    private string WhyUnplaceable(PlannedCase @case)
    {
        var patient = @case.Patient;
        if (patient.Hold is not null || patient.Surgeons.Count == 0)
        {
            return $"No date can be offered, because {patient.Hold ?? "no surgeon may do the operation"}";
        }

        var tried =
            from surgeon in patient.Surgeons
            from index in model.Eligibility.SessionsOf(patient, surgeon)
            orderby index
            select (Bar: model.Eligibility.BarTo(@case, surgeon, model.Sessions[index]), Session: model.Sessions[index]);
        var (bar, nearest) = tried.DefaultIfEmpty().MaxBy(each => each.Bar);
        return bar switch
        {
            Bar.NotTheirs => "No session in these weeks belongs to its surgeon or its specialty",
            Bar.OtherSite => "Its surgeon's and its specialty's sessions are all at another site",
            Bar.NotEquipped => "None of the sessions that it may use is in a theatre equipped for it",
            Bar.TooLong => $"It needs {@case.Length.Needed(model.Z)} minutes, and no session that would suit is that long",
            Bar.TooLate => "Every session that would suit is after the last day on which it can be done",
            Bar.NotReady => $"The patient is not ready until {_problem.Describe(patient.ReadyDay)}, and nothing suits after",
            Bar.ShortNotice => "Every session that would suit is too soon to give the patient notice",
            Bar.PatientAway => "The patient is not available for any session that would suit",
            Bar.SurgeonAway => "No surgeon who may operate has time for it in any session that would suit",
            Bar.TeamAway => "Its team is not all available for any session that would suit",
            _ => $"No {model.Eligibility.Lacking(patient, nearest)!.Name} is available for the first session that would suit, "
                + "and every other lacks something too",
        };
    }
}
