using Scsp.Admissions.Model;
using Scsp.Service.Admissions;

namespace Scsp.Worker.Commands;

/// <summary>Prints a plan of the weeks ahead, with what needs a person's attention first.</summary>
/// <param name="printsAll">Otherwise a long list is cut short.</param>
internal sealed class PlanPrinter(TextWriter output, bool printsAll)
{
    private const int MostLines = 20;

    public void Print(PlanReport plan)
    {
        var patients = plan.Patients.ToLookup(patient => patient.Verdict);
        var late = plan
            .Patients.Where(patient => patient.DaysOverdue > 0)
            .OrderByDescending(patient => patient.DaysOverdue)
            .ToList();
        var fill = plan.Sessions.Select(session => session.Fill).DefaultIfEmpty().Average();
        output.WriteLine($"Plan      {plan.From:ddd d MMM} to {plan.To:ddd d MMM yyyy}");
        output.WriteLine($"Sessions  {plan.Sessions.Count}, on average {Percent(fill)} full");
        output.WriteLine(
            $"Patients  {patients[Verdict.Promised].Count()} booked already, {patients[Verdict.Offered].Count()} offered a date, "
                + $"{patients[Verdict.Waiting].Count()} waiting, {patients[Verdict.CannotBePlaced].Count()} cannot be placed"
        );
        if (plan.WasHurried)
        {
            output.WriteLine("Search    Planning:MaxSeconds hurried it, so another run may give another plan");
        }

        Section("Cannot be placed", patients[Verdict.CannotBePlaced].Select(WithReason));
        Section(
            "Postponed, with no new date within 28 days",
            plan.Patients.Where(each => each.MissesRebooking).Select(WithReason)
        );
        Section("Will pass their due date", late.Select(Lateness));
        Section("Sessions that will probably go unused", plan.Sessions.Where(each => each.IsLikelyUnused).Select(Unused));
        Section("Specialties whose lists will outgrow their sessions", plan.Growing.Select(Growth));
        Section("Sessions", plan.Sessions.Where(each => !each.IsLikelyUnused).Select(Outlook));
        Section("Offers", patients[Verdict.Offered].Select(WithReason));
        Section("Still waiting", patients[Verdict.Waiting].Select(WithReason));
    }

    private static string Percent(double share) => $"{100 * share:F0}%";

    private static string WithReason(ReportedPatient patient)
    {
        var place = string.Join(
            ", ",
            new[] { $"{patient.Start:ddd d MMM HH:mm}", patient.Theatre, patient.Surgeon }.OfType<string>()
        );
        return patient.Date is null ? $"{patient.Case}  {patient.Reason}" : $"{patient.Case}  {place}. {patient.Reason}";
    }

    private static string Lateness(ReportedPatient patient)
    {
        var days = patient.DaysOverdue == 1 ? "1 day" : $"{patient.DaysOverdue} days";
        var fate = patient.Date is { } date ? $"{days} late on {date:ddd d MMM}" : $"no date, so at least {days} late";
        return $"{patient.Case}  due {patient.Due:d MMM yyyy}; {fate}";
    }

    private static string Name(ReportedSession session) =>
        $"{session.Start:ddd dd MMM HH:mm}-{session.End:HH:mm}  {session.Theatre}, {session.Owner}";

    private static string Unused(ReportedSession session) =>
        session.ReleasedOn is { } date
            ? $"{Name(session)}. It is released on {date:ddd d MMM} unless given up sooner"
            : Name(session);

    private static string Outlook(ReportedSession session) =>
        $"{Name(session)}: {session.Promised} booked, {session.Offered} offered, {Percent(session.Fill)} full, "
        + $"{Percent(session.OverrunChance)} chance of overrun";

    private static string Growth(ReportedGrowth list) =>
        $"{list.Specialty}: {list.HoursListedAWeek:F1} h are listed each week and {list.HoursPlannedAWeek:F1} h planned; "
        + $"{list.LeftWaiting} left without a date";

    private void Section(string heading, IEnumerable<string> all)
    {
        var lines = all.ToList();
        if (lines.Count == 0)
        {
            return;
        }

        var shown = printsAll ? lines : lines.Take(MostLines).ToList();
        output.WriteLine($"{Environment.NewLine}{heading} ({lines.Count}):");
        shown.ForEach(line => output.WriteLine($"  {line}"));
        if (shown.Count < lines.Count)
        {
            output.WriteLine($"  and {lines.Count - shown.Count} more, which --all prints");
        }
    }
}
