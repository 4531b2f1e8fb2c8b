using System.Globalization;
using Scsp.Core.Model;

namespace Scsp.Sandbox;

/// <summary>
/// Words for a scenario that has only ids. Specialties and procedures have real names, which say nothing of the lengths that
/// the scenario gives them. Patients have names that nobody could take for real.
/// </summary>
internal static class Vocabulary
{
    private static readonly string[] Letters =
        ("Alfa Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliett Kilo Lima Mike November Oscar Papa Quebec Romeo Sierra "
            + "Tango Uniform Victor Whiskey Xray Yankee Zulu").Split(' ');

    /// <summary>In the order of the generator's ids, S01 to S27. The last procedure of each is its emergency.</summary>
    private static readonly (string Name, string[] Procedures)[] Specialties =
    [
        ("General surgery", ["Inguinal hernia repair", "Cholecystectomy", "Umbilical hernia repair", "Appendicectomy"]),
        ("Orthopaedics", ["Hip replacement", "Knee replacement", "Knee arthroscopy", "Hip fracture fixation"]),
        ("Urology", ["Ureteroscopy", "Prostate resection", "Bladder tumour resection", "Ureteric stent"]),
        ("Gynaecology", ["Hysterectomy", "Hysteroscopy", "Ovarian cystectomy", "Salpingectomy"]),
        ("Ear, nose and throat", ["Tonsillectomy", "Septoplasty", "Tympanoplasty", "Arrest of nosebleed"]),
        ("Plastic surgery", ["Skin graft", "Scar revision", "Wound debridement"]),
        ("Ophthalmology", ["Cataract extraction", "Trabeculectomy", "Globe repair"]),
        ("Vascular surgery", ["Carotid endarterectomy", "Femoral bypass", "Embolectomy"]),
        ("Colorectal surgery", ["Hemicolectomy", "Ileostomy closure", "Hartmann's procedure"]),
        ("Neurosurgery", ["Tumour craniotomy", "Shunt insertion", "Burr-hole drainage"]),
        ("Maxillofacial surgery", ["Wisdom tooth removal", "Jaw osteotomy", "Mandible fixation"]),
        ("Breast surgery", ["Wide local excision", "Mastectomy", "Breast abscess drainage"]),
        ("Upper GI surgery", ["Fundoplication", "Gastrectomy", "Perforated ulcer repair"]),
        ("Hand surgery", ["Carpal tunnel release", "Fasciectomy", "Tendon repair"]),
        ("Spinal surgery", ["Discectomy", "Lumbar fusion", "Spinal decompression"]),
        ("Thoracic surgery", ["Lobectomy", "Pleurodesis", "Decortication"]),
        ("Cardiac surgery", ["Coronary bypass", "Aortic valve replacement", "Pericardial window"]),
        ("Hepatobiliary surgery", ["Liver resection", "Bile duct exploration"]),
        ("Endocrine surgery", ["Thyroidectomy", "Neck exploration"]),
        ("Foot and ankle surgery", ["Bunion correction", "Ankle fixation"]),
        ("Transplant surgery", ["Donor nephrectomy", "Kidney transplant"]),
        ("Bariatric surgery", ["Sleeve gastrectomy", "Gastric band removal"]),
        ("Burns surgery", ["Contracture release", "Burn excision"]),
        ("Head and neck surgery", ["Parotidectomy", "Tracheostomy"]),
        ("Vitreoretinal surgery", ["Vitrectomy", "Retinal detachment repair"]),
        ("Oral surgery", ["Dental clearance", "Dental abscess drainage"]),
        ("Shoulder surgery", ["Rotator cuff repair", "Humerus fixation"]),
    ];

    /// <summary>A specialty that the scenario has named itself keeps that name.</summary>
    public static string NameOf(Specialty specialty) => Find(specialty)?.Name ?? specialty.Value;

    public static string ProcedureOf(Case @case) =>
        Find(@case.Specialty)?.Procedures switch
        {
            null => $"Synthetic {@case.Specialty} procedure",
            var all when @case.Kind == CaseKind.NonElective => all[^1],
            var all => all[NumberIn(@case.Id.Value) % (all.Length - 1)],
        };

    /// <summary>"Kilo Test-231".</summary>
    public static string NameOf(PatientId patient) =>
        $"{Letters[NumberIn(patient.Value) % Letters.Length]} Test-{NumberIn(patient.Value)}";

    /// <summary>The last few digits of an id; zero if it has none.</summary>
    public static int NumberIn(string id) =>
        int.Parse(['0', .. id.Where(char.IsAsciiDigit).TakeLast(6)], CultureInfo.InvariantCulture);

    private static (string Name, string[] Procedures)? Find(Specialty? specialty) =>
        specialty?.Value is ['S', >= '0' and <= '9', >= '0' and <= '9'] id && NumberIn(id) is var rank and >= 1 and <= 27
            ? Specialties[rank - 1]
            : null;
}
