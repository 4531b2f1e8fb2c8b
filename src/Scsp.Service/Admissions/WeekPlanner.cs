using Scsp.Admissions;
using Scsp.Admissions.Model;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Service.Cycles;
using Scsp.Storage;
using Scsp.Storage.Database;

namespace Scsp.Service.Admissions;

/// <summary>Makes a plan of the weeks ahead. It has a mirror of its own and takes no lock, so no cycle waits for it.</summary>
internal static class WeekPlanner
{
    /// <param name="ehr">One that no cycle uses.</param>
    /// <param name="database">For what the service has learned and been told; null if it has never run.</param>
    /// <exception cref="Core.ScspException">The EHR or the database cannot be used.</exception>
    public static async Task<WeekPlan> ReadAndPlanAsync(
        Ehr ehr,
        ScspDatabase? database,
        PlanningSettings settings,
        Moment now,
        CancellationToken cancellation
    )
    {
        var notes = BookingNotes.Empty();
        if (database is not null)
        {
            var state = new CycleState(ehr, new StateStore(database));
            await state.LoadAsync(cancellation);
            notes = state.Notes;
        }

        await ehr.ReconcileAsync([], now, trustDeletions: true, cancellation);
        await ehr.ReadAheadAsync(new PlanningDays(ehr.Contract.Calendar, now, settings.Weeks).Ahead, cancellation);

        // On a thread of its own, since the pool's are for cycles.
        var plan = await Task.Factory.StartNew(LookAndPlan, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return plan with { Source = ehr.Contract.Base };

        WeekPlan LookAndPlan() =>
            Plan(new RecordAhead(ehr.Facts, ehr.Look(notes, now), notes, ehr.Learning, settings.Weeks), settings, cancellation);
    }

    public static WeekPlan Plan(RecordAhead ahead, PlanningSettings settings, CancellationToken cancellation)
    {
        var problem = AdmissionProblemBuilder.Build(ahead, settings);
        var plan = AdmissionPlanner.Plan(problem, settings.Budget(), cancellation);
        var offers = Timed(plan, problem, new OfferTimes(ahead));

        var booked = ahead.Cases.Where(each => each.Booking is not null);
        var promised = booked.ToDictionary(each => each.Case.Id, each => each.Booking!.Start);
        var offered = offers.ToDictionary(offer => offer.Booking.Case, offer => offer.Booking.Start);
        plan = plan.Withdrawing(
            outcome => outcome.Verdict == Verdict.Offered && !offered.ContainsKey(outcome.Patient.Id),
            problem,
            "A session has the minutes for it, but no one stretch in which the theatre and the surgeon are both free."
        );
        return new WeekPlan(ahead.Record.Now, PlanReport.Of(problem, plan, promised, offered, ahead.Hospital.Calendar), offers);
    }

    private static List<DateOffer> Timed(AdmissionPlan plan, AdmissionProblem problem, OfferTimes times)
    {
        var sessions = problem.Sessions.ToDictionary(session => session.Id);
        List<DateOffer> offers = [];
        var offered = plan.Patients.Where(outcome => outcome.Verdict == Verdict.Offered);
        foreach (var (patient, _, place, _) in times.InListOrder(offered, outcome => outcome.Patient.Id))
        {
            if (times.Find(patient.Id, sessions[place!.Session!], place.Surgeon!.Value) is { } booking)
            {
                times.Take(booking);
                offers.Add(new DateOffer(place.Session!, booking));
            }
        }

        return offers;
    }
}
