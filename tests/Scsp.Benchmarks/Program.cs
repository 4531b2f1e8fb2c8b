using System.Reflection;
using Scsp.Benchmarks;

var benchmarks = Assembly
    .GetExecutingAssembly()
    .GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("usage: dotnet run -c Release --project tests/Scsp.Benchmarks -- NAME [ARGUMENTS]");
    benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}"));
    return 2;
}

try
{
    await chosen.RunAsync(args[1..]);
    return 0;
}
catch (Exception failure)
{
    // Caught so that what a benchmark started is stopped on the way out.
    Console.Error.WriteLine(failure);
    return 1;
}
