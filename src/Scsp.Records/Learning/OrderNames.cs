using Scsp.Core.Durations;

namespace Scsp.Records.Learning;

/// <summary>Digests of what an order calls its procedure and specialty. The text itself is never kept.</summary>
internal readonly record struct OrderNames(Wording Procedure, Wording ProcedureCodes, Wording Specialty);
