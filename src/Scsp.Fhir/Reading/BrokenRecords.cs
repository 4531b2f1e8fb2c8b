using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir.Facts;
using Scsp.Fhir.Mirroring;

namespace Scsp.Fhir.Reading;

/// <summary>Orders that have no case file, because they cannot be read or are gone, and that a patient may depend on.</summary>
internal static class BrokenRecords
{
    public static IEnumerable<Flag> Flags(Mirror mirror, CaseFiles filing, Moment now)
    {
        var urgent =
            from order in mirror.All<SetAside>()
            where order.IsUrgent
            select new Flag(
                FlagKind.CannotBePlaced,
                new(order.Key.Id),
                $"An order that may be urgent cannot be read: {order.Reason}"
            );
        var orphaned =
            from booking in mirror.All<AppointmentFact>()
            where booking.IsLive && !(booking.End < now) && filing.TheatreIn(booking) is not null
            where booking.Orders.All(order => mirror.Find<OrderFact>(order) is null)
            from order in booking.Orders.Take(1)
            let copy = mirror.Find(order)
            where copy is not null
            let fault = copy is { IsDeleted: false, Fact: SetAside aside }
                ? $"cannot be read: {aside.Reason}"
                : "has been deleted"
            select new Flag(
                FlagKind.RecordsDisagree,
                new(order.Id),
                $"A booking stands, and is left as it is, though its order {fault}"
            );
        return urgent.Concat(orphaned);
    }
}
