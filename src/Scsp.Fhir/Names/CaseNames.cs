namespace Scsp.Fhir.Names;

/// <summary>
/// Who and what a case is, in the EHR's words. Whatever the EHR does not give is null. None of it is ever stored.
/// </summary>
internal sealed record CaseNames(string? Patient, string? Procedure)
{
    public static CaseNames None { get; } = new(null, null);

    public string? Specialty { get; init; }

    /// <summary>Where the patient has been admitted.</summary>
    public string? Ward { get; init; }

    /// <summary>As FHIR writes a date, which may lack its day or month.</summary>
    public string? Born { get; init; }

    public string? HospitalNumber { get; init; }

    public string? Phone { get; init; }
}
