using Scsp.Service.Admissions;
using Scsp.Service.Cycles;

namespace Scsp.Worker.Jobs;

/// <summary>What the dashboard shows as a job's result. It has counts, and never a case.</summary>
internal static class JobOutcome
{
    public const string NoNews = "No news";

    public static string Of(WeekPlan plan)
    {
        var undated = plan.Report.Patients.Count(patient => patient.Date is null);
        return $"Planned: sessions {plan.Report.Sessions.Count}, offers {plan.Offers.Count}, patients with no date {undated}";
    }

    public static string Of(CycleReport? report)
    {
        if (report is not { IsNews: true })
        {
            return NoNews;
        }

        var outcome = report.Outcome;
        var counts = $"disruptions {outcome.Headlines().Count()}, bookings {outcome.Changes.Count}, flags {outcome.Flags.Count}";
        return report.Hold is null ? $"{report.Status}: {counts}" : $"{report.Status}, with the brake on: {counts}";
    }
}
