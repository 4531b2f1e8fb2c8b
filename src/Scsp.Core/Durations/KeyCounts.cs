namespace Scsp.Core.Durations;

/// <summary>How many past cases have had each key, fold by fold.</summary>
internal sealed class KeyCounts
{
    /// <summary>The fold of a case that is not among them.</summary>
    public const int NoFold = Regression.Folds;

    private readonly Dictionary<ulong, int[]> _counts = [];

    public KeyCounts(IEnumerable<List<ulong>> keys, int[] folds)
    {
        foreach (var (ofCase, fold) in keys.Zip(folds))
        {
            ofCase.ForEach(key =>
                (_counts.TryGetValue(key, out var counts) ? counts : _counts[key] = new int[NoFold + 1])[fold]++
            );
        }
    }

    /// <summary>The count of the commonest of these keys, outside one fold.</summary>
    public int Most(List<ulong> keys, int fold = NoFold) =>
        keys.Count == 0 ? 0 : keys.Max(key => _counts.TryGetValue(key, out var counts) ? counts.Sum() - counts[fold] : 0);
}
