using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Decisions;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Parsing;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using FhirTask = Hl7.Fhir.Model.Task;
using Flag = Scsp.Core.Decisions.Flag;

namespace Scsp.Fhir.Writing;

/// <summary>One open Task for each flag. It is withdrawn when the need passes, and never reopened once a person has closed it.</summary>
internal sealed class TaskEntries(Mirror mirror, FhirContract contract, HospitalView view)
{
    private const string ReleaseBrake = "release-brake";

    public static IEnumerable<string> AllCodes => Enum.GetValues<FlagKind>().Select(CodeOf).Append(ReleaseBrake);

    /// <param name="hold">Why the brake is on, if it is.</param>
    public List<WriteEntry> For(IEnumerable<Flag> flags, IReadOnlyList<Move> moves, string? hold)
    {
        var known = mirror
            .Copies.Values.Where(copy => copy.Fact is TaskFact)
            .OrderBy(copy => copy.IsDeleted)
            .DistinctBy(copy => copy.Fact!.OurId)
            .ToDictionary(copy => copy.Fact!.OurId!);
        var bookings = moves
            .Where(move => move.HoldsTime)
            .DistinctBy(move => move.Case.Id)
            .ToDictionary(move => move.Case.Id, move => move.Key);
        var wanted = flags
            .Select(flag => Describe(flag, bookings.TryGetValue(flag.Case, out var booking) ? booking : null))
            .Concat(hold is null ? [] : [Describe(ReleaseBrake, "", hold, RequestPriority.Urgent)])
            .DistinctBy(task => task.Id)
            .ToDictionary(task => task.Id!);

        var raised = wanted.Select(task =>
            known.GetValueOrDefault(task.Key) switch
            {
                null => WriteEntry.Ours(task.Key, null, task.Value),
                { IsDeleted: false, Fact: TaskFact { IsOpen: false, IsLapsed: true } lapsed } => Edit(
                    lapsed,
                    "requested",
                    task.Value.Description
                ),
                { IsDeleted: false, Fact: TaskFact { IsOpen: true } open } when open.Description != task.Value.Description =>
                    Edit(open, null, task.Value.Description),
                _ => null,
            }
        );
        var passed = mirror
            .All<TaskFact>()
            .Where(task => task.IsOpen && !wanted.ContainsKey(task.OurId!))
            .Select(task => Edit(task, "cancelled", task.Description));
        return [.. raised.OfType<WriteEntry>(), .. passed];
    }

    private static string CodeOf(FlagKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    private static WriteEntry Edit(TaskFact fact, string? status, string? description) => new(fact.Key, fact, task =>
        {
            task!["description"] = description;
            if (status is not null)
            {
                task["status"] = status;
                task.Remove("statusReason");
            }

            if (status == "cancelled")
            {
                task["statusReason"] = WriteEntry.ToJson(
                    new CodeableConcept($"{Naming.Base}/CodeSystem/task-outcome", CaseFacts.LapsedCode)
                );
            }

            return task;
        });

    private FhirTask Describe(Flag flag, ResourceKey? booking)
    {
        var order = view.Files.GetValueOrDefault(flag.Case)?.Order;
        var priority =
            order is { IsNonElective: true } && flag.Kind != FlagKind.NotCharted ? RequestPriority.Stat
            : flag.Kind is FlagKind.CannotBePlaced or FlagKind.CallAddOn ? RequestPriority.Urgent
            : RequestPriority.Routine;
        var task = Describe(CodeOf(flag.Kind), flag.Case.Value, flag.Reason, priority);
        var orderKey = new ResourceKey("ServiceRequest", flag.Case.Value);

        // A server that checks references would refuse one to a deleted order.
        if (mirror.Find(orderKey) is { IsDeleted: false })
        {
            task.BasedOn = [new ResourceReference(orderKey.ToString())];
        }
        else
        {
            booking = mirror
                .All<AppointmentFact>()
                .FirstOrDefault(appointment => appointment.IsLive && appointment.Orders.Contains(orderKey))
                ?.Key;
        }

        task.Focus = new ResourceReference(
            (flag.Kind == FlagKind.CallAddOn || task.BasedOn.Count == 0 ? booking ?? orderKey : orderKey).ToString()
        );
        task.For = order?.PatientReference();
        return task;
    }

    // A need that lasts into another day's lists is raised again, even if it was waved away on the day before.
    private FhirTask Describe(string code, string subject, string description, RequestPriority priority) =>
        new()
        {
            Id = StableId.Of("task", code, subject, $"{contract.Calendar.DayOf(view.Snapshot.Now).Date:O}"),
            Meta = new Meta { Profile = [Naming.Definition("scsp-task")] },
            Status = FhirTask.TaskStatus.Requested,
            Intent = FhirTask.TaskIntent.Order,
            Priority = priority,
            Code = new CodeableConcept(Naming.Tasks, code),
            Description = $"{description}.",
            AuthoredOnElement = new FhirDateTime(contract.Calendar.Local(view.Snapshot.Now)),
        };
}
