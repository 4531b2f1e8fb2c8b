using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>The paper's objectives, of a plan or of what really happened.</summary>
/// <param name="UtilisationMinutes">(1): time held inside opening hours.</param>
/// <param name="OvertimeMinutes">(14): time held outside them.</param>
/// <param name="MeanWaitMinutes">(15): from a non-elective's arrival to its start; zero if there is none.</param>
/// <param name="PatientsTreated">(16).</param>
/// <param name="MissedDeadlines">Non-electives that start after they are due.</param>
internal sealed record Measures(
    int UtilisationMinutes,
    int OvertimeMinutes,
    double MeanWaitMinutes,
    int PatientsTreated,
    int MissedDeadlines
)
{
    /// <summary>Of a plan's bookings, at their expected durations.</summary>
    public static Measures Of(Snapshot snapshot, Plan plan) =>
        Of(
            snapshot.Hospital,
            [
                .. plan.Bookings.Select(booking => new Surgery(
                    snapshot.Find(booking.Case)!,
                    booking.Theatre,
                    booking.Surgeon,
                    booking.Start
                )),
            ]
        );

    /// <summary>Of surgeries in theatres that all keep the hospital's hours.</summary>
    public static Measures Of(HospitalCalendar calendar, IReadOnlyCollection<Surgery> surgeries) =>
        Of(new Hospital(calendar, [], []), surgeries);

    /// <summary>Of surgeries. One that has not ended counts at its expected duration.</summary>
    public static Measures Of(Hospital hospital, IReadOnlyCollection<Surgery> surgeries)
    {
        var held = surgeries.Select(surgery => surgery.HeldAsOf(surgery.Start)).ToList();
        var inside = surgeries.Zip(held, (surgery, time) => hospital.OpenMinutes(surgery.Theatre, time)).Sum();
        var nonElectives = surgeries.Where(surgery => surgery.Case.Kind == CaseKind.NonElective).ToList();
        return new Measures(
            UtilisationMinutes: inside,
            OvertimeMinutes: held.Sum(window => window.Minutes) - inside,
            MeanWaitMinutes: nonElectives.Select(surgery => surgery.Start - surgery.Case.Listed).DefaultIfEmpty().Average(),
            PatientsTreated: surgeries.Count,
            MissedDeadlines: nonElectives.Count(surgery => surgery.Start > surgery.Case.Due)
        );
    }
}
