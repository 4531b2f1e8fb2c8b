using System.Runtime.ExceptionServices;

namespace Scsp.Simulation.Playing;

internal static class Batch
{
    /// <summary>Works on all cores. Results come in the order of the items, and a failure is thrown as itself.</summary>
    public static TResult[] Run<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        try
        {
            var oneForEachCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, items.Count, oneForEachCore, index => results[index] = work(items[index]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
