using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Scsp.Service.Monitoring;

/// <summary>
/// Our metrics and spans. Their tags come from fixed lists, never from the EHR, so no patient detail can reach them.
/// </summary>
internal static class Telemetry
{
    public const string Name = "Scsp";

    public static ActivitySource Source { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Histogram<double> Cycles { get; } =
        Meter.CreateHistogram(
            "scsp.cycle.duration",
            "s",
            "Cycles, by trigger and outcome",
            tags: null,
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30] }
        );

    public static Counter<long> Disruptions { get; } =
        Meter.CreateCounter<long>("scsp.disruptions", "{disruption}", "Disruptions reacted to, by kind");

    public static Counter<long> Changes { get; } =
        Meter.CreateCounter<long>("scsp.booking.changes", "{booking}", "Bookings changed, or advised to change");

    public static Counter<long> Writes { get; } =
        Meter.CreateCounter<long>("scsp.ehr.writes", "{resource}", "Resources that the EHR took");

    public static Counter<long> Replans { get; } =
        Meter.CreateCounter<long>("scsp.replans", "{revision}", "Revisions that were interrupted and planned again");

    public static Counter<long> Missed { get; } =
        Meter.CreateCounter<long>(
            "scsp.reconciliation.missed",
            "{resource}",
            "Changes that a reconciliation found and no poll had"
        );

    public static Gauge<int> ReconciliationFailing { get; } =
        Meter.CreateGauge<int>("scsp.reconciliation.failing", "1", "Whether the last reconciliation failed");

    public static Gauge<int> Flags { get; } = Meter.CreateGauge<int>("scsp.flags", "{case}", "Cases that need a person, by kind");

    public static Gauge<int> SetAside { get; } =
        Meter.CreateGauge<int>("scsp.set_aside", "{resource}", "Resources that cannot be used");

    public static Gauge<int> BrakeOn { get; } =
        Meter.CreateGauge<int>("scsp.brake.on", "1", "Whether the brake holds a revision");

    public static T Trace<T>(string step, Func<T> work)
    {
        using var activity = Source.StartActivity(step);
        return work();
    }
}
