using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using FhirTask = Hl7.Fhir.Model.Task;

namespace Scsp.Fhir.Parsing;

internal static class TaskParser
{
    public const string LapsedCode = "no-longer-needed";

    /// <summary>Null unless we raised it.</summary>
    public static TaskFact? Read(FhirTask task)
    {
        if (!task.Identifier.Exists(identifier => identifier.System == Naming.Identifier))
        {
            return null;
        }

        var isClosed =
            FhirValues.RequiredCode(task.StatusElement, "status")
            is FhirTask.TaskStatus.Completed
                or FhirTask.TaskStatus.Cancelled
                or FhirTask.TaskStatus.Rejected
                or FhirTask.TaskStatus.Failed
                or FhirTask.TaskStatus.EnteredInError;
        return new TaskFact(!isClosed, IsLapsed: Codes.Of(task.StatusReason).BareCodes.Contains(LapsedCode), task.Description);
    }
}
