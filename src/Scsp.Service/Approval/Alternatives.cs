using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Service.Publishing;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Approval;

internal sealed record Candidate(string Title, DecisionInputs Inputs, Decision Decision);

/// <summary>Finds other answers to the situation that the hospital's policy has just answered.</summary>
internal static class Alternatives
{
    private const int Most = 3;

    /// <summary>Starts that are closer than this are the same to a person choosing.</summary>
    private const int NoticeableMinutes = 20;

    /// <summary>
    /// The hospital with nothing new allowed to begin for a while, so that a plan is still good once a person has read it.
    /// </summary>
    public static Snapshot WithTimeToChoose(Snapshot snapshot, int minutes)
    {
        return snapshot with
        {
            Cases = [.. snapshot.Cases.Select(Deferred)],
            Waiting = new WaitingList([
                .. snapshot.Waiting.Cases.Select(waiting => waiting with { Notice = waiting.Notice + minutes }),
            ]),
        };

        // A booking that is sooner than that may stay, and no deadline that can be met is missed for it.
        Case Deferred(Case @case)
        {
            var soonest = snapshot.Now + @case.Setup;
            var from = Moment.Min(soonest + minutes, snapshot.Published.Of(@case.Id)?.Start ?? Moment.DistantFuture);
            from = @case.Kind == CaseKind.NonElective && soonest <= @case.Due ? Moment.Min(from, @case.Due) : from;
            return from <= snapshot.Now
                ? @case
                : @case with
                {
                    Allowed = @case.Allowed with { Start = Moment.Max(@case.Allowed.Start, from) },
                };
        }
    }

    /// <summary>
    /// The recommended answer, then those that really differ from it and from each other, and leave out no more cases.
    /// </summary>
    public static List<Candidate> To(Candidate recommended)
    {
        List<Candidate> found = [recommended];
        var variations = recommended.Decision.Changes.Count == 0 ? [] : Variations(recommended);
        foreach (var other in variations.TakeWhile(_ => found.Count < Most))
        {
            var isUseful = other.Decision.Changes.Count > 0 && Unplaced(other) <= Unplaced(recommended);
            if (isUseful && found.TrueForAll(known => Differ(known.Decision.Plan, other.Decision.Plan)))
            {
                found.Add(other);
            }
        }

        return found;

        static int Unplaced(Candidate candidate) => candidate.Decision.Flags.Count(flag => flag.Kind == FlagKind.CannotBePlaced);
    }

    /// <summary>
    /// Each candidate with its cost in the hospital's own weights, whichever weights found it, so that they can be compared.
    /// </summary>
    public static List<Candidate> Costed(List<Candidate> candidates, Engine engine)
    {
        var inputs = candidates[0].Inputs;
        var decision = candidates[0].Decision;
        if (decision.Changes.Count == 0)
        {
            return candidates;
        }

        var repair = decision.Cost?.Before
            ?? engine.CostOf(inputs.Snapshot, Brake.OnlyForced(inputs).Decide().Plan, inputs.Memory);
        var costed = candidates.ConvertAll(each =>
            each with
            {
                Decision = each.Decision with
                {
                    Cost = new(repair, engine.CostOf(inputs.Snapshot, each.Decision.Plan, inputs.Memory)),
                },
            }
        );

        // A search under other weights now and then beats the optimiser at its own, and then that is the one to recommend.
        // Advice that stands is not displaced by that, as the engine has weighed it against a fresh plan already.
        var best = decision.Cost is null || inputs.Memory.Standing is not null
            ? 0
            : costed.Index().MinBy(each => Math.Round(each.Item.Decision.Cost!.After.Total)).Index;
        if (best > 0)
        {
            (costed[0], costed[best]) = (costed[best] with { Title = costed[0].Title }, costed[0] with { Title = "Another way" });
        }

        return costed;
    }

    private static IEnumerable<Candidate> Variations(Candidate recommended)
    {
        var inputs = recommended.Inputs with { Force = true, Memory = recommended.Inputs.Memory with { Standing = null } };
        var snapshot = inputs.Snapshot;
        foreach (var leaning in new Engine(inputs.Settings).Alternatives(snapshot, inputs.Memory).Skip(1))
        {
            yield return new(leaning.Name, inputs with { Settings = leaning.Settings }, leaning.Decision);
        }

        // The place that the most pressing case was given is barred to it, to see what the next best is.
        var moved = recommended
            .Decision.Changes.Where(change => change.Before?.Theatre != change.After.Theatre)
            .Select(change => change.After);
        if (moved.MinBy(booking => snapshot.Find(booking.Case)!.Due) is not { } first)
        {
            yield break;
        }

        var wanted = snapshot.Find(first.Case)!.HeldFrom(first.Start);
        if (IsUnbooked(snapshot, first.Theatre, wanted))
        {
            var barred = inputs with
            {
                Snapshot = snapshot with { Commitments = [.. snapshot.Commitments, new(wanted, first.Theatre)] },
            };
            yield return new($"Keep {snapshot.Hospital.NameOf(first.Theatre)} free", barred, barred.Decide());
        }
    }

    private static bool IsUnbooked(Snapshot snapshot, TheatreId theatre, Window time) =>
        !snapshot.Published.Bookings.Any(booking =>
            booking.Theatre == theatre && snapshot.Find(booking.Case)!.HeldFrom(booking.Start).Overlaps(time)
        );

    private static bool Differ(Plan one, Plan other) =>
        one.Bookings.Count != other.Bookings.Count
        || one.Bookings.Any(mine =>
            other.Of(mine.Case) is not { } theirs
            || (mine.Theatre, mine.Surgeon) != (theirs.Theatre, theirs.Surgeon)
            || Math.Abs(mine.Start - theirs.Start) >= NoticeableMinutes
        );
}
