using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>Until a session is released, no elective or add-on of someone else is newly booked into it.</summary>
internal sealed class SessionRespected : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot)
    {
        var isExempt = entry.Case.Kind == CaseKind.NonElective || entry.Booking.Theatre == entry.Case.ChosenTheatre;
        if (isExempt || entry is not { IsNew: true, Theatre: { Sessions.Count: > 0 } theatre })
        {
            return null;
        }

        foreach (var session in theatre.Sessions)
        {
            if (snapshot.Now < session.Release && session.Time.Overlaps(entry.Held) && !IsOwner(entry, session))
            {
                return $"{theatre.Name} is kept for another's session at {snapshot.Describe(entry.Booking.Start)}";
            }
        }

        return null;
    }

    private static bool IsOwner(Entry entry, Session session) =>
        session.Surgeons.Any(owner => owner == entry.Booking.Surgeon || entry.Case.Team.Contains(owner))
        || session.Specialties.Any(owner => owner == entry.Case.Specialty || entry.Case.OtherSpecialties.Contains(owner));
}
