using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>(20)-(23), (26): a surgeon has one case at a time, from setup to clean-up.</summary>
internal sealed class SurgeonFree : OneAtATime<SurgeonId>
{
    protected override (SurgeonId, Window) Use(Entry entry) => (entry.Booking.Surgeon, entry.Held);

    protected override (SurgeonId?, Window) Use(Surgery surgery, Moment now) => (surgery.Surgeon, surgery.HeldAsOf(now));

    protected override SurgeonId? HolderOf(Commitment commitment) => commitment.Surgeon;

    protected override string NameOf(SurgeonId holder, Hospital hospital) => hospital.NameOf(holder);
}
