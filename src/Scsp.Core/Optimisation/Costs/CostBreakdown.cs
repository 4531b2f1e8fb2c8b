namespace Scsp.Core.Optimisation.Costs;

/// <param name="Amount">In the term's own unit: cases or minutes.</param>
/// <param name="Cost">The amount times its weight. By default a minute of overtime costs 1.</param>
internal sealed record CostItem(CostTerm Term, double Amount, double Cost);

/// <summary>The cost of a plan, term by term. Lower is better. Surgery that has begun is no part of it.</summary>
/// <param name="Items">One for each <see cref="CostTerm"/>, in order.</param>
internal sealed record CostBreakdown(IReadOnlyList<CostItem> Items)
{
    public double Total => Items.Sum(item => item.Cost);

    public CostItem Of(CostTerm term) => Items.FirstOrDefault(item => item.Term == term) ?? new(term, 0, 0);
}

/// <param name="Before">Of the simple repair: the published plan, with only what cannot stand moved.</param>
/// <param name="After">Of the plan that was chosen.</param>
internal sealed record CostComparison(CostBreakdown Before, CostBreakdown After);
