using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Rules;

namespace Scsp.Service.Requests;

/// <summary>Puts one booking that a person has chosen before the rule checker. Nothing else gives way to it.</summary>
internal static class ManualMove
{
    /// <summary>The booking with the anaesthetist and equipment that it had, or for any that is not free there, one that is.</summary>
    public static Booking Staffed(Snapshot snapshot, Booking wanted)
    {
        var had = snapshot.Published.Of(wanted.Case)?.Resources ?? [];
        var needs = snapshot.Find(wanted.Case)!.Needs.Where(need => !need.IsPooled && need.OneOf.Count > 0).ToList();
        var choices = needs.ConvertAll(need => need.OneOf.OrderBy(id => !had.Contains(id)).ToList());
        var chosen = choices.ConvertAll(ids => ids[0]);
        var kept = had.Where(id => !needs.Exists(need => need.OneOf.Contains(id))).ToList();
        for (var index = 0; index < needs.Count; index++)
        {
            chosen[index] = choices[index]
                .MinBy(id => Faults(snapshot, With([.. chosen[..index], id, .. chosen[(index + 1)..]])).Count());
        }

        return With(chosen);

        Booking With(List<ResourceId> ids) => wanted with { Resources = [.. kept, .. ids] };
    }

    /// <summary>The rules that the move would break. What was already wrong with other bookings is not held against it.</summary>
    public static List<Violation> Check(Snapshot snapshot, Booking wanted) =>
        [.. Faults(snapshot, wanted).DistinctBy(violation => violation.Rule)];

    private static IEnumerable<Violation> Faults(Snapshot snapshot, Booking wanted)
    {
        var others = new Plan([.. snapshot.Published.Bookings.Where(booking => booking.Case != wanted.Case)]);
        var troubled = RuleChecker.CheckBookings(snapshot, others).Select(violation => violation.Case).ToHashSet();
        var withSound = new Plan([.. others.Bookings.Where(booking => !troubled.Contains(booking.Case)), wanted]);

        // A booking that cannot stand still holds its time in the EHR.
        var held = others
            .Bookings.Where(booking => troubled.Contains(booking.Case))
            .SelectMany(booking => HeldBy(booking, snapshot));
        var withTroubled = snapshot with { Commitments = [.. snapshot.Commitments, .. held] };
        return RuleChecker.CheckBookings(withTroubled, new Plan([wanted])).Union(RuleChecker.CheckBookings(snapshot, withSound));
    }

    private static Commitment[] HeldBy(Booking booking, Snapshot snapshot) =>
        snapshot.Find(booking.Case) is not { } @case
            ? []
            :
            [
                new(@case.HeldFrom(booking.Start), booking.Theatre),
                .. @case
                    .Team.Append(booking.Surgeon)
                    .Select(person => new Commitment(
                        snapshot.Hospital.TimeOf(person, @case, @case.SurgeryFrom(booking.Start)),
                        Surgeon: person
                    )),
                new(@case.SurgeryFrom(booking.Start), Patient: @case.Patient),
                .. Use.Of(booking, @case, snapshot.Hospital).Select(use => new Commitment(use.Time, Resource: use.Resource.Id)),
            ];
}
