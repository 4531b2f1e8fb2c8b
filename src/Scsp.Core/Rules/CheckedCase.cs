using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>A case's time on the table, booked or begun.</summary>
internal sealed record CheckedCase(Case Case, TheatreId Theatre, Window Operating);
