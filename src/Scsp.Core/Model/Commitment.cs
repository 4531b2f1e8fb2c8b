using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>Time that a theatre, surgeon, patient or resource owes to something that we do not plan, such as a clinic.</summary>
/// <param name="Resource">It takes one place of this: an anaesthetist, or one bed.</param>
internal sealed record Commitment(
    Window Time,
    TheatreId? Theatre = null,
    SurgeonId? Surgeon = null,
    PatientId? Patient = null,
    ResourceId? Resource = null
);
