using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>Time that is taken, and by what.</summary>
/// <param name="By">
/// A <see cref="Booking"/>, <see cref="Surgery"/> or <see cref="Commitment"/>; null for a closure or leave.
/// </param>
internal readonly record struct Claim(Window Time, object? By);

/// <summary>The claims on one theatre, surgeon or patient. They are few, so a scan beats an index.</summary>
internal sealed class Timeline(IReadOnlyList<Window> unavailable)
{
    private readonly List<Claim> _claims = unavailable.Count == 0 ? [] : [.. unavailable.Select(time => new Claim(time, null))];

    // Choosing a theatre asks each for its release, for every case, so the last answer is kept until a claim changes.
    private (Moment Until, Moment Release)? _known;

    public IReadOnlyList<Claim> Claims => _claims;

    public IEnumerable<object?> Holders => _claims.Select(claim => claim.By);

    public IEnumerable<Booking> Bookings => Holders.OfType<Booking>();

    public void Add(Window time, object by)
    {
        _claims.Add(new Claim(time, by));
        _known = null;
    }

    public void Remove(Booking booking)
    {
        var index = 0;
        while (!ReferenceEquals(_claims[index].By, booking))
        {
            index++;
        }

        _claims.RemoveAt(index);
        _known = null;
    }

    /// <summary>The first claim that overlaps a window, closures and leave before all else.</summary>
    /// <param name="isExcused">Picks out the holders that may overlap it.</param>
    public Claim? Clash(Window time, Predicate<object?>? isExcused = null)
    {
        foreach (var claim in _claims)
        {
            if (claim.Time.Overlaps(time) && isExcused?.Invoke(claim.By) != true)
            {
                return claim;
            }
        }

        return null;
    }

    /// <summary>Minutes by which a window must move to clear the first claim in its way; zero if none is.</summary>
    public int Delay(Window time, Predicate<object?>? isExcused = null) =>
        Clash(time, isExcused) is { } claim ? claim.Time.End - time.Start : 0;

    /// <summary>When the last surgery or booking that begins before <paramref name="until"/> lets go.</summary>
    public Moment Release(Moment until) => _known is { } known && known.Until == until ? known.Release : FindRelease(until);

    private Moment FindRelease(Moment until)
    {
        var release = Moment.DistantPast;
        foreach (var claim in _claims)
        {
            if (claim.By is Booking or Surgery && claim.Time.Start < until)
            {
                release = Moment.Max(release, claim.Time.End);
            }
        }

        _known = (until, release);
        return release;
    }
}
