using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>The use of a resource begins in one of its shifts. A published booking may start just as the shift does.</summary>
internal sealed class ResourceAvailable : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        foreach (var (resource, time) in entry.Holdings)
        {
            var mayBeginAtStart = !entry.IsNew && time.Start < entry.Booking.Start;
            bool BeginsIn(Window shift) => shift.Contains(time.Start) || (mayBeginAtStart && shift.Contains(entry.Booking.Start));
            if (!resource.Available.Any(BeginsIn))
            {
                return $"{resource.Name} is not available at {snapshot.Describe(entry.Booking.Start)}";
            }
        }

        return null;
    }
}
