using System.CommandLine;
using Scsp.Core;

namespace Scsp.Benchmarks.Admissions;

internal static class BenchmarkArguments
{
    /// <exception cref="ScspException">A word is unknown, or a value is missing or wrong.</exception>
    public static ParseResult Parse(IBenchmark benchmark, string[] words, Argument[] arguments, params Option[] options)
    {
        Command command = new(benchmark.Name);
        Array.ForEach(arguments, command.Add);
        Array.ForEach(options, command.Add);
        var parsed = command.Parse(words);
        return parsed.Errors is [var error, ..]
            ? throw new ScspException($"{error.Message} Usage: {benchmark.Name} {benchmark.Description}")
            : parsed;
    }
}
