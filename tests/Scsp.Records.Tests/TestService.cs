using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Parsing;
using Scsp.Fhir.Writing;
using Scsp.Records.Describing;
using Scsp.Records.Facts;
using Scsp.Records.Learning;
using Scsp.Records.Reading;
using Scsp.Records.Scope;
using Scsp.Records.Settings;

namespace Scsp.Records.Tests;

/// <summary>Runs a cycle's reading, deciding and writing on a record in memory.</summary>
internal sealed class TestService(TestRecord record)
{
    private readonly FactSet _facts = new();
    private readonly DurationLearning _learning = new();
    private readonly Dictionary<string, JsonObject> _read = [];
    private BookingNotes _notes = BookingNotes.Empty();
    private EngineMemory _memory = EngineMemory.None;

    public HospitalSettings Hospital { get; set; } = new() { TimeZone = "Australia/Brisbane" };

    public LimitSettings Limits { get; set; } = new();

    public EngineSettings Engine { get; set; } = new() { ProtectDeadlines = true, FreezeMinutes = 30 };

    /// <summary>The resources that the EHR will not let us change.</summary>
    public HashSet<string> Refused { get; } = [];

    public FhirContract Contract => new(new() { BaseUrl = new("https://ehr.example/fhir") }, Hospital, Limits, new());

    public HospitalView Look(string clock)
    {
        var contract = Contract;
        var (trimmer, reader) = (new Trimmer(contract), new FactReader(contract, key => _facts.LastKnown(key) is TheatreFact));
        foreach (
            var (path, entry) in record
                .Entries.Where(each => _read.GetValueOrDefault(each.Key) != each.Value)
                .OrderBy(each => each.Key[0] != 'L')
        )
        {
            var json = JsonSerializer.SerializeToElement(entry);
            var key = json.Key()!.Value;
            _facts.Forget(key);
            if (reader.Read(key, trimmer.Trim(key, json)) is { } fact)
            {
                _facts.Set(key, fact);
            }

            _read[path] = entry;
        }

        return ViewBuilder.Build(_facts, contract, _notes, _learning, Moment.Floor(TestRecord.At(clock)));
    }

    public Understanding Understand(string clock) => new RecordDescriber(Look(clock), _facts, _notes).Describe();

    public RecordScope Scope(string clock) => new(_facts, Contract, Look(clock).Snapshot.Now);

    /// <returns>What was written.</returns>
    public Revision Sync(string clock)
    {
        var view = Look(clock);
        var decision = new Engine(Engine).Decide(view.Snapshot, _memory, force: true);
        var revision = Revision.Of(decision, view, Contract, _notes, hold: null, approver: null);
        revision.Declare(_notes, view, decision.Plan);
        foreach (
            var entry in revision.Transactions.SelectMany(entries => entries).Where(entry => !Refused.Contains($"{entry.Key}"))
        )
        {
            record.Put($"{entry.Key}", entry.Build(record.Entries.GetValueOrDefault($"{entry.Key}")?.DeepClone().AsObject()));
        }

        _memory = decision.Memory;
        return revision;
    }

    public void LoseDatabase() => (_notes, _memory) = (BookingNotes.Empty(), EngineMemory.None);

    /// <summary>The live Appointments that have an id, or are based on the order that has it.</summary>
    public List<JsonObject> Bookings(string id) =>
        [
            .. record
                .All("Appointment")
                .Where(each => (string?)each["status"] is "proposed" or "pending" or "booked" or "arrived" or "checked-in")
                .Where(each => (string?)each["id"] == id || (string?)each["basedOn"]?[0]?["reference"] == $"ServiceRequest/{id}"),
        ];

    /// <summary>"t1 gen1 10:15", with "+1" for the next day, or "nowhere". Whatever is not named by id is "?".</summary>
    public string Place(string id) => string.Join(" and ", Bookings(id).Select(Describe).DefaultIfEmpty("nowhere"));

    /// <summary>The open Tasks' descriptions.</summary>
    public List<string> Tasks() =>
        [
            .. record
                .All("Task")
                .Where(task => (string?)task["status"] == "requested")
                .Select(task => (string)task["description"]!),
        ];

    private static string Describe(JsonObject booking)
    {
        var actors = booking["participant"]!.AsArray().Select(party => (string?)party!["actor"]!["reference"] ?? "").ToList();
        string First(string type) => actors.Find(actor => actor.StartsWith(type, StringComparison.Ordinal))?.Split('/')[1] ?? "?";

        var start = DateTimeOffset.Parse((string)booking["start"]!, CultureInfo.InvariantCulture);
        var days = (start.Date - TestRecord.At("00:00").Date).Days;
        return $"{First("Location")} {First("Practitioner")} {start:HH:mm}{days:+0;-0;''}";
    }
}
