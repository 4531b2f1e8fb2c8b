using System.Text.Json;
using Scsp.Fhir.Client;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Mirroring;

/// <summary>
/// How the mirror holds a record that the EHR will not let us read: as it last stood, if we ever saw it, and marked.
/// </summary>
internal static class Seal
{
    public const string Reason = "the EHR does not let this client read it (403 Forbidden)";

    public static string On(string? lastSeen) => $$"""{"forbidden":{{lastSeen ?? "{}"}}}""";

    public static bool IsOn(JsonElement stored) => Under(stored).ValueKind == JsonValueKind.Object;

    public static JsonElement Under(JsonElement stored) => stored.Child("forbidden");

    /// <summary>An order may have been revoked since, so it is set aside. Whatever else we knew still holds its time.</summary>
    public static Fact FactOf(ResourceKey key, Fact? lastSeen) =>
        lastSeen is null or OrderFact
            ? new SetAside(Reason, [])
            {
                Key = key,
                IsUrgent = lastSeen is OrderFact { State: OrderState.Active, IsNonElective: true },
            }
            : lastSeen;
}
