using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>
/// (20)-(23), (26): a surgeon or a member of a team has one case at a time, from setup to clean-up. One who alternates
/// between theatres is held only for the surgery.
/// </summary>
internal sealed class SurgeonFree : OneAtATime<SurgeonId>
{
    protected override SurgeonId? HolderOf(CheckedCase subject, SurgeonId? surgeon) => surgeon;

    protected override IReadOnlyList<SurgeonId> OthersOn(Case @case) => @case.Team;

    protected override Window TimeOf(SurgeonId holder, CheckedCase subject, Hospital hospital) =>
        hospital.Alternates(holder) ? subject.Operating : WithTurnover(subject);

    protected override SurgeonId? HolderOf(Commitment commitment) => commitment.Surgeon;

    protected override string NameOf(SurgeonId holder, Hospital hospital) => hospital.NameOf(holder);
}
