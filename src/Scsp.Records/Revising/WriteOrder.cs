using Scsp.Core.Model;

namespace Scsp.Records.Revising;

/// <summary>Orders moves so that time is vacated before it is taken, and says where a revision can safely be split.</summary>
internal static class WriteOrder
{
    /// <returns>
    /// Groups that are independent of each other. Each is a sequence of steps, and a step is one move, or a ring of moves
    /// that wait for each other and so are only safe together.
    /// </returns>
    public static List<List<List<Move>>> Groups(IReadOnlyList<Move> moves, Snapshot snapshot)
    {
        var all = Enumerable.Range(0, moves.Count).ToList();
        var waitsFor = all.ConvertAll(one => all.FindAll(other => other != one && moves[one].WaitsFor(moves[other], snapshot)));
        var awaitedBy = all.ConvertAll(_ => new List<int>());
        all.ForEach(one => waitsFor[one].ForEach(other => awaitedBy[other].Add(one)));

        // Kosaraju: searching along one direction, in reverse finishing order of the other, yields the rings in dependency order.
        var finishing = Search(all, one => awaitedBy[one]).SelectMany(tree => tree).Reverse();
        var steps = Search(finishing, one => waitsFor[one]);
        var groupOf = Search(all, one => waitsFor[one].Concat(awaitedBy[one]))
            .SelectMany((group, index) => group.Select(member => (member, index)))
            .ToDictionary();
        return
        [
            .. steps
                .GroupBy(step => groupOf[step[0]])
                .OrderBy(group => group.Key)
                .Select(group => group.Select(step => step.ConvertAll(index => moves[index])).ToList()),
        ];
    }

    /// <summary>Depth first from each root not yet reached; each tree lists its nodes as they finish.</summary>
    private static List<List<int>> Search(IEnumerable<int> roots, Func<int, IEnumerable<int>> next)
    {
        HashSet<int> reached = [];
        List<List<int>> trees = [];
        foreach (var root in roots.Where(root => !reached.Contains(root)))
        {
            trees.Add([]);
            Visit(root);
        }

        return trees;

        void Visit(int node)
        {
            if (reached.Add(node))
            {
                foreach (var neighbour in next(node))
                {
                    Visit(neighbour);
                }

                trees[^1].Add(node);
            }
        }
    }
}
