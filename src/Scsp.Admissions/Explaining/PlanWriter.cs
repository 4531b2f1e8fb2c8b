using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;

namespace Scsp.Admissions.Explaining;

/// <summary>Puts what the search found into the hospital's terms.</summary>
internal static class PlanWriter
{
    /// <param name="posts">By case.</param>
    public static AdmissionPlan Write(PlanningModel model, int[] posts)
    {
        var usage = new PlanUsage(model, posts);
        var reasons = new AdmissionReasons(model, usage);
        var patients = Array.ConvertAll(model.Cases, @case => OutcomeOf(@case, posts[@case.Index], model, reasons));
        var lists = patients.ToLookup(outcome => outcome.Placement?.Session);
        var sessions = model.Sessions.Select(
            (session, index) =>
                new SessionOutlook(
                    session,
                    Promised: lists[session.Id].Count(outcome => outcome.Verdict == Verdict.Promised),
                    Offered: lists[session.Id].Count(outcome => outcome.Verdict == Verdict.Offered),
                    usage.ListOf(index).Expected,
                    usage.ListOf(index).ChanceOver(session.Minutes)
                )
        );
        var forecast = new DemandForecast(model);
        return new AdmissionPlan(patients, forecast.MarkUnused([.. sessions]), forecast.Growing(patients));
    }

    private static PatientOutcome OutcomeOf(PlannedCase @case, int post, PlanningModel model, AdmissionReasons reasons)
    {
        var patient = @case.Patient;
        var verdict = VerdictOn(@case, post);
        var placement = verdict switch
        {
            Verdict.Promised => new SessionPlace(patient.Promise!.Day, patient.Promise.Session, patient.Promise.Surgeon),
            Verdict.Offered => PlacementAt(model.Posts[post], model),
            _ => null,
        };

        var outcome = PatientOutcome.Of(patient, verdict, placement, model.Problem);
        return outcome with { Reason = reasons.For(@case, outcome) };
    }

    private static Verdict VerdictOn(PlannedCase @case, int post) =>
        @case switch
        {
            { PromisedPost: not Post.None } => Verdict.Promised,
            _ when post != Post.None => Verdict.Offered,
            { Posts: [] } => Verdict.CannotBePlaced,
            _ => Verdict.Waiting,
        };

    private static SessionPlace PlacementAt(Post post, PlanningModel model) =>
        new(post.Day, model.Sessions[post.Session].Id, model.Rows.Surgeons[post.Surgeon].Id);
}
