using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>Where, with whom and when. The end follows from the case's duration, which is constraint (25).</summary>
/// <param name="Start">The start of anaesthesia.</param>
public sealed record Booking(CaseId Case, TheatreId Theatre, SurgeonId Surgeon, Moment Start);
