namespace Scsp.Simulation.Reports;

/// <summary>A linear scale between round numbers that take in all of some values.</summary>
internal sealed class Axis
{
    private static readonly int[] RoundSteps = [1, 2, 5, 10];

    private readonly (double Low, double High, double Step) _values;
    private readonly (double From, double To) _pixels;

    public Axis(string title, IReadOnlyCollection<double> values, double fromPixel, double toPixel)
    {
        var least = values.Min();
        var most = values.Max();
        var rough = (most - least > 1e-3 ? most - least : 1) / 7;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(0.01, power * RoundSteps.First(multiple => multiple * power >= rough));
        _values = (Math.Max(0, Math.Floor((least / step) - 0.1) * step), Math.Ceiling((most / step) + 0.1) * step, step);
        Title = title;
        _pixels = (fromPixel, toPixel);
    }

    public string Title { get; }

    public IEnumerable<double> Ticks =>
        Enumerable
            .Range(0, (int)Math.Round((_values.High - _values.Low) / _values.Step) + 1)
            .Select(tick => _values.Low + (tick * _values.Step));

    public double this[double value] =>
        _pixels.From
        + ((Math.Max(value, _values.Low) - _values.Low) / (_values.High - _values.Low) * (_pixels.To - _pixels.From));
}
