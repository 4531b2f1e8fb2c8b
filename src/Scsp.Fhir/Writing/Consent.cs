using System.Text.Json.Nodes;
using Scsp.Records.Facts;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>
/// An add-on patient's yes. We proposed the Appointment with the patient's answer open, so booking it closes that too.
/// </summary>
internal static class Consent
{
    public static bool IsGivenBy(Move move) =>
        move is { Status: AppointmentStatus.Booked, From.Appointment: { OurId: not null, Status: AppointmentStatus.Proposed } };

    public static WriteEntry Record(WriteEntry entry) =>
        entry with
        {
            Build = current =>
            {
                var appointment = entry.Build(current);
                foreach (var participant in (appointment["participant"] as JsonArray ?? []).OfType<JsonObject>())
                {
                    if (participant["status"]?.ToString() == "needs-action" && !participant.ContainsKey("type"))
                    {
                        participant["status"] = "accepted";
                    }
                }

                return appointment;
            },
        };
}
