using Scsp.Admissions.Model;

namespace Scsp.Admissions.Searching;

/// <summary>The aims that depend only on one patient's own date.</summary>
internal sealed class CaseCosts
{
    /// <summary>How many times the dearest patient's cost it takes to outweigh every aim.</summary>
    private const double Overriding = 100;

    private readonly int _days;
    private readonly AdmissionAims _aims;
    private readonly Queues _queues;
    private readonly double _dearest;

    public CaseCosts(AdmissionProblem problem, Queues queues)
    {
        _days = problem.Days;
        _aims = problem.Aims;
        _queues = queues;
        var worst = problem.Patients.Select(patient => Math.Max(OfWaiting(patient), OfDay(patient, _days)));
        _dearest = 1 + _aims.SessionUsed + _aims.Transfer + worst.DefaultIfEmpty().Max();
    }

    public PlannedCase Price(PlannedCase @case)
    {
        var patient = @case.Patient;
        var days = Enumerable.Range(0, _days).Select(day => OfDay(patient, day)).ToArray();
        var waiting = OfWaiting(patient);
        var worth = Math.Abs(waiting - days[Math.Clamp(patient.ReadyDay, 0, _days - 1)]);
        if (@case.ComesFirst)
        {
            days = [.. days.Select((cost, day) => cost + OfRebooking(patient, day))];
            waiting += OfRebooking(patient, _days) + (Overriding * _dearest);
            worth += _dearest;
        }

        waiting += patient.MustBeAdmitted ? Overriding * _dearest : 0;
        return @case with { DayCosts = days, WaitingCost = waiting, Worth = worth };
    }

    private double OfDay(ListedPatient patient, int day) =>
        OfWait(patient, day) + (_aims.DelayDay * Math.Max(0, day - Math.Max(0, patient.ReadyDay)));

    private double OfWaiting(ListedPatient patient) =>
        OfWait(patient, _days + AdmissionAims.DaysBeyond) + _aims.LeftWaiting + (_aims.HourLeft * patient.Duration / 60);

    // Days that are already overdue are left out, as no plan changes them.
    private double OfWait(ListedPatient patient, int day)
    {
        var overdue = patient.DueDay is { } due ? Math.Max(0, day - Math.Max(0, due)) : 0;
        var turn = _queues.Seniority(patient.Id) * day;
        var nearness = NearlyDueDays(day - patient.DueDay) - NearlyDueDays(-patient.DueDay);
        var hours = patient.Minutes / 60.0;
        return (_aims.OverdueDay * overdue * (1 + hours)) + (_aims.NearlyDue * nearness) + (_aims.Turn * turn * hours);
    }

    private static double NearlyDueDays(int? daysPastDue)
    {
        const int Warning = AdmissionAims.DaysOfWarning;
        double warned = Math.Clamp(daysPastDue + Warning ?? 0, 0, Warning);
        return (warned * warned / (2 * Warning)) + Math.Max(0, daysPastDue ?? 0);
    }

    // The date that was given is best, above all for someone who has lost one before. After that, the sooner the better.
    private double OfRebooking(ListedPatient patient, int day)
    {
        if (day == patient.Promise?.Day)
        {
            return 0;
        }

        var postponed = patient.PostponedDay ?? patient.Promise!.Day;
        var isLate = day > postponed + AdmissionProblem.DaysToRebook;
        var isSecondTime = patient is { Promise: not null, PostponedDay: not null };
        var steps = 2 + (day / 7.0) + (isLate ? 10 : 0) + (isSecondTime ? 30 : 0);
        return steps * _dearest;
    }
}
