using Scsp.Admissions.Checking;
using Scsp.Admissions.Model;
using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Service.Admissions;

/// <summary>Holds a plan's offers, one after another, to the record as it now stands, by both checkers.</summary>
internal sealed class OfferReview
{
    private readonly AdmissionProblem _problem;
    private readonly OfferTimes _times;
    private readonly Dictionary<CaseId, PatientOutcome> _outcomes;

    public OfferReview(RecordAhead ahead, PlanningSettings settings)
    {
        _problem = AdmissionProblemBuilder.Build(ahead, settings);
        _times = new OfferTimes(ahead);
        _outcomes = _problem.Patients.ToDictionary(patient => patient.Id, AsItStands);
    }

    /// <returns>The booking to write, which may be at another time of the session; or else why there is none.</returns>
    public (Booking? Booking, string? Objection) Admit(DateOffer offer)
    {
        var (id, _, surgeon, start) = offer.Booking;
        if (_outcomes.GetValueOrDefault(id) is not { Verdict: Verdict.Waiting, Patient: var patient })
        {
            return (null, "the patient no longer waits for a date");
        }

        if (_problem.Sessions.FirstOrDefault(each => each.Id == offer.Session) is not { } session)
        {
            return (null, "the session is no longer as it was");
        }

        var offered = PatientOutcome.Of(patient, Verdict.Offered, new(session.Day, session.Id, surgeon), _problem);
        var outcomes = _outcomes.Values.Select(each => each.Patient.Id == id ? offered : each).ToList();
        if (AdmissionChecker.Check(_problem, outcomes) is [var broken, ..])
        {
            return (null, patient.Hold ?? InWords(broken));
        }

        if (_times.Find(id, session, surgeon, start) is not { } booking)
        {
            return (null, "the theatre, the surgeon and the patient are no longer free together");
        }

        if (_times.Objection(booking) is { } violation)
        {
            return (null, Bottlenecks.InSentence(violation.Reason));
        }

        _times.Take(booking);
        _outcomes[id] = offered;
        return (booking, null);
    }

    private static string InWords(BrokenRule broken) =>
        broken.Rule switch
        {
            "NoticeGiven" => "it is now too soon to give the patient notice",
            "PatientReady" or "PatientAvailable" => "the patient is not available that day",
            "TeamPresent" or "PeopleHaveTime" or "OneListAtATime" => "the surgeon is no longer free",
            "ListsFit" => "the list has filled up",
            "NothingLacking" => "an anaesthetist, a device or a bed that the case needs is no longer there",
            "LimitsHold" => "too little is left of the beds, staff or equipment, or the patient has other surgery that day",
            _ => "the session no longer suits the case",
        };

    private PatientOutcome AsItStands(ListedPatient patient) =>
        patient.Promise is { Obstacle: null } promise
            ? PatientOutcome.Of(patient, Verdict.Promised, new(promise.Day, promise.Session, promise.Surgeon), _problem)
            : PatientOutcome.Of(patient, Verdict.Waiting, null, _problem);
}
