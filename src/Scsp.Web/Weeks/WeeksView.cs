using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Service.Admissions;

namespace Scsp.Web.Weeks;

internal enum DateStage
{
    /// <summary>The EHR has a proposed Appointment, which waits for the patient's answer.</summary>
    Proposed,
    Booked,

    /// <summary>The date was declined, lapsed or was cancelled, or the patient no longer waits.</summary>
    Gone,
}

/// <summary>What the EHR now says of a date in the plan.</summary>
/// <param name="AnswerBy">When a proposed date lapses.</param>
internal sealed record DateProgress(DateStage Stage, DateTimeOffset? Start = null, DateTimeOffset? AnswerBy = null);

/// <param name="Failure">Why the last attempt to plan failed, if it did.</param>
/// <param name="Plan">Null until one has been made.</param>
/// <param name="Progress">By the id of the case. An offer that is not among them has yet to be made.</param>
internal sealed record WeeksView(
    bool IsPlanning,
    string? Failure,
    DateTimeOffset? MadeAt,
    PlanReport? Plan,
    IReadOnlyDictionary<string, DateProgress> Progress
)
{
    public static WeeksView Of(WeekPlan? plan, HospitalView view, bool isPlanning, string? failure)
    {
        var progress =
            from patient in plan?.Report.Patients ?? []
            let current = ProgressOf(patient, view)
            where current is not null
            select KeyValuePair.Create(patient.Id, current);
        var madeAt = plan is null ? (DateTimeOffset?)null : view.Snapshot.Hospital.Calendar.Local(plan.MadeAt);
        return new WeeksView(isPlanning, failure, madeAt, plan?.Report, progress.ToDictionary());
    }

    private static DateProgress? ProgressOf(ReportedPatient patient, HospitalView view)
    {
        var calendar = view.Snapshot.Hospital.Calendar;
        if (view.Files.GetValueOrDefault(new CaseId(patient.Id)) is not { Order.State: not OrderState.Cancelled } file)
        {
            return new(DateStage.Gone);
        }

        // A booking that cannot stand is still live, and the plan's offer in its place has yet to be made.
        var live = file.Bookings.LastOrDefault(booking => booking.Appointment.HoldsTime);
        if (live is not null && !(patient.Verdict != Verdict.Promised && calendar.Local(live.Start) == patient.Replaces))
        {
            return live.IsDateOffer
                ? new(DateStage.Proposed, calendar.Local(live.Start), calendar.Local(live.Appointment.AnswerBy!.Value))
                : new(DateStage.Booked, calendar.Local(live.Start));
        }

        var hasFallenThrough = file.Bookings.Any(each => each.IsDropped && calendar.DateOf(each.Start) == patient.Date);
        return hasFallenThrough ? new(DateStage.Gone) : null;
    }
}
