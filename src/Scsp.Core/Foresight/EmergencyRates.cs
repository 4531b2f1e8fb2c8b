using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Foresight;

/// <summary>The emergencies of one specialty at one site.</summary>
/// <param name="Surgeons">Those who might have operated on the latest.</param>
internal sealed record EmergencyKind(Specialty? Specialty, SiteId? Site, IReadOnlyList<SurgeonId> Surgeons, double Count);

/// <summary>How often emergencies have come, by hour and specialty. It holds counts, and nothing about any one patient.</summary>
internal sealed record EmergencyRates
{
    /// <summary>An emergency is immediate if it must start within so many minutes.</summary>
    public const int ImmediateMinutes = 60;

    private const int Hours = 24;
    private const int Day = Hours * 60;

    /// <summary>Once they span this long, all counts are halved, so that the recent weeks count most.</summary>
    private const int LongestMemory = 84 * Day;

    // Until the counts outweigh these, all hours are taken to be alike, and one emergency in eight to be immediate.
    private const double AssumedInEachHour = 20;
    private const double AssumedEmergencies = 8;

    public static EmergencyRates None { get; } = new();

    /// <summary>The minutes over which the counts were made.</summary>
    public double Minutes { get; init; }

    /// <summary>When the latest that was counted arrived.</summary>
    public Moment? Latest { get; init; }

    public IReadOnlyList<EmergencyKind> Kinds { get; init; } = [];

    /// <summary>By the hour that the hospital's clock showed.</summary>
    public IReadOnlyList<double> ByHour { get; init; } = new double[Hours];

    public double Immediate { get; init; }

    /// <summary>With what has arrived since the last update.</summary>
    public EmergencyRates After(Snapshot snapshot, Moment? lastUpdate)
    {
        // There is an update each day, so a longer gap is an outage, in which arrivals went unseen.
        var watched = Math.Clamp(snapshot.Now - lastUpdate ?? 0, 0, Day);
        var since = Moment.Max(Latest ?? Moment.DistantPast, snapshot.Now - Day);
        var arrivals = snapshot
            .Cases.Concat(snapshot.Surgeries.Select(surgery => surgery.Case))
            .Where(@case => @case.Kind == CaseKind.NonElective && since < @case.Listed && @case.Listed <= snapshot.Now)
            .OrderBy(@case => @case.Listed)
            .ThenBy(@case => @case.Id.Value, StringComparer.Ordinal);

        var rates = this with { Minutes = Minutes + watched };
        foreach (var arrival in arrivals)
        {
            rates = rates.With(arrival, snapshot.Hospital.Calendar.Local(arrival.Listed).Hour);
        }

        return rates.Minutes < LongestMemory ? rates : rates.Halved();
    }

    /// <summary>How many immediate emergencies of a kind to expect in each minute of some hour.</summary>
    public double ImmediatePerMinute(EmergencyKind kind, int hour)
    {
        var total = ByHour.Sum();
        var shareImmediate = (Immediate + 1) / (total + AssumedEmergencies);
        var againstMeanHour = (ByHour[hour] + AssumedInEachHour) / ((total / Hours) + AssumedInEachHour);
        return kind.Count / Math.Max(Day, Minutes) * shareImmediate * againstMeanHour;
    }

    private EmergencyRates With(Case arrival, int hour)
    {
        var known = Kinds.FirstOrDefault(kind => kind.Specialty == arrival.Specialty && kind.Site == arrival.Site);
        var counted = new EmergencyKind(arrival.Specialty, arrival.Site, arrival.Surgeons, (known?.Count ?? 0) + 1);
        return this with
        {
            Latest = arrival.Listed,
            Kinds = [.. Kinds.Where(kind => kind != known), counted],
            ByHour = [.. ByHour.Select((count, each) => each == hour ? count + 1 : count)],
            Immediate = Immediate + (arrival.Due - arrival.Listed <= ImmediateMinutes ? 1 : 0),
        };
    }

    // A kind that came once, long ago, is forgotten.
    private EmergencyRates Halved() =>
        this with
        {
            Minutes = Minutes / 2,
            Kinds = [.. Kinds.Where(kind => kind.Count >= 1).Select(kind => kind with { Count = kind.Count / 2 })],
            ByHour = [.. ByHour.Select(count => count / 2)],
            Immediate = Immediate / 2,
        };
}
