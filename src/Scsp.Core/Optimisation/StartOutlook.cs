using Scsp.Core.Model;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation;

/// <summary>When a booked case will probably start. It moves freely, while the published time holds still.</summary>
/// <param name="Expected">The median over the sampled days, and never before the published start.</param>
/// <param name="Window">What to tell the patient: from the published start until a time that nine days in ten keep.</param>
internal sealed record StartOutlook(CaseId Case, Moment Expected, Window Window)
{
    private const double Confidence = 0.9;

    /// <summary>A window is a whole number of these long, and at least one.</summary>
    private const int StepMinutes = 15;

    internal static List<StartOutlook> Of(Timetable table) =>
        [.. table.Problem.Jobs.Where(job => table[job].IsBooked).Select(job => Of(job, table[job]))];

    private static StartOutlook Of(Job job, in Slot slot)
    {
        var start = new Moment(slot.Place.Start);
        var slip = slot.Late - job.Deviation;
        var steps = Math.Max(1, (slip.Quantile(Confidence) + StepMinutes - 1) / StepMinutes);
        return new(job.Case.Id, start + Math.Max(0, slip.Median()), new(start, start + (steps * StepMinutes)));
    }
}
