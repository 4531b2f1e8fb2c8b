using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Limits;

/// <summary>One place of a resource, taken for a time.</summary>
internal readonly record struct Use(Resource Resource, Window Time)
{
    /// <summary>What a booking holds: the resources that it names, and its places in pools.</summary>
    public static List<Use> Of(Booking booking, Case @case, Hospital hospital) =>
        Of(@case, booking.Resources, @case.SurgeryFrom(booking.Start), hospital);

    /// <summary>What a surgery holds, as far as it is known. A need that only one resource could meet holds that one.</summary>
    public static List<Use> Of(Surgery surgery, Snapshot snapshot) => Of(surgery, snapshot.Hospital, snapshot.Now);

    /// <inheritdoc cref="Of(Surgery, Snapshot)"/>
    public static List<Use> Of(Surgery surgery, Hospital hospital, Moment now) =>
        Of(surgery.Case, surgery.Resources, new Window(surgery.Start, surgery.EndAsOf(now)), hospital);

    /// <summary>When a case holds a resource. One that it names without needing it is held from setup to clean-up.</summary>
    public static Window TimeOf(Resource resource, Case @case, Window surgery) =>
        Need.Of(resource, @case).TimeOf(@case, surgery, resource);

    private static List<Use> Of(Case @case, IReadOnlyList<ResourceId> named, Window surgery, Hospital hospital)
    {
        List<Use> uses = [];
        foreach (var need in @case.Needs)
        {
            if (need.OneOf is [var only] && !named.Contains(only) && hospital.Find(only) is { } resource)
            {
                uses.Add(new(resource, need.TimeOf(@case, surgery, resource)));
            }
        }

        foreach (var id in named)
        {
            if (hospital.Find(id) is { } resource)
            {
                uses.Add(new(resource, TimeOf(resource, @case, surgery)));
            }
        }

        uses.RemoveAll(use => use.Time.Minutes <= 0);
        return uses;
    }
}
