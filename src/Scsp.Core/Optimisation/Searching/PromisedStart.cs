namespace Scsp.Core.Optimisation.Searching;

/// <summary>What has been published of one case, and what changing it again would mean. Times are minutes since 1970.</summary>
/// <param name="Start">The published start.</param>
/// <param name="First">The start that the patient was first given.</param>
/// <param name="Edits">How often the booking has been changed.</param>
/// <param name="Direction">1 if it was last put back, -1 if it was last brought forward, and otherwise 0.</param>
internal readonly record struct PromisedStart(int Start, int First, int Edits, int Direction);
