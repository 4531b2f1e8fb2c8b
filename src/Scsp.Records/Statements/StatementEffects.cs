using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;

namespace Scsp.Records.Statements;

/// <summary>Applies to a view those statements that no entry in a record could make.</summary>
internal static class StatementEffects
{
    public static HospitalView On(HospitalView view, IReadOnlyList<Statement> statements)
    {
        if (statements.Count == 0)
        {
            return view;
        }

        var snapshot = view.Snapshot;
        var byCase = statements.ToLookup(statement => statement.Case);
        var holds = statements.SelectMany(statement => statement.Hold?.CommitmentsIn(snapshot.Hospital) ?? []);
        return view with
        {
            Snapshot = snapshot with
            {
                Hospital = WithExtraPlaces(snapshot.Hospital, statements),
                Cases = [.. snapshot.Cases.Select(Readied)],
                Surgeries = [.. snapshot.Surgeries.Select(surgery => Lengthened(surgery, byCase[surgery.Case.Id], snapshot.Now))],
                Commitments = [.. snapshot.Commitments, .. holds],
            },
            Bookings = [.. view.Bookings.Select(booked => booked with { Case = Readied(booked.Case) })],
            Flags = [.. view.Flags.Select(Reworded)],
        };

        Case Readied(Case @case) => WithPatientHere(@case, byCase[@case.Id], snapshot);
    }

    /// <summary>The hospital with one more place in a pool, for the time of each statement that promises one.</summary>
    public static Hospital WithExtraPlaces(Hospital hospital, IEnumerable<Statement> statements)
    {
        var extras = statements.Where(statement => statement.Kind == StatementKind.ExtraPlace).ToLookup(extra => extra.Pool);
        var resources = hospital.Resources.Select(resource => extras[resource.Id].Aggregate(resource, Enlarged));
        return extras.Count == 0
            ? hospital
            : new Hospital(hospital.Calendar, hospital.Theatres, hospital.Surgeons, [.. resources]);

        static Resource Enlarged(Resource pool, Statement extra) =>
            pool with
            {
                Capacity = pool.Capacity + 1,
                Closures =
                [
                    .. pool.Closures,
                    new Closure(new(Moment.DistantPast, extra.Time.Start), 1),
                    new Closure(new(extra.Time.End, Moment.DistantFuture), 1),
                ],
            };
    }

    // A patient who is here can go early, and one who is on the way to theatre is not sent back.
    private static Case WithPatientHere(Case @case, IEnumerable<Statement> said, Snapshot snapshot)
    {
        if (said.Any(statement => statement.Kind == StatementKind.SentFor))
        {
            return @case with { Pinned = true };
        }

        if (@case.Pinned || !said.Any(statement => statement.Kind == StatementKind.Arrived))
        {
            return @case;
        }

        var opening = snapshot.Hospital.Calendar.DayOf(snapshot.Now).Open.Start + @case.Setup;
        return @case with { Allowed = @case.Allowed with { Start = Moment.Min(@case.Allowed.Start, opening) } };
    }

    private static Surgery Lengthened(Surgery surgery, IEnumerable<Statement> said, Moment now)
    {
        if (said.FirstOrDefault(statement => statement.Kind == StatementKind.NeedsLonger) is not { } longer)
        {
            return surgery;
        }

        // The reader closes a chart that has been open for hours. Someone in the room knows better.
        var end = now < longer.Time.End ? null : surgery.End;
        return surgery with { Case = surgery.Case with { Duration = Math.Max(1, longer.Time.End - surgery.Start) }, End = end };
    }

    private static Flag Reworded(Flag flag) =>
        flag.Reason.Contains(StatementFacts.Prefix, StringComparison.Ordinal)
            ? flag with
            {
                Reason = "Surgery was said to have begun hours ago, and nothing is charted. Chart it",
            }
            : flag;
}
