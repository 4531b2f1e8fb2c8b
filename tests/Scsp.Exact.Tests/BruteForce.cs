using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Exact.Tests;

/// <summary>
/// Tries every plan on a <see cref="TinyDay"/>'s grid, with the rule checker as the only judge of what is feasible.
/// </summary>
internal static class BruteForce
{
    /// <summary>Eleven hours: the last hold-up ends within five, and no two cases take more than six.</summary>
    private const int Starts = 23;

    public static Dictionary<Objective, double> Best(Snapshot snapshot)
    {
        bool IsSound(params Booking[] bookings) => RuleChecker.CheckBookings(snapshot, new Plan(bookings)).Count == 0;
        List<Booking> Options(Case @case) =>
            [
                .. from theatre in snapshot.Hospital.Theatres
                from surgeon in snapshot.Hospital.Surgeons
                from step in Enumerable.Range(0, Starts + 1)
                from named in Choices(@case)
                let booking = new Booking(@case.Id, theatre.Id, surgeon.Id, snapshot.Now + (step * TinyDay.Step))
                {
                    Resources = named,
                }
                where IsSound(booking)
                select booking,
            ];

        // Without pools, every rule is about one booking or a pair, so a plan is sound if each pair in it is.
        Dictionary<(Booking, Booking), bool> pairs = [];
        bool Agree(Booking one, Booking other) =>
            pairs.TryGetValue((one, other), out var agree) ? agree : pairs[(one, other)] = IsSound(one, other);
        List<Booking[]> plans =
        [
            [],
        ];
        foreach (var @case in snapshot.Waiting.Cases.Concat(snapshot.Cases))
        {
            var options = Options(@case);
            var extended = plans
                .SelectMany(
                    plan => options.Where(next => plan.All(placed => Agree(placed, next))),
                    Booking[] (plan, next) => [.. plan, next]
                )
                .Where(plan => snapshot.Hospital.Resources.Count == 0 || IsSound(plan));

            // Once the last case is in, only the starts matter, and the theatres if their hours differ.
            extended = @case == snapshot.Cases[^1] ? extended.DistinctBy(plan => plan.Aggregate(0, WithPlace)) : extended;
            plans = @case.Kind == CaseKind.AddOn ? [.. plans, .. extended] : [.. extended];
        }

        int WithPlace(int key, Booking booking)
        {
            var hasOwnHours = snapshot.Hospital.Find(booking.Theatre)!.Hours is not null;
            return (key * 64) + (hasOwnHours ? 32 : 0) + 1 + ((booking.Start - snapshot.Now) / TinyDay.Step);
        }

        var measures = plans.ConvertAll(plan => Measures.Of(snapshot, new Plan(plan)));
        return new()
        {
            [Objective.Utilisation] = measures.Max(plan => plan.UtilisationMinutes),
            [Objective.Overtime] = measures.Min(plan => plan.OvertimeMinutes),
            [Objective.Wait] = measures.Min(plan => plan.MeanWaitMinutes),
            [Objective.Patients] = measures.Max(plan => plan.PatientsTreated),
        };
    }

    private static List<ResourceId[]> Choices(Case @case) =>
        @case
            .Needs.Where(need => !need.IsPooled)
            .Aggregate(new List<ResourceId[]> { Array.Empty<ResourceId>() }, (choices, need) =>
                [.. choices.SelectMany(_ => need.OneOf, ResourceId[] (chosen, id) => [.. chosen, id])]
            );
}
