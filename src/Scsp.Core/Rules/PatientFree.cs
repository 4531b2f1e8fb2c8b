using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>A patient is never in two places, even with two cases.</summary>
internal sealed class PatientFree : OneAtATime<PatientId>
{
    protected override bool GoesByBookedGaps => false;

    protected override PatientId? HolderOf(CheckedCase subject, SurgeonId? surgeon) => subject.Case.Patient;

    protected override Window TimeOf(PatientId holder, CheckedCase subject, Hospital hospital) => subject.Operating;

    protected override PatientId? HolderOf(Commitment commitment) => commitment.Patient;

    protected override string NameOf(PatientId holder, Hospital hospital) => "The patient";
}
