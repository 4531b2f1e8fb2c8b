namespace Scsp.Benchmarks.Admissions;

/// <summary>What became of the elective patients of one closed loop.</summary>
/// <param name="DaysOverdue">Summed over patients, counting only the days of the run.</param>
/// <param name="InTurn">The share of those treated who were among the longest waiting of their specialty and category.</param>
/// <param name="LongestWait">In days, to surgery or to the end of the run.</param>
internal sealed record LoopOutcome(
    double DaysOverdue,
    double DaysOverdueTooLong,
    double SurgeryHours,
    double OvertimeHours,
    double PeakBeds,
    double InTurn,
    double LongestWait,
    double Treated
)
{
    /// <summary>Turns are judged over periods of this many days, as in a monthly return.</summary>
    private const int TurnPeriod = 28;

    /// <param name="treated">The day of each patient's surgery, by id.</param>
    public static LoopOutcome Of(SyntheticHospital hospital, IReadOnlyDictionary<string, int> treated, int days, double overtime)
    {
        int EndOf(SyntheticPatient patient) => treated.GetValueOrDefault(patient.Id, days);
        int DaysOverdue(SyntheticPatient patient) => Math.Max(0, EndOf(patient) - Math.Max(0, patient.Case.DueDay!.Value));

        var listed = hospital.Patients.Where(patient => patient.ListedDay < days).ToList();
        var done = listed.FindAll(patient => treated.ContainsKey(patient.Id));
        var nights = done.SelectMany(patient => Enumerable.Range(EndOf(patient), patient.Nights));
        var inTurn =
            from start in Enumerable.Range(0, days).Where(day => day % TurnPeriod == 0)
            let end = Math.Min(days, start + TurnPeriod)
            from queue in listed
                .Where(patient => EndOf(patient) >= start)
                .GroupBy(patient => (patient.Case.Specialty, patient.Category))
            let taken = queue.Count(patient => EndOf(patient) < end)
            select queue.OrderBy(patient => patient.ListedDay).Take(taken).Count(patient => EndOf(patient) < end);
        return new LoopOutcome(
            DaysOverdue: listed.Sum(DaysOverdue),
            DaysOverdueTooLong: listed.Where(hospital.IsTooLong).Sum(DaysOverdue),
            SurgeryHours: done.Sum(patient => hospital.Scenario.Future.Durations[patient.Id]) / 60.0,
            overtime,
            PeakBeds: nights.CountBy(day => day).Max(night => night.Value),
            InTurn: 100.0 * inTurn.Sum() / done.Count,
            LongestWait: listed.Max(patient => EndOf(patient) - patient.ListedDay),
            done.Count
        );
    }
}
