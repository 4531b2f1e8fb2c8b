using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Service.Admissions;

/// <summary>The place that a plan would offer one patient. Its members are stored by name.</summary>
internal sealed record DateOffer(string Session, Booking Booking);

/// <summary>A finished plan of the weeks ahead. Its members are stored by name.</summary>
internal sealed record WeekPlan(Moment MadeAt, PlanReport Report, IReadOnlyList<DateOffer> Offers)
{
    /// <summary>The EHR that it is about.</summary>
    public string Source { get; init; } = "";
}
