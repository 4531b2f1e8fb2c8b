using Scsp.Admissions.Model;

namespace Scsp.Service.Admissions;

/// <summary>Puts a hospital's record to the planner of the weeks ahead.</summary>
internal static class AdmissionProblemBuilder
{
    public static AdmissionProblem Build(RecordAhead ahead, PlanningSettings settings)
    {
        var sessions = new SessionsAhead(ahead);
        var staff = new StaffAhead(ahead, sessions.All);
        var limits = new LimitsAhead(ahead, sessions.All);
        var wards = new WardsAhead(ahead, settings);
        var patients = new PatientsAhead(ahead, sessions);
        var problem = new AdmissionProblem
        {
            Today = ahead.Days.Today,
            Days = ahead.Days.Count,
            Sessions =
            [
                .. sessions.All.Select(each => each with { Absent = staff.AbsentFrom(each), Lacks = limits.LackingIn(each) }),
            ],
            Patients =
            [
                .. ahead.Cases.Select(each => patients.Describe(each, [.. limits.Of(each.Case), .. wards.Of(each.Case)])),
            ],
            Surgeons = staff.All,
            EmergencyMinutes = settings.EmergencyMinutes > 0 ? [.. ahead.Days.All.Select(_ => settings.EmergencyMinutes)] : [],
            OverrunChance = settings.OverrunChance,
            NoticeDays = settings.NoticeDays,
            Aims = settings.Weights,
        };
        return problem with { Limits = [.. limits.All, .. wards.For(problem), .. patients.OneOperationADay] };
    }
}
