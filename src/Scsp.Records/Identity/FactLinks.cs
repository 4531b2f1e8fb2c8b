using Scsp.Core.Model;
using Scsp.Records.Facts;

namespace Scsp.Records.Identity;

/// <summary>The questions about links between facts that every reader asks.</summary>
internal static class FactLinks
{
    extension(FactSet facts)
    {
        /// <summary>The participant that is one of our theatres. One that has declined counts only if no other does.</summary>
        public Participant? TheatreIn(AppointmentFact appointment) =>
            appointment.Participants.Where(party => facts.IsTheatre(party.Actor)).MinBy(party => party.HasDeclined);

        public TheatreId? TheatreOf(ProgressFact progress) =>
            progress.Location is { } place && facts.IsTheatre(place) ? new TheatreId(place.Id) : null;

        public bool IsTheatre(ResourceKey key) => facts.LastKnown(key) is TheatreFact;

        /// <summary>The orders that a chart names, itself or through its bookings.</summary>
        public IEnumerable<ResourceKey> OrdersOf(ProgressFact progress) =>
            progress
                .Appointments.SelectMany(key => (facts.LastKnown(key) as AppointmentFact)?.Orders ?? [])
                .Concat(progress.Orders)
                .Distinct();
    }
}
