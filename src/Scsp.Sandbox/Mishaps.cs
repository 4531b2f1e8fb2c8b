using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Scenarios;

namespace Scsp.Sandbox;

internal enum Mishap
{
    Emergency,
    Breakdown,
    Overrun,
    EarlyFinish,
    Cancellation,
    SurgeonAway,
}

/// <summary>Disruptions on request, besides the scenario's own. Each strikes where it will be most worth watching.</summary>
internal sealed class Mishaps(SandboxHospital hospital)
{
    private const int OutageMinutes = 180;
    private const int OverrunMinutes = 60;
    private const int EmergencyDeadline = 60;

    private int _emergencies;

    private Moment Now => hospital.Now;

    private IEnumerable<Surgery> UnderWay => hospital.Surgeries.Where(surgery => surgery.End is null && surgery.Start < Now);

    /// <returns>What happened; null if there is nothing for it to happen to just now.</returns>
    public string? Cause(Mishap mishap) =>
        mishap switch
        {
            Mishap.Emergency => Emergency(),
            Mishap.Breakdown => Breakdown(),
            Mishap.Overrun => Overrun(),
            Mishap.EarlyFinish => EarlyFinish(),
            Mishap.Cancellation => Cancellation(),
            _ => SurgeonAway(),
        };

    private static string NameOf(TheatreId theatre) => HospitalResources.Named("Theatre", theatre.Value);

    private string? Emergency()
    {
        var onDuty = hospital
            .Staging.Hospital.Surgeons.Where(surgeon => surgeon.Available.Any(shift => shift.Contains(Now)))
            .Select(surgeon => surgeon.Id.Value)
            .ToHashSet();
        var models = hospital
            .Scenario.AllCases()
            .OrderBy(@case => @case.Kind != ScenarioCaseKind.NonElective)
            .Where(@case => @case.Surgeons.Any(onDuty.Contains))
            .Take(10)
            .ToList();
        if (models.Count == 0)
        {
            return null;
        }

        var arrival = models[_emergencies++ % models.Count] with
        {
            Id = $"Extra{_emergencies}",
            Kind = ScenarioCaseKind.NonElective,
            Booking = null,
            Ready = null,
            At = hospital.Staging.MinuteOf(Now),
            Within = EmergencyDeadline,
        };
        hospital.Admit([arrival]);
        return $"An emergency has arrived, and must start by {At(Now + EmergencyDeadline)}";
    }

    private string? Breakdown()
    {
        if (Busiest(booking => booking.Theatre, hospital.IsInUse) is not { } theatre)
        {
            return null;
        }

        hospital.BreakDown(theatre, Now + OutageMinutes);
        return $"{NameOf(theatre)} has broken down, until {At(Now + OutageMinutes)}";
    }

    private string? SurgeonAway()
    {
        if (Busiest(booking => booking.Surgeon, _ => true) is not { } surgeon)
        {
            return null;
        }

        hospital.Store.Add(HospitalResources.Absences("Practitioner", surgeon.Value, new Window(Now, Now + OutageMinutes)));
        return $"{HospitalResources.Named("Surgeon", surgeon.Value)} has been called away until {At(Now + OutageMinutes)}";
    }

    // An overrun shows only when the expected end passes, so the next to end that has a case behind it is chosen.
    private string? Overrun()
    {
        var followed = hospital.Upcoming.Select(next => next.Booking.Theatre).ToHashSet();
        var slow = UnderWay.MinBy(surgery => (!followed.Contains(surgery.Theatre), Math.Abs(surgery.ExpectedEnd() - Now)));
        if (slow is null)
        {
            return null;
        }

        var end = Moment.Max(slow.ExpectedEnd(), Now) + OverrunMinutes;
        hospital.EndAt(slow.Case.Id, end);
        return $"Surgery in {NameOf(slow.Theatre)} was to end at {At(slow.ExpectedEnd())}, and will go on until {At(end)}";
    }

    private string? EarlyFinish()
    {
        if (UnderWay.Where(surgery => surgery.ExpectedEnd() > Now).MaxBy(surgery => surgery.ExpectedEnd()) is not { } quick)
        {
            return null;
        }

        hospital.EndAt(quick.Case.Id, Now);
        return $"Surgery in {NameOf(quick.Theatre)} has ended {quick.ExpectedEnd() - Now} min early";
    }

    private string? Cancellation()
    {
        var booking = hospital.Upcoming.FirstOrDefault(next => next.Case.Kind == CaseKind.Elective).Booking;
        if (booking is null)
        {
            return null;
        }

        hospital.Cancel(booking.Case);
        return $"The case at {At(booking.Start)} in {NameOf(booking.Theatre)} has been cancelled";
    }

    private T? Busiest<T>(Func<Booking, T> holder, Func<T, bool> isEligible)
        where T : struct =>
        hospital
            .Upcoming.Where(next => next.Booking.Start < Now + OutageMinutes)
            .Select(next => holder(next.Booking))
            .Where(isEligible)
            .CountBy(each => each)
            .OrderByDescending(count => count.Value)
            .Select(count => (T?)count.Key)
            .FirstOrDefault();

    private string At(Moment moment) => hospital.Staging.Hospital.Calendar.Describe(moment, Now);
}
