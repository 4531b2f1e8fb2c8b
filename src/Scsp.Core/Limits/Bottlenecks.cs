using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>
/// Finds the limits that hold a case up in a finished plan, by asking when it could start without them. It looks only at the
/// plan, so its answers hold whichever policy made it.
/// </summary>
internal sealed class Bottlenecks(Snapshot snapshot, Plan plan)
{
    /// <summary>A policy may leave a little slack, and a limit that lifts within it is still what the case waits for.</summary>
    private const int SlackMinutes = 15;

    private Draft Draft => field ??= Draft.Holding(snapshot, plan.Bookings);

    /// <summary>Why a booking is not sooner, or not at its old time, if limits are why: "No recovery bed is free".</summary>
    public IReadOnlyList<string> Delaying(Booking booking, Booking? before)
    {
        var @case = snapshot.Find(booking.Case)!;
        if (!HasLimits(@case) || before?.Start >= booking.Start)
        {
            return [];
        }

        var from = before?.Start ?? Moment.DistantPast;
        Moment? Start(Case variant) =>
            @case.Kind == CaseKind.NonElective
                ? Openings.FirstGap(Draft, variant, from)?.Start
                : Draft.EarliestStart(variant, booking.Theatre, snapshot.Hospital.Find(booking.Surgeon)!, from);
        return Without([booking], () =>
            Start(@case) is { } start && start > booking.Start - SlackMinutes
                ? Blocking(@case, variant => Start(variant) < Moment.Min(start, booking.Start)).ConvertAll(limit => limit.Cause)
                : []
        );
    }

    /// <summary>
    /// The limits that leave a case with no place at all, and what would give it one; null if limits are not why.
    /// </summary>
    public (string Rule, string Why)? Excluding(Case @case)
    {
        if (!HasLimits(@case) || Blocking(@case, variant => Soonest(variant) is not null) is not [var first, ..] limits)
        {
            return null;
        }

        var rule = first.Need is null ? nameof(Rules.PatientReady) : nameof(Rules.WithinCapacity);
        return (rule, $"{Causes(limits)}; {Remedies(limits)} would let it be booked");
    }

    /// <summary>The limits that make a non-elective late, and what would free the way; null if limits are not why.</summary>
    public string? Endangering(Case @case) =>
        HasLimits(@case) ? Without(plan.Of(@case.Id) is { } booking ? [booking] : [], () => WayOut(@case)) : null;

    /// <summary>A cause as it reads inside a sentence. One that begins with a name keeps its capital.</summary>
    public static string InSentence(string cause) =>
        cause.Split(' ')[0] is "A" or "The" or "No" or "Surgery" ? char.ToLowerInvariant(cause[0]) + cause[1..] : cause;

    private static bool HasLimits(Case @case) => @case.Needs.Count > 0 || @case.Ready is not null;

    private static string Causes(List<Limit> limits) =>
        string.Join(" and ", limits.Select(limit => InSentence(limit.Cause)).Distinct());

    private static string Remedies(List<Limit> limits) => string.Join(" and ", limits.Select(limit => limit.Remedy));

    private static Case Lifting(Case @case, List<Limit> limits)
    {
        var needs = @case.Needs.ToList();
        limits.ForEach(limit => needs.Remove(limit.Need!));
        return @case with { Needs = needs, Ready = limits.Exists(limit => limit.Need is null) ? null : @case.Ready };
    }

    private string? WayOut(Case @case)
    {
        bool InTime(Case variant) => Soonest(variant) <= @case.Due;
        if (InTime(@case))
        {
            return null;
        }

        var others = Draft.Bookings.Where(other => MayWait(other, @case)).ToList();
        others.Sort(Plan.InOrder);
        if (Blocking(@case, InTime) is [_, ..] limits)
        {
            var yielding = others.Find(other => Shares(other, limits) && Without([other], () => InTime(@case)));
            var or = yielding is null ? "" : $", or putting back the case in {Where(yielding)},";
            return $"{Causes(limits)}; {Remedies(limits)}{or} would let it start in time";
        }

        // A case that is held up by a limit and by a list as well is still held up by the limit.
        if (Without(others, () => Blocking(@case, InTime)) is [_, ..] alsoLists)
        {
            return $"{Causes(alsoLists)}; {Remedies(alsoLists)}, with less urgent cases put back, would let it start in time";
        }

        var start = plan.Of(@case.Id) is null ? null : Soonest(@case);
        return Blocking(@case, variant => Soonest(variant) < start) is [_, ..] slowing
            ? $"{Causes(slowing)}; {Remedies(slowing)} would let it start sooner"
            : null;
    }

    private string Where(Booking booking) => $"{snapshot.Hospital.NameOf(booking.Theatre)} at {snapshot.Describe(booking.Start)}";

    // A set of limits whose lifting is enough, and from which none can be spared. Empty if they make no difference.
    private List<Limit> Blocking(Case @case, Func<Case, bool> isEnough)
    {
        List<Limit> limits = [.. @case.Needs.Select(need => new Limit(need, Obstacles.Lacking(need), $"one more {need.Name}"))];
        if (@case.Ready is { } ready)
        {
            limits.Insert(0, new(null, Obstacles.NotReady(ready, snapshot), "a clinician's decision to go ahead sooner"));
        }

        if (!isEnough(Lifting(@case, limits)))
        {
            return [];
        }

        foreach (var limit in limits.ToList())
        {
            var fewer = limits.FindAll(other => !ReferenceEquals(other, limit));
            limits = isEnough(Lifting(@case, fewer)) ? fewer : limits;
        }

        return limits;
    }

    private Moment? Soonest(Case @case) => Openings.FirstGap(Draft, @case, Moment.DistantPast)?.Start;

    private bool MayWait(Booking booking, Case urgent) =>
        Draft.CaseOf(booking) is var other
        && !snapshot.IsHeld(other)
        && (other.Kind != CaseKind.NonElective || other.Due > urgent.Due);

    private bool Shares(Booking booking, List<Limit> limits) =>
        Use.Of(booking, Draft.CaseOf(booking), snapshot.Hospital)
            .Exists(use => limits.Exists(limit => limit.Need?.OneOf.Contains(use.Resource.Id) == true));

    private T Without<T>(IReadOnlyList<Booking> bookings, Func<T> look)
    {
        var undo = Draft.Lift(bookings);
        var seen = look();
        undo();
        return seen;
    }

    /// <param name="Need">Null for the patient's readiness.</param>
    private sealed record Limit(Need? Need, string Cause, string Remedy);
}
