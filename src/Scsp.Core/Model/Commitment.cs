using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>Time that a theatre, surgeon or patient owes to something that we do not plan, such as a clinic.</summary>
public sealed record Commitment(Window Time, TheatreId? Theatre = null, SurgeonId? Surgeon = null, PatientId? Patient = null);
