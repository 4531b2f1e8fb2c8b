using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Steadiness;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Service.Publishing;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Approval;

/// <summary>The options that wait for a coordinator, as they are stored between cycles.</summary>
/// <param name="Since">When something first began to wait. It outlasts options that are overtaken and replaced.</param>
/// <param name="Until">When they are worked out afresh, even if nothing has overtaken them.</param>
/// <param name="Options">The recommended one first.</param>
internal sealed record PendingOptions(Moment Since, Moment Until, IReadOnlyList<StoredOption> Options)
{
    public string? RejectedBy { get; init; }
}

/// <param name="Row">The stored decision that holds its inputs.</param>
/// <param name="Unplaced">The cases for which it found no place.</param>
internal sealed record StoredOption(string Id, string Title, long Row, Decision Decision, IReadOnlyList<CaseId> Unplaced)
{
    /// <summary>The option as it would be written now; null if events have overtaken it.</summary>
    public Option? On(HospitalView view) =>
        Option.Of(Title, Decision, Unplaced, view) is { } option && option.Id == Id
            ? option with { Parts = PartsOn(view) }
            : null;

    private static string TitleOf(List<Change> part, Hospital hospital)
    {
        var theatres = part.SelectMany(change => new[] { change.Before ?? change.After, change.After });
        return string.Join(" and ", theatres.Select(booking => hospital.NameOf(booking.Theatre)).Distinct());
    }

    private List<Option> PartsOn(HospitalView view)
    {
        var groups = ChangeGroups.Independent(Decision.Changes, view.Snapshot);
        var hospital = view.Snapshot.Hospital;
        var parts = groups.Select(group => Option.PartOf(TitleOf(group, hospital), Decision, group, Unplaced, view));
        return groups.Count < 2 ? [] : [.. parts.OfType<Option>()];
    }
}

/// <summary>A revision that a coordinator may accept.</summary>
/// <param name="Id">Stands for what it would write and for what that rests on. If either changes, it is another option.</param>
internal sealed record Option(string Id, string Title, DecisionOutcome Outcome)
{
    /// <summary>
    /// The changes that can be accepted without the rest, each named for its theatres. It is empty if the option is of one piece.
    /// </summary>
    public IReadOnlyList<Option> Parts { get; init; } = [];

    /// <summary>The stored decision that it comes from, once it has been found for accepting.</summary>
    public long Row { get; init; }

    /// <summary>Lays a decision's changes over the bookings as they are now.</summary>
    /// <returns>Null if they no longer fit there, or if there is nothing to write.</returns>
    public static Option? Of(string title, Decision decision, IReadOnlyList<CaseId> unplaced, HospitalView view) =>
        Lay(title, decision, unplaced, view, excused: []);

    /// <summary>Some of a decision's changes. The others stay as advice, and what they were to mend may stay broken.</summary>
    /// <returns>Null if they do not fit on their own, or if there is nothing to write.</returns>
    public static Option? PartOf(
        string title,
        Decision whole,
        List<Change> part,
        IReadOnlyList<CaseId> unplaced,
        HospitalView view
    )
    {
        var rest = whole.Changes.Except(part).ToList();
        var memory = whole.Memory with { Standing = rest.Count == 0 ? null : new(rest, whole.Memory.Handled) };
        var broken = new Slips(view.Snapshot, whole.SlipMinutes).Check(view.Snapshot.Published);
        var excused = broken.Select(violation => violation.Case).Intersect(rest.Select(change => change.After.Case)).ToHashSet();
        return Lay(title, whole with { Changes = part, Memory = memory }, unplaced, view, excused);
    }

    private static Option? Lay(
        string title,
        Decision decision,
        IReadOnlyList<CaseId> unplaced,
        HospitalView view,
        HashSet<CaseId> excused
    )
    {
        var snapshot = view.Snapshot;
        var touched = decision.Changes.Select(change => change.After.Case).Concat(unplaced).ToHashSet();
        var untouched = snapshot.Published.Bookings.Where(booking => !touched.Contains(booking.Case));
        var plan = new Plan([.. untouched, .. decision.Changes.Select(change => change.After)]);
        var isOvertaken = decision.Changes.Any(change => change.Before != snapshot.Published.Of(change.After.Case));
        if (isOvertaken || new Slips(snapshot, decision.SlipMinutes).Check(plan).Any(broken => !excused.Contains(broken.Case)))
        {
            return null;
        }

        var laid = decision with { Plan = plan, Flags = [.. decision.Flags.Where(flag => snapshot.MustTreat(flag.Case))] };
        var moves = new AppointmentMoves(view, laid)
            .All()
            .Where(move => move.Reason is not null)
            .OrderBy(move => move.To.Start)
            .ToList();
        var id = StableId.Of("option", Grounds(moves, snapshot).Order(StringComparer.Ordinal));
        return moves.Count == 0 ? null : new Option(id, title, Outcomes.Of(laid, moves, laid.Flags, view));
    }

    // A surgery that starts or ends elsewhere is not among these, or in a large hospital no option would last a minute.
    private static IEnumerable<string> Grounds(List<Move> moves, Snapshot snapshot) =>
        [
            .. moves.Select(move =>
                $"{move.Key} {move.From?.Note?.Seen} {move.From?.Appointment.Status} {move.To} {move.Status} "
                + $"{string.Join(' ', move.Resources)} {move.Case.Duration} {move.Case.Due} "
                + $"{move.Case.Pinned} {snapshot.IsHeld(move.Case)}"
            ),
            .. snapshot
                .Cases.Where(@case => @case.Kind == CaseKind.NonElective || snapshot.Published.Of(@case.Id) is null)
                .Where(@case => !(snapshot.Published.Of(@case.Id)?.Start <= @case.Due))
                .Select(@case => $"wanting {@case.Id} {@case.Due}"),
            .. snapshot.Cancelled.Select(booking => $"cancelled {booking.Case}"),
            .. snapshot
                .Hospital.Theatres.Where(theatre => theatre.Closed.Any(closed => closed.Contains(snapshot.Now)))
                .Select(theatre => $"closed {theatre.Id}"),
        ];
}
