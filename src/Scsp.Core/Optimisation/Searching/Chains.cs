using System.Runtime.CompilerServices;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>The order of the jobs in each lane, as linked lists whose changes can be undone.</summary>
internal sealed class Chains
{
    public const int Theatre = 0;
    public const int Surgeon = 1;
    public const int Patient = 2;
    public const int None = -1;

    // A job has one link for each role, and a lane has one more, which closes its list into a ring.
    private const int Stride = 4;

    private readonly (int Previous, int Next)[] _links;
    private readonly int _heads;
    private (int Link, int After)[] _log = new (int, int)[64];

    public Chains(int jobs, int lanes)
    {
        _heads = jobs * Stride;
        _links = new (int, int)[_heads + lanes];
        for (var link = 0; link < _links.Length; link++)
        {
            _links[link] = (link, link);
        }
    }

    /// <summary>How many changes can be undone.</summary>
    public int Mark { get; private set; }

    /// <summary>The job ahead of another in one of its lanes, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ahead(int job, int role) => JobAt(_links[(job * Stride) + role].Previous);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Behind(int job, int role) => JobAt(_links[(job * Stride) + role].Next);

    public int First(Lane lane) => JobAt(_links[_heads + lane.Index].Next);

    public int Last(Lane lane) => JobAt(_links[_heads + lane.Index].Previous);

    /// <param name="ahead">The job that it follows, or <see cref="None"/> to go first.</param>
    public void Insert(int job, int role, Lane lane, int ahead)
    {
        Log((job * Stride) + role, None);
        Join((job * Stride) + role, ahead == None ? _heads + lane.Index : (ahead * Stride) + role);
    }

    public void Remove(int job, int role)
    {
        Log((job * Stride) + role, _links[(job * Stride) + role].Previous);
        Leave((job * Stride) + role);
    }

    public void UndoTo(int mark)
    {
        while (Mark > mark)
        {
            var (link, after) = _log[--Mark];
            if (after == None)
            {
                Leave(link);
            }
            else
            {
                Join(link, after);
            }
        }
    }

    public void Commit() => Mark = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int JobAt(int link) => link < _heads ? (int)((uint)link / Stride) : None;

    private void Log(int link, int after)
    {
        if (Mark == _log.Length)
        {
            Array.Resize(ref _log, 2 * Mark);
        }

        _log[Mark++] = (link, after);
    }

    private void Join(int link, int after)
    {
        var next = _links[after].Next;
        _links[link] = (after, next);
        _links[after].Next = _links[next].Previous = link;
    }

    private void Leave(int link)
    {
        var (previous, next) = _links[link];
        (_links[previous].Next, _links[next].Previous) = (next, previous);
    }
}
