using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Records.Facts;

namespace Scsp.Records.Reading;

/// <summary>Orders that have no case file, because they cannot be read or are gone, and that a patient may depend on.</summary>
internal static class BrokenRecords
{
    public static IEnumerable<Flag> Flags(FactSet facts, CaseFiles filing, Moment now)
    {
        var urgent =
            from order in facts.All<SetAside>()
            where order.IsUrgent
            select new Flag(
                FlagKind.CannotBePlaced,
                new(order.Key.Id),
                $"An order that may be urgent cannot be read: {order.Reason}"
            );
        var orphaned =
            from booking in facts.All<AppointmentFact>()
            where booking.IsLive && !(booking.End < now) && filing.TheatreIn(booking) is not null
            where booking.Orders.All(order => facts.Find<OrderFact>(order) is null)
            from order in booking.Orders.Take(1)
            where facts.Knows(order)
            let fault = facts.Find<SetAside>(order) is { } aside ? $"cannot be read: {aside.Reason}" : "has been deleted"
            select new Flag(
                FlagKind.RecordsDisagree,
                new(order.Id),
                $"A booking stands, and is left as it is, though its order {fault}"
            );
        return urgent.Concat(orphaned);
    }
}
