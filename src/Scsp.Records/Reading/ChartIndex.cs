using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>Finds the case that each Encounter and Procedure is about, by its links or else by its patient.</summary>
internal sealed class ChartIndex
{
    /// <summary>How far from its booked start a patient's time in a theatre is still taken for that booking.</summary>
    private const int SameVisitMinutes = 12 * 60;

    /// <summary>The same, ahead of the booking, for an Encounter that may have begun with the patient's admission.</summary>
    private const int LooseLeadMinutes = 120;

    private readonly ILookup<ResourceKey, ProgressFact> _byOrder;
    private readonly ILookup<ResourceKey, (ResourceKey Key, Moment Until)> _unexplained;

    public ChartIndex(ResolvedRecord record, IReadOnlyList<(OrderFact Order, TheatreBooking Booking)> bookings)
    {
        var facts = record.Facts;
        var cases = bookings.ToDictionary(entry => entry.Booking.Appointment.Key, entry => entry.Order.Key);
        var byPatient = bookings.Where(entry => entry.Booking.Appointment.HoldsTime).ToLookup(entry => entry.Order.Patient);
        List<(ResourceKey Order, ProgressFact Chart)> filed = [];
        List<(ResourceKey Patient, ResourceKey Key, Moment Until)> unexplained = [];
        foreach (var chart in facts.All<ProgressFact>().Where(chart => !chart.IsEncounter || IsInTheatre(chart, facts)))
        {
            var linked = facts
                .OrdersOf(chart)
                .Where(order => facts.Find<OrderFact>(order) is not null)
                .Union(chart.Appointments.Where(cases.ContainsKey).Select(booking => cases[booking]))
                .ToList();
            filed.AddRange(linked.Select(order => (order, chart)));
            if (linked.Count > 0 || chart is not { Patient: { } patient, Start: { } start })
            {
                continue;
            }

            var sameVisit = byPatient[patient].Where(entry => IsSameVisit(chart, entry.Booking));
            if (sameVisit.OrderBy(entry => Math.Abs(entry.Booking.Start - start)).ToList() is [var nearest, ..])
            {
                filed.Add((nearest.Order.Key, chart));
            }
            else
            {
                unexplained.Add((patient, chart.Key, chart.End ?? (chart.IsOver ? start : start + SameVisitMinutes)));
            }
        }

        foreach (var (order, booking) in byPatient.SelectMany(same => same).Where(entry => entry.Order.IsStandIn))
        {
            unexplained.Add((order.Patient, order.Key, record.TimeOf(booking.Appointment).End));
        }

        _byOrder = filed.ToLookup(entry => entry.Order, entry => entry.Chart);
        _unexplained = unexplained.ToLookup(entry => entry.Patient, entry => (entry.Key, entry.Until));
    }

    public IEnumerable<ProgressFact> Of(OrderFact order) => _byOrder[order.Key];

    /// <summary>
    /// A booking or Encounter of a patient in a theatre, which no order explains and was not over by some moment.
    /// </summary>
    public ResourceKey? UnexplainedSince(ResourceKey patient, Moment moment) =>
        _unexplained[patient]
            .Where(visit => visit.Until > moment)
            .OrderBy(visit => visit.Until)
            .Select(visit => (ResourceKey?)visit.Key)
            .FirstOrDefault();

    // A place that cannot be resolved is still somewhere, and the chart's links say what happened there.
    private static bool IsInTheatre(ProgressFact chart, FactSet facts) =>
        facts.TheatreOf(chart) is not null
        || (chart.Location is { IsAlias: true } && chart.Appointments.Any(IsTheatreBooking(facts)));

    private static Func<ResourceKey, bool> IsTheatreBooking(FactSet facts) =>
        key => facts.LastKnown(key) is AppointmentFact booking && facts.TheatreIn(booking) is not null;

    private static bool IsSameVisit(ProgressFact chart, TheatreBooking booking) =>
        (chart.Start - booking.Start) is { } late
        && late <= SameVisitMinutes
        && -late <= (chart.HasLooseStart ? LooseLeadMinutes : SameVisitMinutes);
}
