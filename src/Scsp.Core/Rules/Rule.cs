using Scsp.Core.Model;

namespace Scsp.Core.Rules;

internal abstract class Rule
{
    public abstract void Check(Review review);

    protected void Report(Review review, CaseId id, string reason) => review.Violations.Add(new(GetType().Name, id, reason));
}

/// <summary>A rule that each booking keeps or breaks on its own.</summary>
internal abstract class BookingRule : Rule
{
    public sealed override void Check(Review review)
    {
        foreach (var entry in review.Entries)
        {
            if (Fault(entry, review.Snapshot) is { } reason)
            {
                Report(review, entry.Case.Id, reason);
            }
        }
    }

    /// <summary>Why the booking breaks the rule, or null.</summary>
    protected abstract string? Fault(Entry entry, Snapshot snapshot);
}
