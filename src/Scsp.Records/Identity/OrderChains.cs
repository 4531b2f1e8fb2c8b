using Scsp.Records.Facts;

namespace Scsp.Records.Identity;

/// <summary>
/// Makes one case of orders that are based on each other, such as a surgeon's order and the theatre's copy of it.
/// </summary>
internal sealed class OrderChains
{
    private readonly FactSet _facts;
    private readonly ILookup<ResourceKey, AppointmentFact> _bookings;
    private readonly ILookup<ResourceKey, ProgressFact> _progress;

    private OrderChains(FactSet facts)
    {
        _facts = facts;
        _bookings = facts
            .All<AppointmentFact>()
            .Where(booking => booking.HoldsTime && facts.TheatreIn(booking) is not null)
            .SelectMany(booking => booking.Orders, (booking, order) => (order, booking))
            .ToLookup(entry => entry.order, entry => entry.booking);
        _progress = facts
            .All<ProgressFact>()
            .SelectMany(facts.OrdersOf, (progress, order) => (order, progress))
            .ToLookup(entry => entry.order, entry => entry.progress);
    }

    /// <summary>Leaves one order for each chain, and points every booking and chart at it.</summary>
    public static void Merge(FactSet facts)
    {
        if (!facts.All<OrderFact>().Any(order => order.BasedOn.Any(parent => facts.Find<OrderFact>(parent) is not null)))
        {
            return;
        }

        var chains = new OrderChains(facts);
        var merged = facts
            .All<OrderFact>()
            .GroupBy(chains.RootOf)
            .Where(chain => chain.Count() > 1)
            .Select(chain => AsOne(chains.WithOneBooking(chain)))
            .ToList();
        var heads = merged.SelectMany(head => head.Chain, (head, member) => (member, head.Key)).ToDictionary();
        merged.ForEach(facts.Replace);
        heads.Keys.ToList().ForEach(facts.Forget);

        List<ResourceKey> Heads(IEnumerable<ResourceKey> orders) =>
            [.. orders.Select(order => heads.GetValueOrDefault(order, order)).Distinct()];
        foreach (var fact in facts.AllKnown.ToList())
        {
            facts.Replace(
                fact switch
                {
                    AppointmentFact booking => booking with { Orders = Heads(booking.Orders) },
                    ProgressFact progress => progress with { Orders = Heads(progress.Orders) },
                    SetAside aside => aside with { Mentions = Heads(aside.Mentions) },
                    _ => fact,
                }
            );
        }
    }

    private static OrderFact AsOne(List<OrderFact> chain)
    {
        var members = chain.Select(order => order.Key).ToHashSet();
        var head = chain
            .OrderBy(order => order.State)
            .ThenBy(order => order.BasedOn.Any(members.Contains))
            .ThenBy(order => order.Key.Id, StringComparer.Ordinal)
            .First();

        // A member for something else, such as a nerve block, says nothing of the surgery's length or whether it is done.
        var same = chain.FindAll(order =>
            !order.Procedure.IsComparableWith(head.Procedure) || order.Procedure.Matches(head.Procedure)
        );
        var active = same.FindAll(order => order.State == OrderState.Active);
        var pressing = chain.Where(order => order.IsUrgent).MinBy(order => order.Listed + order.Within) ?? head;
        var isPartlyCompleted = head.State == OrderState.Active && same.Exists(order => order.State == OrderState.Completed);
        return head with
        {
            IsNonElective = pressing.IsNonElective,
            Listed = pressing.Listed,
            Within = pressing.Within,
            Specialty = active.Prepend(head).FirstOrDefault(order => !order.Specialty.IsEmpty)?.Specialty ?? head.Specialty,
            Performers = head.Performers ?? active.Find(order => order.Performers is not null)?.Performers,
            Minutes = head.Minutes ?? active.Max(order => order.Minutes),
            NotBefore = active.Append(head).Max(order => order.NotBefore),
            Fasted = active.Append(head).Max(order => order.Fasted),
            Details = Codes.Union(active.Append(head).Select(order => order.Details)),
            Places = [.. active.Prepend(head).SelectMany(order => order.Places).Distinct()],
            Doubt = active.Select(order => order.Doubt).FirstOrDefault(doubt => doubt is not null)
                ?? (isPartlyCompleted ? "another order of its chain is completed" : head.Doubt),
            Chain = [.. members.Where(member => member != head.Key)],
        };
    }

    private ResourceKey RootOf(OrderFact order)
    {
        List<ResourceKey> path = [order.Key];
        while (order.BasedOn.Select(_facts.Find<OrderFact>).FirstOrDefault(parent => CarriesOut(order, parent)) is { } next)
        {
            if (path.IndexOf(next.Key) is >= 0 and var ring)
            {
                return path[ring..].MinBy(key => key.Id, StringComparer.Ordinal);
            }

            order = next;
            path.Add(order.Key);
        }

        return order.Key;
    }

    // An order made once the first surgery had begun is a return to theatre, and so a case of its own.
    private bool CarriesOut(OrderFact order, OrderFact? parent) =>
        parent is not null
        && parent.Patient == order.Patient
        && !_progress[parent.Key].Any(progress => progress.Start < order.Listed && _facts.TheatreOf(progress) is not null)
        && !_bookings[parent.Key].Any(booking => booking.Start < order.Listed);

    // Stages that people have booked apart stay apart.
    private List<OrderFact> WithOneBooking(IEnumerable<OrderFact> chain)
    {
        var inOrder = chain.OrderBy(order => order.Key.Id, StringComparer.Ordinal).ToList();
        var first = inOrder.SelectMany(order => _bookings[order.Key]).MinBy(booking => booking.Start);
        return inOrder.FindAll(order => !_bookings.Contains(order.Key) || _bookings[order.Key].Contains(first));
    }
}
