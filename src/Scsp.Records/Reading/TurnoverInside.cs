using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>
/// The part of a case's turnover that a hospital counts within the booked time, and that so needs no gap of its own.
/// </summary>
internal readonly record struct TurnoverInside(int Setup, int Cleanup)
{
    public int Minutes => Setup + Cleanup;

    public static TurnoverInside Of(Case usual, BookedTime booked) =>
        booked switch
        {
            BookedTime.WheelsIn => new(usual.Setup, 0),
            BookedTime.WithTurnover => new(usual.Setup, usual.Cleanup),
            _ => default,
        };

    public Case TakeFrom(Case @case) =>
        Minutes == 0 ? @case : @case with { Setup = @case.Setup - Setup, Cleanup = @case.Cleanup - Cleanup };

    /// <summary>A chart ends when the patient leaves, so the theatre still has to be cleaned after it.</summary>
    public Case AsCharted(Case @case) =>
        Cleanup == 0 ? @case : @case with { Duration = Math.Max(1, @case.Duration - Cleanup), Cleanup = @case.Cleanup + Cleanup };

    /// <summary>When a new booking may start. Nobody can be in a theatre the moment that they are booked.</summary>
    public Window LeavingTimeToSetUp(Moment now) => Setup == 0 ? Window.Always : Window.Always with { Start = now + Setup };
}
