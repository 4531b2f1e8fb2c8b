using System.Text.Json;
using Scsp.Admissions.Model;
using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Benchmarks.Admissions;

/// <summary>
/// The theatre part of an instance of the Integrated Healthcare Timetabling Competition 2024. Its rooms become one pool of
/// beds and its nurses are left out, so this is not the competition's problem.
/// </summary>
internal static class IhtcInstance
{
    private static readonly ResourceId Beds = new("beds");

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectRequiredConstructorParameters = true,
        RespectNullableAnnotations = true,
    };

    /// <exception cref="ScspException">The file is not such an instance.</exception>
    public static AdmissionProblem Read(string path)
    {
        try
        {
            return Translate(JsonSerializer.Deserialize<Instance>(File.ReadAllText(path), Format) ?? throw new JsonException());
        }
        catch (Exception fault) when (fault is JsonException or IOException)
        {
            throw new ScspException($"{path} cannot be read as an IHTC 2024 instance: {fault.Message}");
        }
    }

    public static void Write(AdmissionProblem problem, AdmissionPlan plan, string path)
    {
        var theatres = problem.Sessions.ToDictionary(session => session.Id, session => session.Theatre);
        var patients =
            from outcome in plan.Patients
            let place = outcome.Placement
            where place is not null
            select new { Id = outcome.Patient.Id.Value, AdmissionDay = place.Day, OperatingTheater = theatres[place.Session!] };
        File.WriteAllText(path, JsonSerializer.Serialize(new { Patients = patients }, Format));
    }

    /// <summary>The cost of a plan by the four aims that such an instance has.</summary>
    public static double CostOf(AdmissionProblem problem, AdmissionPlan plan)
    {
        var dated = plan.Patients.Where(outcome => outcome.Placement is not null).ToList();
        var places = dated.Select(outcome => outcome.Placement!).Distinct().ToList();
        var transfers = places.Count - places.DistinctBy(place => (place.Surgeon, place.Day)).Count();
        return (problem.Aims.SessionUsed * places.DistinctBy(place => place.Session).Count())
            + (problem.Aims.Transfer * transfers)
            + (problem.Aims.DelayDay * dated.Sum(outcome => outcome.Placement!.Day - outcome.Patient.ReadyDay))
            + (problem.Aims.LeftWaiting * (plan.Patients.Count - dated.Count));
    }

    public static int MandatoryLeftOut(AdmissionPlan plan) =>
        plan.Patients.Count(outcome => outcome is { Patient.MustBeAdmitted: true, Placement: null });

    private static AdmissionProblem Translate(Instance instance)
    {
        var days = Enumerable.Range(0, instance.Days).ToList();
        var beds = new DailyLimit(Beds, "bed", days.ConvertAll(_ => instance.Rooms.Sum(room => room.Capacity)))
        {
            Taken = days.ConvertAll(day => instance.Occupants.Count(occupant => day < occupant.LengthOfStay)),
        };
        return new AdmissionProblem
        {
            Today = new DateOnly(2024, 1, 1),
            Days = instance.Days,
            Sessions = [.. instance.OperatingTheaters.SelectMany(SessionsOf)],
            Patients = [.. instance.Patients.Select(Translate)],
            Surgeons = [.. instance.Surgeons.Select(Translate)],
            Limits = [beds],
            Aims = new AdmissionAims
            {
                DelayDay = instance.Weights.PatientDelay,
                LeftWaiting = instance.Weights.UnscheduledOptional,
                SessionUsed = instance.Weights.OpenOperatingTheater,
                Transfer = instance.Weights.SurgeonTransfer,
                OverdueDay = 0,
                Turn = 0,
                HourLeft = 0,
            },
        };
    }

    private static IEnumerable<BookableSession> SessionsOf(Theater theatre) =>
        from day in theatre.Availability.Index()
        where day.Item > 0
        let opening = new Moment(day.Index * 1440)
        select new BookableSession($"{theatre.Id}/{day.Index}", theatre.Id, day.Index, new Window(opening, opening + day.Item));

    private static SurgeonTime Translate(Surgeon surgeon) =>
        new(new SurgeonId(surgeon.Id), surgeon.Id, surgeon.MaxSurgeryTime) { Alternates = true };

    private static ListedPatient Translate(Patient patient) =>
        new()
        {
            Id = new CaseId(patient.Id),
            Surgeons = [new SurgeonId(patient.SurgeonId)],
            Duration = patient.SurgeryDuration,
            ReadyDay = patient.SurgeryReleaseDay,
            LastDay = patient.SurgeryDueDay,
            MustBeAdmitted = patient.Mandatory,
            Demands = [new Demand(Beds, Amount: 1, patient.LengthOfStay)],
        };

    private sealed record Instance(
        int Days,
        Costs Weights,
        Patient[] Patients,
        Occupant[] Occupants,
        Surgeon[] Surgeons,
        Theater[] OperatingTheaters,
        Room[] Rooms
    );

    private sealed record Costs(int OpenOperatingTheater, int SurgeonTransfer, int PatientDelay, int UnscheduledOptional);

    private sealed record Patient(
        string Id,
        bool Mandatory,
        int LengthOfStay,
        int SurgeryReleaseDay,
        int SurgeryDuration,
        string SurgeonId,
        int? SurgeryDueDay = null
    );

    private sealed record Occupant(int LengthOfStay);

    private sealed record Surgeon(string Id, int[] MaxSurgeryTime);

    private sealed record Theater(string Id, int[] Availability);

    private sealed record Room(int Capacity);
}
