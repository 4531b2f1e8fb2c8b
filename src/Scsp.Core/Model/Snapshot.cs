using Scsp.Core.Time;

namespace Scsp.Core.Model;

/// <summary>
/// All that is known at one moment. The live service reads it from the EHR; the simulator, from a scenario's past.
/// </summary>
internal sealed record Snapshot
{
    private readonly Dictionary<CaseId, Case> _cases = [];

    public required Moment Now { get; init; }

    public required Hospital Hospital { get; init; }

    /// <summary>
    /// What must be treated and has not begun: electives of the days being planned, called add-ons, non-electives.
    /// </summary>
    public IReadOnlyList<Case> Cases
    {
        get;
        init => (field, _cases) = (value, value.ToDictionary(@case => @case.Id));
    } = [];

    /// <summary>What people have been told about <see cref="Cases"/>. It may no longer be feasible.</summary>
    public Plan Published { get; init; } = Plan.Empty;

    /// <summary>
    /// What is under way, and what has ended: at least since the last update, or while it holds a theatre or resource.
    /// </summary>
    public IReadOnlyList<Surgery> Surgeries { get; init; } = [];

    /// <summary>The bookings of cases that were cancelled, at least since the last update.</summary>
    public IReadOnlyList<Booking> Cancelled { get; init; } = [];

    public IReadOnlyList<Commitment> Commitments { get; init; } = [];

    /// <summary>Where people's own turnover replaces the usual one.</summary>
    public IReadOnlyList<BookedGap> BookedGaps { get; init; } = [];

    public WaitingList Waiting { get; init; } = WaitingList.Empty;

    /// <summary>The opening hours into which add-ons may be booked, in order. With none, add-ons are off.</summary>
    public IReadOnlyList<Window> AddOnHours { get; init; } = [];

    /// <summary>A case that may be booked: one of <see cref="Cases"/>, or one that is waiting.</summary>
    public Case? Find(CaseId id) => _cases.GetValueOrDefault(id) ?? Waiting.Find(id);

    /// <summary>Whether a case is one of <see cref="Cases"/>.</summary>
    public bool MustTreat(CaseId id) => _cases.ContainsKey(id);

    /// <summary>Whether a published booking must stay while it is feasible: it is pinned, or its setup has begun.</summary>
    public bool IsHeld(Case @case) =>
        Published.Of(@case.Id) is { } booking && (@case.Pinned || booking.Start - @case.Setup < Now);

    /// <summary>Whether a booking is where it was published, or where it was before a wrong record displaced it.</summary>
    public bool IsEstablished(Booking booking) =>
        booking.IsAt(Published.Of(booking.Case)) || booking.IsAt(Find(booking.Case)?.ReturnTo);

    /// <summary>A time as staff would say it now.</summary>
    public string Describe(Moment moment) => Hospital.Calendar.Describe(moment, Now);
}
