using System.Globalization;
using System.Text.Json.Nodes;

namespace Scsp.Testing;

/// <summary>Reads Appointments as theatre staff would see them.</summary>
public static class Appointments
{
    extension(JsonObject appointment)
    {
        public string Id => (string)appointment["id"]!;

        public string Status => (string)appointment["status"]!;

        public bool IsLive =>
            appointment.Status is "proposed" or "pending" or "booked" or "arrived" or "checked-in"
            && appointment["start"] is not null;

        public DateTimeOffset Start => DateTimeOffset.Parse((string)appointment["start"]!, CultureInfo.InvariantCulture);

        public DateTimeOffset End => DateTimeOffset.Parse((string)appointment["end"]!, CultureInfo.InvariantCulture);

        /// <summary>The id of its order, or null.</summary>
        public string? Case => IdIn(appointment["basedOn"]?[0], "ServiceRequest");

        public string? Theatre => appointment.Actor("Location");

        public string? Surgeon => appointment.Actor("Practitioner");

        /// <summary>The id of its first participant of a type, or null.</summary>
        public string? Actor(string type) =>
            appointment["participant"]!
                .AsArray()
                .Select(party => IdIn(party!["actor"], type))
                .FirstOrDefault(id => id is not null);
    }

    /// <summary>Each pair of bookings that has a theatre, surgeon or patient in two places, allowing for turnover.</summary>
    public static List<string> Clashes(IEnumerable<JsonObject> bookings, int leastGap = 30) =>
        [
            .. from booking in bookings
            from type in (string[])["Location", "Practitioner", "Patient"]
            where booking.Actor(type) is not null
            group booking by (Type: type, Id: booking.Actor(type)) into holder
            let inOrder = holder.OrderBy(booking => booking.Start).ToList()
            from pair in inOrder.Zip(inOrder.Skip(1))
            where pair.First.End.AddMinutes(holder.Key.Type == "Patient" ? 0 : leastGap) > pair.Second.Start
            let gap = (pair.Second.Start - pair.First.End).TotalMinutes
            select $"{pair.First.Id} and {pair.Second.Id} clash on {holder.Key.Id}, {gap} minutes apart",
        ];

    private static string? IdIn(JsonNode? reference, string type) =>
        ((string?)reference?["reference"])?.Split('/').SkipWhile(part => part != type).Skip(1).FirstOrDefault();
}
