using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Admissions.Tests;

/// <summary>Builds small problems. Day 0 is Monday 1 March 2027, and the surgeons Ash and Birch can work all day.</summary>
internal static class Weeks
{
    public const int Days = 42;

    public static readonly SurgeonId Ash = new("Ash");
    public static readonly SurgeonId Birch = new("Birch");
    public static readonly Specialty Eyes = new("eyes");
    public static readonly Specialty Bones = new("bones");
    public static readonly ResourceId Beds = new("beds");

    /// <summary>Ash's, from 08:00.</summary>
    public static BookableSession Session(string id, int day, int minutes = 240)
    {
        var start = new Moment((day * 1440) + 480);
        return new(id, id, day, new Window(start, start + minutes)) { Surgeons = [Ash] };
    }

    /// <summary>Ash's, with a certain duration and no turnover.</summary>
    public static ListedPatient Patient(string id, int minutes = 240) =>
        new()
        {
            Id = new(id),
            Specialty = Eyes,
            Surgeons = [Ash],
            Duration = minutes,
            ListedDay = -50,
        };

    public static SurgeonTime Working(SurgeonId id, int minutes = 600) => new(id, id.Value, Daily(minutes));

    public static int[] Daily(int amount) => [.. Enumerable.Repeat(amount, Days)];

    public static AdmissionProblem Problem(BookableSession[] sessions, params ListedPatient[] patients) =>
        new()
        {
            Today = new(2027, 3, 1),
            Days = Days,
            Sessions = sessions,
            Patients = patients,
            Surgeons = [Working(Ash), Working(Birch)],
        };

    public static AdmissionPlan Plan(this AdmissionProblem problem) => problem.Plan(new SearchBudget { MovesPerPatient = 1000 });

    public static AdmissionPlan Plan(this AdmissionProblem problem, SearchBudget budget) =>
        AdmissionPlanner.Plan(problem, budget, TestContext.Current.CancellationToken);

    public static PatientOutcome Of(this AdmissionPlan plan, string id) =>
        plan.Patients.Single(each => each.Patient.Id.Value == id);

    /// <summary>"a mon, b -" if a is in the session "mon" and b has no date.</summary>
    public static string Places(this AdmissionPlan plan) =>
        string.Join(", ", plan.Patients.Select(each => $"{each.Patient.Id} {each.Placement?.Session ?? "-"}"));
}
