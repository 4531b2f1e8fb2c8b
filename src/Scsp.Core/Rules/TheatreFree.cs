using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>(19), (21), (22), (24), (27): a theatre holds one case at a time, from setup to clean-up.</summary>
internal sealed class TheatreFree : OneAtATime<TheatreId>
{
    protected override TheatreId? HolderOf(CheckedCase subject, SurgeonId? surgeon) => subject.Theatre;

    protected override Window TimeOf(TheatreId holder, CheckedCase subject, Hospital hospital) => WithTurnover(subject);

    protected override TheatreId? HolderOf(Commitment commitment) => commitment.Theatre;

    protected override string NameOf(TheatreId holder, Hospital hospital) => hospital.NameOf(holder);
}
