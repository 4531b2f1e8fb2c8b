using System.Text.Json.Nodes;
using static Scsp.Testing.FhirClient;
using static Scsp.Testing.TestHospital;

namespace Scsp.Testing;

/// <summary>Synthetic records of a hospital's clinics and laboratory, none of which has to do with surgery.</summary>
public static class OtherDepartments
{
    /// <summary>In the id of each such record.</summary>
    public const string Mark = "other-";

    /// <summary>In the id of each such patient.</summary>
    public const string PatientMark = "outpatient-";

    /// <summary>Four records for each visit, and three for each of a tenth as many clinicians.</summary>
    public static IEnumerable<JsonObject> Records(TestHospital hospital, int visits)
    {
        var staff = Math.Max(1, visits / 10);
        var (start, end) = (hospital.At("09:00"), hospital.At("10:00"));
        return
        [
            .. Many("Location", 1, _ => new { status = "active" }),
            .. Many("Practitioner", staff, _ => new { active = true }),
            .. Many("PractitionerRole", staff, k => new { practitioner = Ref(Clinician(k)) }),
            .. Many("Schedule", staff, k => new { actor = new[] { Ref(Clinician(k)) }, planningHorizon = new { start, end } }),
            .. Many("Slot", visits, k => new { schedule = Ref($"Schedule/{Mark}{k % staff}"), status = "free", start, end }),
            .. Many("Appointment", visits, k => new { status = "booked", start, end, participant = Parties(k) }),
            .. Many("Encounter", visits, k => Merge(Json(Visit(k)), new { period = new { start } })),
            .. Many("ServiceRequest", visits, k => Merge(Json(BloodTest(k)), new { category = new[] { Concept("108252007") } })),
        ];

        string Clinician(int k) => $"Practitioner/{Mark}{k % staff}";

        object[] Parties(int k) => [Party(Patient(k)), Party(Clinician(k)), Party($"Location/{Mark}0")];
    }

    private static string Patient(int k) => $"Patient/{PatientMark}{k}";

    private static object BloodTest(int k) => new { status = "active", intent = "order", subject = Ref(Patient(k)) };

    private static object Visit(int k) =>
        new
        {
            status = "in-progress",
            @class = new { code = "AMB" },
            subject = Ref(Patient(k)),
            location = new[] { new { location = Ref($"Location/{Mark}0") } },
        };

    private static IEnumerable<JsonObject> Many(string resourceType, int count, Func<int, object> fields) =>
        Enumerable.Range(0, count).Select(k => Merge(Json(new { resourceType, id = $"{Mark}{k}" }), fields(k)));
}
