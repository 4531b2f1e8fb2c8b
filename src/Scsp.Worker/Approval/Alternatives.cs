using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Storage.Decisions;
using Scsp.Worker.Cycles;

namespace Scsp.Worker.Approval;

internal sealed record Alternative(string Title, DecisionInputs Inputs, Decision Decision);

/// <summary>Finds other answers to the situation that the hospital's policy has just answered.</summary>
internal static class Alternatives
{
    private const int Most = 3;

    /// <summary>Starts that are closer than this are the same to a person choosing.</summary>
    private const int NoticeableMinutes = 20;

    /// <summary>The hospital with its idle theatres kept idle for a while, so that a plan for it is still good once a person has read it.</summary>
    public static Snapshot WithTimeToChoose(Snapshot snapshot, int minutes)
    {
        if (minutes == 0)
        {
            return snapshot;
        }

        var lead = new Window(snapshot.Now, snapshot.Now + minutes);
        var idle = snapshot.Hospital.Theatres.Where(theatre => IsUnbooked(snapshot, theatre.Id, lead));
        return snapshot with
        {
            Commitments = [.. snapshot.Commitments, .. idle.Select(theatre => new Commitment(lead, theatre.Id))],
            Waiting = new WaitingList([.. snapshot.Waiting.Cases.Select(waiting => waiting with { Notice = waiting.Notice + minutes })]),
        };
    }

    /// <summary>The recommended answer, then those that really differ from it and from each other, and leave out no more cases.</summary>
    public static List<Alternative> To(Alternative recommended)
    {
        List<Alternative> found = [recommended];
        foreach (var (title, inputs) in recommended.Decision.Changes.Count == 0 ? [] : Variations(recommended))
        {
            if (found.Count < Most && inputs.Decide() is { Changes.Count: > 0 } other
                && Unplaced(other) <= Unplaced(recommended.Decision)
                && found.TrueForAll(known => Differ(known.Decision.Plan, other.Plan)))
            {
                found.Add(new(title, inputs, other));
            }
        }

        return found;

        static int Unplaced(Decision decision) => decision.Flags.Count(flag => flag.Kind == FlagKind.CannotBePlaced);
    }

    private static IEnumerable<(string Title, DecisionInputs Inputs)> Variations(Alternative recommended)
    {
        var (inputs, snapshot) = (recommended.Inputs with { Force = true }, recommended.Inputs.Snapshot);
        yield return ("Only what must change", Brake.OnlyForced(inputs));

        // The place that the most pressing case was given is barred to it, to see what the next best is.
        var moved = recommended.Decision.Changes.Where(change => change.Before?.Theatre != change.After.Theatre).Select(change => change.After);
        if (moved.MinBy(booking => snapshot.Find(booking.Case)!.Due) is { } first)
        {
            var wanted = snapshot.Find(first.Case)!.HeldFrom(first.Start);
            if (IsUnbooked(snapshot, first.Theatre, wanted))
            {
                var barred = snapshot with { Commitments = [.. snapshot.Commitments, new(wanted, first.Theatre)] };
                yield return ($"Keep {snapshot.Hospital.NameOf(first.Theatre)} free", inputs with { Snapshot = barred });
            }
        }
    }

    private static bool IsUnbooked(Snapshot snapshot, TheatreId theatre, Window time) => !snapshot.Published.Bookings
        .Any(booking => booking.Theatre == theatre && snapshot.Find(booking.Case)!.HeldFrom(booking.Start).Overlaps(time));

    private static bool Differ(Plan one, Plan other) => one.Bookings.Count != other.Bookings.Count || one.Bookings.Any(mine =>
        other.Of(mine.Case) is not { } theirs
        || (mine.Theatre, mine.Surgeon) != (theirs.Theatre, theirs.Surgeon)
        || Math.Abs(mine.Start - theirs.Start) >= NoticeableMinutes);
}
