using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Admissions.Model;

/// <summary>Time in one theatre that can hold a list. One that names no surgeon and no specialty is open to all.</summary>
internal sealed record BookableSession(string Id, string Theatre, int Day, Window Time)
{
    /// <summary>How long its list may be, which is less than its <see cref="Time"/> if part of that is taken.</summary>
    public int Minutes { get; init; } = Time.Minutes;

    /// <summary>The longest stretch that the bookings already in it leave free.</summary>
    public int LongestGap { get; init; } = Time.Minutes;

    public TheatreId TheatreId { get; init; } = new(Theatre);

    /// <summary>Whose it is, as staff would say.</summary>
    public string Owner { get; init; } = "";

    /// <summary>A case is theirs if one of them operates or is on its team.</summary>
    public IReadOnlyList<SurgeonId> Surgeons { get; init; } = [];

    public IReadOnlyList<Specialty> Specialties { get; init; } = [];

    /// <summary>What its theatre is equipped for; null for anything.</summary>
    public IReadOnlySet<Specialty>? Equipped { get; init; }

    /// <summary>Null if it serves every site.</summary>
    public SiteId? Site { get; init; }

    /// <summary>Those who cannot work in it, whatever time they have elsewhere in the day.</summary>
    public IReadOnlySet<SurgeonId> Absent { get; init; } = new HashSet<SurgeonId>();

    /// <summary>The limits of which it can have nothing, such as equipment that is being serviced.</summary>
    public IReadOnlyList<ResourceId> Lacks { get; init; } = [];

    /// <summary>The last day on which its owner can give it up for others to use; null if there is no such day.</summary>
    public int? ReleaseDay { get; init; }
}
