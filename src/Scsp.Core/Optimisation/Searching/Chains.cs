using System.Numerics;
using System.Runtime.CompilerServices;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>The order of the jobs in each diary, as linked lists whose changes can be undone.</summary>
internal sealed class Chains
{
    public const int Theatre = 0;
    public const int Surgeon = 1;

    /// <summary>The first of the roles that a job has wherever it goes: those of its patient and its team.</summary>
    public const int Companions = 2;
    public const int None = -1;

    // A job has one link for each role, and a diary has one more, which closes its list into a ring.
    private readonly int _roleBits;
    private readonly (int Previous, int Next)[] _links;
    private readonly int _heads;
    private (int Link, int After)[] _log = new (int, int)[64];

    /// <param name="roles">The most that any job has.</param>
    public Chains(int jobs, int diaries, int roles)
    {
        _roleBits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)roles));
        _heads = jobs << _roleBits;
        _links = new (int, int)[_heads + diaries];
        for (var link = 0; link < _links.Length; link++)
        {
            _links[link] = (link, link);
        }
    }

    /// <summary>How many changes can be undone.</summary>
    public int Mark { get; private set; }

    /// <summary>The job ahead of another in one of its diaries, or <see cref="None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ahead(int job, int role) => JobAt(_links[LinkOf(job, role)].Previous);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Behind(int job, int role) => JobAt(_links[LinkOf(job, role)].Next);

    public int First(Diary diary) => JobAt(_links[_heads + diary.Index].Next);

    public int Last(Diary diary) => JobAt(_links[_heads + diary.Index].Previous);

    /// <summary>Puts a job into a diary behind all of lower rank. The others may be there in other roles.</summary>
    public void Insert(int job, int role, Diary diary, Slot[] slots)
    {
        var after = _links[_heads + diary.Index].Previous;
        while (after < _heads && slots[JobAt(after)].Rank > slots[job].Rank)
        {
            after = _links[after].Previous;
        }

        Log(LinkOf(job, role), None);
        Join(LinkOf(job, role), after);
    }

    public void Remove(int job, int role)
    {
        Log(LinkOf(job, role), _links[LinkOf(job, role)].Previous);
        Leave(LinkOf(job, role));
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
    private int JobAt(int link) => link < _heads ? link >> _roleBits : None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LinkOf(int job, int role) => (job << _roleBits) + role;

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
        _links[previous].Next = next;
        _links[next].Previous = previous;
    }
}
