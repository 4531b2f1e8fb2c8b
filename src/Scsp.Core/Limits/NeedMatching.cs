namespace Scsp.Core.Limits;

/// <summary>
/// Gives each of a case's needs a resource of its own, for the heuristics and the search alike (Kuhn's matching).
/// </summary>
internal static class NeedMatching
{
    /// <param name="offers">What could meet the need of an index, best first.</param>
    /// <returns>By need; null for one that cannot be met beside those before it.</returns>
    public static T?[] Match<T>(int needs, Func<int, IEnumerable<T>> offers)
        where T : class
    {
        var matched = new T?[needs];
        for (var need = 0; need < needs; need++)
        {
            Serve(need, []);
        }

        return matched;

        // An earlier need gives up what it has only if nothing else is free.
        bool Serve(int need, List<T> tried)
        {
            var chosen = offers(need).FirstOrDefault(offer => !matched.Contains(offer));
            chosen ??= offers(need).FirstOrDefault(offer => CanBeFreed(offer, tried));
            matched[need] = chosen ?? matched[need];
            return chosen is not null;
        }

        bool CanBeFreed(T offer, List<T> tried)
        {
            if (tried.Contains(offer))
            {
                return false;
            }

            tried.Add(offer);
            return Serve(Array.IndexOf(matched, offer), tried);
        }
    }
}
