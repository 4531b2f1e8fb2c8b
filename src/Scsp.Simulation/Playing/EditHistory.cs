using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

/// <summary>How steady one treated case's booking was.</summary>
/// <param name="Bookings">Those that were published for it, in order.</param>
internal sealed record EditHistory(ScenarioCase Case, IReadOnlyList<TraceBooking> Bookings, TraceSurgery Done)
{
    private const int SmallMinutes = 10;

    public int Edits => Steps.Count;

    public int SmallEdits =>
        Steps.Count(step =>
            Math.Abs(step.To.Start - step.From.Start) < SmallMinutes
            && step.To.Room == step.From.Room
            && step.To.Surgeon == step.From.Surgeon
        );

    public int Reversals
    {
        get
        {
            var directions = Steps.ConvertAll(step => Math.Sign(step.To.Start - step.From.Start));
            return directions.Zip(directions.Skip(1), (one, next) => one * next).Count(product => product < 0);
        }
    }

    public int MinutesLate => Published is [.., var last] ? Done.Start - last.Start : 0;

    // A trace leaves out a time that people gave in the scenario itself.
    private IReadOnlyList<TraceBooking> Published =>
        Case.Booking is { Start: { } start } given ? [new(Case.Id, given.Room, given.Surgeon, start), .. Bookings] : Bookings;

    private List<(TraceBooking From, TraceBooking To)> Steps => [.. Published.Zip(Published.Skip(1))];
}
