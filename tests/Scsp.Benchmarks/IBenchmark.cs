namespace Scsp.Benchmarks;

/// <summary>A measurement that prints its figures. Each one in this assembly can be run by name.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    Task RunAsync(string[] arguments);
}
