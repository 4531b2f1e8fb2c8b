using System.Text.Json;
using Scsp.Core.Model;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

/// <summary>What was published and what was done, in a scenario's own ids and minutes: the <c>scsp-trace/1</c> format.</summary>
internal sealed record Trace(IReadOnlyList<TraceUpdate> Updates, IReadOnlyList<TraceSurgery> Surgeries)
{
    public string ToJson() =>
        JsonSerializer.Serialize(
            new
            {
                Format = "scsp-trace/1",
                Updates,
                Surgeries,
            },
            JsonFile.Output
        );
}

/// <param name="Milliseconds">How long the engine took. Nothing else in a trace differs from run to run.</param>
/// <param name="Bookings">Those that are new or changed.</param>
internal sealed record TraceUpdate(int At, double Milliseconds, IReadOnlyList<TraceBooking> Bookings);

internal sealed record TraceBooking(string Case, string Room, string Surgeon, int Start)
{
    /// <summary>Its anaesthetist and devices; null if it has none.</summary>
    public IReadOnlyList<string>? Resources { get; init; }

    public static TraceBooking Of(Booking booking, Staging staging) =>
        new(booking.Case.Value, booking.Theatre.Value, booking.Surgeon.Value, staging.MinuteOf(booking.Start))
        {
            Resources = Ids(booking.Resources),
        };

    internal static string[]? Ids(IReadOnlyList<ResourceId> resources) =>
        resources.Count == 0 ? null : [.. resources.Select(id => id.Value)];
}

internal sealed record TraceSurgery(string Case, string Room, string Surgeon, int Start, int End)
{
    /// <inheritdoc cref="TraceBooking.Resources"/>
    public IReadOnlyList<string>? Resources { get; init; }

    /// <summary>
    /// When a patient who had to wait for a bed left the room, and clean-up began; null if that was at the end.
    /// </summary>
    public int? Left { get; init; }

    internal static TraceSurgery Of(Surgery ended, Staging staging) =>
        new(
            ended.Case.Id.Value,
            ended.Theatre.Value,
            ended.Surgeon!.Value.Value,
            staging.MinuteOf(ended.Start),
            staging.MinuteOf(ended.End!.Value)
        )
        {
            Resources = TraceBooking.Ids(ended.Resources),
        };
}
