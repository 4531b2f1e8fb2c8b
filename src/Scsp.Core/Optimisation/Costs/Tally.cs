using System.Runtime.CompilerServices;

namespace Scsp.Core.Optimisation.Costs;

/// <summary>Takes the amounts of a cost. One pricing routine thus serves both the search and the explanation.</summary>
internal interface ITally
{
    void Add(CostTerm term, double amount);
}

/// <summary>Keeps only the weighted sum.</summary>
internal struct Sum(Weights weights) : ITally
{
    /// <summary>The search adds and takes away whole thousandths, so that its running total never drifts.</summary>
    public const int Scale = 1000;

    private double _total;

    public readonly long Thousandths => (long)Math.Round(_total * Scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(CostTerm term, double amount) => _total += weights[term] * amount;
}

/// <summary>Keeps each term apart.</summary>
internal readonly struct Itemised(Weights weights) : ITally
{
    private readonly double[] _amounts = new double[Weights.Terms.Length];

    public void Add(CostTerm term, double amount) => _amounts[(int)term] += amount;

    public CostBreakdown ToBreakdown()
    {
        var items = new CostItem[_amounts.Length];
        foreach (var term in Weights.Terms)
        {
            var amount = _amounts[(int)term];
            items[(int)term] = new(term, Math.Round(amount, 3), Math.Round(amount * weights[term], 3));
        }

        return new(items);
    }
}
