using System.Text.Json;
using Hl7.Fhir.Model;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Parsing;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Statements;
using FhirTask = Hl7.Fhir.Model.Task;
using Flag = Scsp.Core.Decisions.Flag;

namespace Scsp.Fhir.Writing;

/// <summary>
/// One open Task for each kind of flag on a case. It is withdrawn when the need passes, and stays closed if a person closes it.
/// </summary>
internal sealed class TaskEntries(HospitalView view)
{
    private const string ReleaseBrake = "release-brake";
    private const string TellPatient = "tell-patient";
    private const string OfferDate = "offer-date";

    private readonly FactSet _facts = view.Record.Facts;
    private readonly HospitalCalendar _calendar = view.Snapshot.Hospital.Calendar;

    public static IEnumerable<string> AllCodes =>
        Enum.GetValues<FlagKind>().Select(CodeOf).Concat([TellPatient, OfferDate, ReleaseBrake]);

    /// <param name="hold">Why the brake is on, if it is.</param>
    public List<WriteEntry> For(IEnumerable<Flag> flags, IReadOnlyList<Move> moves, string? hold)
    {
        var known = _facts
            .AllKnown.OfType<TaskFact>()
            .OrderBy(task => _facts.IsDeleted(task.Key))
            .DistinctBy(task => task.OurId)
            .ToDictionary(task => task.OurId!);
        var bookings = moves.Where(move => move.HoldsTime).ToLookup(move => move.Case.Id, move => (ResourceKey?)move.Key);
        var calls = new OwedCalls(view);
        var wanted = flags
            .GroupBy(flag => (flag.Kind, flag.Case), (_, same) => AsOne([.. same]))
            .Select(flag => Describe(flag, bookings[flag.Case].FirstOrDefault()))
            .Concat(calls.After(moves).Select(Describe))
            .Concat(DatesOnOffer(moves).Select(Describe))
            .Concat(hold is null ? [] : [Describe(ReleaseBrake, "", hold, RequestPriority.Urgent)])
            .ToDictionary(task => task.Id!);
        var raised = wanted.Select(task => Raise(task.Value, known.GetValueOrDefault(task.Key)));
        var passed = _facts
            .All<TaskFact>()
            .Where(task => task.IsOpen && !wanted.ContainsKey(task.OurId!))
            .Select(task => Edit(task, calls.IsMade(task.OurId) ? "completed" : "cancelled", task.Description));
        return [.. raised.OfType<WriteEntry>(), .. passed];
    }

    private static string CodeOf(FlagKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    // The engine's flags of one kind repeat each other, but each fault of a record needs its own remedy.
    private static Flag AsOne(List<Flag> same) =>
        same[0].Kind == FlagKind.RecordsDisagree
            ? same[0] with { Reason = string.Join(". ", same.Select(flag => flag.Reason).Distinct()) }
            : same[0];

    private static WriteEntry Edit(TaskFact fact, string? status, string? description) =>
        new(
            fact.Key,
            fact,
            task =>
            {
                task!["description"] = description;
                if (status is not null)
                {
                    task["status"] = status;
                    task.Remove("statusReason");
                }

                if (status == "cancelled")
                {
                    task["statusReason"] = FhirJson.Write(
                        new CodeableConcept($"{Naming.Base}/CodeSystem/task-outcome", TaskParser.LapsedCode)
                    );
                }

                return task;
            }
        );

    private WriteEntry? Raise(FhirTask task, TaskFact? known) =>
        known switch
        {
            null => WriteEntry.Ours(task.Id!, null, task),
            _ when _facts.IsDeleted(known.Key) => null,
            { IsOpen: false, IsLapsed: true } => Edit(known, "requested", task.Description),
            { IsOpen: true } when known.Description != task.Description => Edit(known, null, task.Description),
            _ => null,
        };

    private FhirTask Describe(Flag flag, ResourceKey? booking)
    {
        var order = view.Files.GetValueOrDefault(flag.Case)?.Order;
        var subject = CaseFile.KeyOf(flag.Case);
        var priority = flag.Kind switch
        {
            not FlagKind.NotCharted when order is { IsNonElective: true } => RequestPriority.Stat,
            FlagKind.CannotBePlaced or FlagKind.CallAddOn => RequestPriority.Urgent,
            _ => RequestPriority.Routine,
        };
        var task = Describe(CodeOf(flag.Kind), flag.Case.Value, flag.ForStaff(), priority);
        task.BasedOn = subject.Type == "ServiceRequest" ? [new ResourceReference($"{subject}")] : [];
        task.Focus = new ResourceReference($"{(flag.Kind == FlagKind.CallAddOn ? booking ?? subject : subject)}");
        task.For = order?.PatientReference();
        return task;
    }

    private IEnumerable<BookedCase> DatesOnOffer(IReadOnlyList<Move> moves)
    {
        var answered = moves.Where(move => move.Status != AppointmentStatus.Proposed).Select(move => move.Key).ToHashSet();
        return view.Bookings.Where(booked =>
            booked is { Booking.IsDateOffer: true, State: not BookingState.ToCancel }
            && !answered.Contains(booked.Appointment.Key)
        );
    }

    // It lasts for days, so its words must not depend on which of them it is.
    private FhirTask Describe(BookedCase offer)
    {
        var order = offer.File.Order;
        var text =
            $"Offer the patient surgery on {_calendar.Local(offer.Booking.Start):ddd d MMM yyyy 'at' HH:mm}. "
            + "Book the proposed Appointment to confirm, or cancel it to decline. "
            + $"Unanswered, it lapses on {_calendar.Local(offer.Appointment.AnswerBy!.Value):ddd d MMM 'at' HH:mm}";
        var task = Describe(OfferDate, offer.Booking.Id, text, RequestPriority.Routine);
        task.Id = StableId.Of("task", OfferDate, offer.Booking.Id);
        task.BasedOn = [new ResourceReference($"{order.Key}")];
        task.Focus = new ResourceReference($"{offer.Appointment.Key}");
        task.For = order.PatientReference();
        return task;
    }

    private FhirTask Describe(OwedCall call)
    {
        var order = view.Files[call.Case].Order;
        var task = Describe(TellPatient, call.Case.Value, call.Text, RequestPriority.Urgent);
        task.Id = call.Id;
        task.BasedOn = order.IsStandIn ? [] : [new ResourceReference($"{order.Key}")];
        task.Focus = new ResourceReference($"Appointment/{call.Appointment}");
        task.For = order.PatientReference();
        return task;
    }

    // A need that lasts into another day's lists is raised again, even if it was waved away on the day before.
    private FhirTask Describe(string code, string subject, string description, RequestPriority priority) =>
        new()
        {
            Id = StableId.Of("task", code, subject, $"{_calendar.DayOf(view.Snapshot.Now).Date:O}"),
            Meta = new Meta { Profile = [Naming.Definition("scsp-task")] },
            Status = FhirTask.TaskStatus.Requested,
            Intent = FhirTask.TaskIntent.Order,
            Priority = priority,
            Code = new CodeableConcept(Naming.Tasks, code),
            Description = $"{description}.",
            AuthoredOnElement = new FhirDateTime(_calendar.Local(view.Snapshot.Now)),
        };
}
