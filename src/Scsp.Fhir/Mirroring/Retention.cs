using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Fhir.Mirroring;

/// <summary>Keeps the mirror to what scheduling needs: the last two days, the future, and the history of orders that are still active.</summary>
internal static class Retention
{
    public static void Prune(Mirror mirror, Moment now, DateTimeOffset? serverNow)
    {
        var since = now - Conventions.LookBack;
        bool AnyActive(IEnumerable<ResourceKey> orders) =>
            orders.Any(order => mirror.Find<OrderFact>(order)?.State == OrderState.Active);
        bool IsRecent(Copy copy) => copy.LastUpdated > serverNow?.AddMinutes(-Conventions.LookBack);

        Keep(copy =>
            copy.Fact switch
            {
                AppointmentFact appointment => (appointment.End ?? appointment.Start) >= since || AnyActive(appointment.Orders),
                ProgressFact progress => (progress.End ?? progress.Start) >= since
                    || AnyActive(progress.Orders)
                    || progress.Appointments.Any(booking => AnyActive(mirror.Find<AppointmentFact>(booking)?.Orders ?? [])),
                SlotFact slot => !copy.IsDeleted && slot.Time.End >= since,
                ScheduleFact schedule => !copy.IsDeleted && !(schedule.OurId is not null && schedule.Horizon?.End < since),
                TaskFact task => (task.IsOpen && !copy.IsDeleted) || IsRecent(copy),
                SetAside { Key.Type: "Patient" or "Flag" } => false,
                RoleFact or ServiceFact or SetAside => !copy.IsDeleted,

                // These are not polled, so they are read again now.
                PersonFact or PatientFact or AlertFact => false,
                _ => true,
            }
        );

        var referred = mirror
            .All<AppointmentFact>()
            .SelectMany(appointment => appointment.Orders.Concat(appointment.Participants.Select(party => party.Actor)))
            .Concat(mirror.All<ProgressFact>().SelectMany(progress => progress.Orders))
            .ToHashSet();
        Keep(copy =>
            copy.Fact switch
            {
                null => false,
                OrderFact order => (order.State == OrderState.Active && !copy.IsDeleted) || referred.Contains(order.Key),
                TheatreFact or DeviceFact => !copy.IsDeleted || referred.Contains(copy.Fact.Key),
                SetAside { Key.Type: "ServiceRequest" or "Appointment" or "Encounter" or "Procedure" or "Slot" } aside => aside
                    .Key
                    .Type == "ServiceRequest"
                    || IsRecent(copy)
                    || AnyActive(aside.Mentions),
                _ => true,
            }
        );

        void Keep(Func<Copy, bool> isNeeded)
        {
            foreach (var (key, _) in mirror.Copies.Where(entry => !isNeeded(entry.Value)).ToList())
            {
                mirror.Forget(key);
            }
        }
    }
}
