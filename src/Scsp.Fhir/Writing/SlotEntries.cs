using System.Text.Json.Nodes;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Records.Revising;

namespace Scsp.Fhir.Writing;

/// <summary>Edits the EHR's own Slots as JSON, so that all else in them survives.</summary>
internal static class SlotEntries
{
    public static WriteEntry For(SlotChange change, HospitalCalendar calendar) =>
        new(change.Slot.Key, change.Slot, current => Edit(current!, change, calendar));

    private static JsonObject Edit(JsonObject slot, SlotChange change, HospitalCalendar calendar)
    {
        if (change.Time != change.Slot.Time)
        {
            slot["start"] = calendar.ToInstant(change.Time.Start);
            slot["end"] = calendar.ToInstant(change.Time.End);
            return slot;
        }

        slot["status"] = change.IsBusy ? "busy" : "free";
        var extensions = slot["extension"] as JsonArray ?? [];
        slot.Remove("extension");
        extensions.RemoveAll(extension => extension?["url"]?.ToString() == Naming.HeldForSurgery);
        if (change.IsHeldByUs)
        {
            extensions.Add(new JsonObject { ["url"] = Naming.HeldForSurgery, ["valueBoolean"] = true });
        }

        if (extensions.Count > 0)
        {
            slot["extension"] = extensions;
        }

        return slot;
    }
}
