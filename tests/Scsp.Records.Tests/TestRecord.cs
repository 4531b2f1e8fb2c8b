using System.Globalization;
using System.Text.Json.Nodes;

namespace Scsp.Records.Tests;

/// <summary>A hospital's record in memory. Times are "HH:mm" on Monday 1 March 2027, or "HH:mm+2" two days on.</summary>
internal sealed class TestRecord
{
    private int _writes;

    public Dictionary<string, JsonObject> Entries { get; } = [];

    public JsonObject this[string path] => Entries[path];

    public static DateTimeOffset At(string clock)
    {
        var days = clock.Length > 5 ? int.Parse(clock[5..], CultureInfo.InvariantCulture) : 0;
        return new DateTimeOffset(
            new DateOnly(2027, 3, 1).AddDays(days),
            TimeOnly.Parse(clock[..5], CultureInfo.InvariantCulture),
            TimeSpan.FromHours(10)
        );
    }

    public static object Span(string start, string end) => new { start = At(start), end = At(end) };

    public IEnumerable<JsonObject> All(string type) => Entries.Values.Where(entry => (string?)entry["resourceType"] == type);

    public void Put(string path, params object?[] fields)
    {
        var meta = new { versionId = $"{++_writes}", lastUpdated = At("00:00-1").AddSeconds(_writes) };
        Entries[path] = Merge([.. fields, new { resourceType = path.Split('/')[0], id = path.Split('/')[1], meta }]);
    }

    public void Change(string path, object fields) => Put(path, Entries[path], fields);

    public void Theatre(string id, params string[] specialties)
    {
        Put(
            $"Location/{id}",
            new
            {
                name = id,
                status = "active",
                type = Concepts("225738002"),
            }
        );
        Put(
            $"HealthcareService/in-{id}",
            new { location = Refs($"Location/{id}"), specialty = Concepts(specialties is [] ? [General] : specialties) }
        );
    }

    public void Surgeon(string id, string specialty = General, object? role = null)
    {
        Put($"Practitioner/{id}", new { name = new[] { new { text = $"Dr {id}" } } });
        var always = new
        {
            practitioner = Ref($"Practitioner/{id}"),
            specialty = Concepts(specialty),
            availableTime = new[] { new { allDay = true } },
        };
        Put($"PractitionerRole/role-{id}", always, role);
    }

    /// <summary>An order for an hour of general surgery on the patient <c>p-{id}</c>.</summary>
    public void Order(string id, params object?[] fields)
    {
        Put($"Patient/p-{id}", new { name = new[] { new { family = "Private" } } });
        var usual = new
        {
            status = "active",
            intent = "order",
            category = Concepts("387713003"),
            subject = Ref($"Patient/p-{id}"),
            authoredOn = "2026-12-01",
            performerType = Concept(General),
            occurrenceTiming = new { repeat = new { duration = 60, durationUnit = "min" } },
        };
        Put($"ServiceRequest/{id}", [usual, .. fields]);
    }

    public void Emergency(string id, string arrives, object? fields = null) =>
        Order(id, new { priority = "stat", authoredOn = At(arrives) }, fields);

    public void Appointment(string id, string start, string end, params object[] parties) =>
        Put(
            $"Appointment/{id}",
            Span(start, end),
            new { status = "booked", participant = parties.Select(each => each as JsonObject ?? Party(each)) }
        );

    /// <summary>A booking with no order, of the patient <c>p-{id}</c>.</summary>
    public void BookBare(string id, string theatre, string surgeon, string start, string end) =>
        Appointment(id, start, end, $"Patient/p-{id}", Party($"Practitioner/{surgeon}", "PPRF"), $"Location/{theatre}");

    /// <summary>An order that only this surgeon may do, and its Appointment of the same id.</summary>
    public void Book(string id, string theatre, string surgeon, string start, string end, string specialty = General)
    {
        Order(id, new { performerType = Concept(specialty), performer = Refs($"Practitioner/{surgeon}") });
        BookBare(id, theatre, surgeon, start, end);
        Change($"Appointment/{id}", new { basedOn = Refs($"ServiceRequest/{id}") });
    }

    /// <param name="index">0 is the patient, 1 the surgeon and 2 the theatre. One past the last adds a participant.</param>
    public void Seat(string booking, int index, JsonObject party)
    {
        var parties = Entries[$"Appointment/{booking}"]["participant"]!.AsArray().ToList();
        Change($"Appointment/{booking}", new { participant = parties.Take(index).Append(party).Concat(parties.Skip(index + 1)) });
    }

    public void Operate(string id, string theatre, string began, string? ended = null, object? fields = null)
    {
        var encounter = new
        {
            status = ended is null ? "in-progress" : "finished",
            subject = Ref($"Patient/p-{id}"),
            appointment = Refs($"Appointment/{id}"),
            period = Merge(new { start = At(began), end = ended is null ? (DateTimeOffset?)null : At(ended) }),
            location = new[] { new { location = Ref($"Location/{theatre}") } },
        };
        Put($"Encounter/{id}", encounter, fields);
    }

    /// <param name="holders">Whose diary it is in, separated by spaces.</param>
    public void Slot(string id, string holders, string status, string start, string end, object? fields = null)
    {
        var diary = $"Schedule/diary-{string.Concat(holders.Split(' ').Select(holder => holder.Split('/')[1]))}";
        Put(diary, new { actor = Refs(holders.Split(' ')) });
        Put($"Slot/{id}", Span(start, end), new { schedule = Ref(diary), status }, fields);
    }

    public void BreakDown(string theatre) => Change($"Location/{theatre}", new { status = "suspended" });

    /// <summary>Makes a site, with its own organisation, of some theatres and surgeons.</summary>
    public void Site(string id, string[] theatres, string[] surgeons)
    {
        Put($"Location/{id}", new { name = $"{id} hospital", managingOrganization = Ref($"Organization/{id}") });
        Array.ForEach(theatres, theatre => Change($"Location/{theatre}", new { partOf = Ref($"Location/{id}") }));
        Array.ForEach(
            surgeons,
            surgeon => Change($"PractitionerRole/role-{surgeon}", new { organization = Ref($"Organization/{id}") })
        );
    }
}
