using System.ComponentModel.DataAnnotations;

namespace Scsp.Records.Settings;

/// <summary>The <c>Fhir:Codes</c> section. A list is separated by commas, and a bare code matches in any system.</summary>
internal sealed record CodeSettings
{
    [Required]
    public string Theatre { get; init; } = $"{CodeSystems.Snomed}|225738002";

    [Required]
    public string Surgery { get; init; } = $"{CodeSystems.Snomed}|387713003";

    /// <summary>Participant types that mark the surgeon. We write the first.</summary>
    [Required]
    public string Surgeon { get; init; } = $"{CodeSystems.ParticipationType}|PPRF,PPRF,PRISURG";

    /// <summary>Codes of a role that is a doctor's or a dentist's. A role with no code is taken for one too.</summary>
    public string Doctor { get; init; } =
        "doctor,158965000,112247003,309343006,304292004,768839008,158967008,78703002,22731001,88189002,106289002";

    /// <summary>Specialties whose practitioners are never taken for a booking's surgeon.</summary>
    public string Anaesthetics { get; init; } = $"{CodeSystems.Snomed}|394577000";

    /// <summary>Participant types that mark the anaesthetist. We write the first.</summary>
    [Required]
    public string Anaesthetist { get; init; } = "http://terminology.hl7.org/CodeSystem/v3-ParticipationFunction|ANEST,ANEST";

    /// <summary>In an order's detail: local anaesthesia, for which no anaesthetist is booked.</summary>
    public string NoAnaesthetist { get; init; } = $"{CodeSystems.Snomed}|386761002";

    /// <summary>In an order's detail: admission to intensive care afterwards.</summary>
    public string IntensiveCare { get; init; } = $"{CodeSystems.Snomed}|305351004";

    /// <summary>Values of <c>Location.operationalStatus</c>.</summary>
    public string OutOfUse { get; init; } = "C,K";

    [Required]
    public string UrgencyExtension { get; init; } = CodeSystems.Definition("urgency-category");

    [Required]
    public string NoticeExtension { get; init; } = CodeSystems.Definition("notice");

    [Required]
    public string LastMealExtension { get; init; } = CodeSystems.Definition("last-meal");
}
