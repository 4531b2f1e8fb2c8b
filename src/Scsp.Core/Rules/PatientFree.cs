using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Rules;

/// <summary>A patient is never in two places, even with two cases.</summary>
internal sealed class PatientFree : OneAtATime<PatientId>
{
    protected override (PatientId, Window) Use(Entry entry) => (entry.Case.Patient, entry.Operating);

    protected override (PatientId?, Window) Use(Surgery surgery, Moment now) =>
        (surgery.Case.Patient, new(surgery.Start, surgery.EndAsOf(now)));

    protected override PatientId? HolderOf(Commitment commitment) => commitment.Patient;

    protected override string NameOf(PatientId holder, Hospital hospital) => "The patient";
}
