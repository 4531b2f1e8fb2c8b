using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>No member of a case's team is away for any part of it. Their hours do not bind it.</summary>
internal sealed class TeamPresent : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        for (var index = 0; index < entry.Case.Team.Count; index++)
        {
            if (snapshot.Hospital.Find(entry.Case.Team[index]) is { } member && entry.Misses(member))
            {
                return $"{member.Name} is not available at {snapshot.Describe(entry.Booking.Start)}";
            }
        }

        return null;
    }
}
