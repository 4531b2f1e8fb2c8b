using System.Globalization;
using System.Text.Json.Nodes;

namespace Scsp.Testing;

/// <summary>Builds a small hospital in an empty EHR. Times are "HH:mm" on <see cref="Date"/>, or "HH:mm+1" on the day after.</summary>
public sealed class TestHospital(string baseUrl) : FhirClient(baseUrl)
{
    public const string General = "394609007";
    public const string Orthopaedic = "394801008";
    public const string Extensions = "https://scsp.example/fhir/StructureDefinition";

    public string Zone { get; set; } = "Australia/Brisbane";

    /// <summary>A Monday, unless a test changes it.</summary>
    public DateOnly Date { get; set; } = new(2027, 3, 1);

    /// <summary>Added to every time, for a service that runs on the real clock.</summary>
    public TimeSpan Shift { get; set; }

    public static async Task<TestHospital> OnMedplumAsync(bool isAtomic = true) => new(await NewMedplumAsync(isAtomic));

    public static object Concept(string code, string system = "http://snomed.info/sct") =>
        new { coding = new[] { new { system, code } } };

    public static object Ref(string reference) => new { reference };

    public static object[] Notice(int minutes) =>
        [
            new
            {
                url = $"{Extensions}/notice",
                valueDuration = new
                {
                    value = minutes,
                    code = "min",
                    system = "http://unitsofmeasure.org",
                },
            },
        ];

    public static object Party(string actor, string? type = null) =>
        Merge(
            Json(new { actor = Ref(actor), status = "accepted" }),
            new
            {
                type = type is null
                    ? null
                    : new[] { Concept(type, "http://terminology.hl7.org/CodeSystem/v3-ParticipationType") },
            }
        );

    /// <summary>What the service needs to look after this hospital.</summary>
    public Dictionary<string, string?> Settings() =>
        new()
        {
            ["Fhir:BaseUrl"] = BaseUrl,
            ["Hospital:TimeZone"] = Zone,
            ["Scheduling:Mode"] = "Automatic",
        };

    /// <summary>Makes it <paramref name="clock"/> now, for a service on the real clock, in a zone where that is about the local time too.</summary>
    public void MakeItNow(string clock)
    {
        var now = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 60 * 60);
        var ahead = ((TimeOnly.Parse(clock, CultureInfo.InvariantCulture).Hour - now.Hour + 36) % 24) - 12;
        (Zone, Date, Shift) = ($"Etc/GMT{-ahead:+0;-0}", DateOnly.FromDateTime(now.UtcDateTime.AddHours(ahead)), TimeSpan.Zero);
        Shift = now - At(clock);
    }

    public DateTimeOffset At(string clock)
    {
        var local = Date.AddDays(clock.Length > 5 ? int.Parse(clock[5..], CultureInfo.InvariantCulture) : 0)
            .ToDateTime(TimeOnly.Parse(clock[..5], CultureInfo.InvariantCulture));
        return new DateTimeOffset(local, TimeZoneInfo.FindSystemTimeZoneById(Zone).GetUtcOffset(local)) + Shift;
    }

    public async Task TheatreAsync(string id, params string[] specialties)
    {
        await PutAsync(
            "Location",
            id,
            new
            {
                name = id,
                status = "active",
                type = new[] { Concept("225738002") },
            }
        );
        if (specialties.Length > 0)
        {
            await PutAsync(
                "HealthcareService",
                $"in-{id}",
                new { location = new[] { Ref($"Location/{id}") }, specialty = specialties.Select(code => Concept(code)) }
            );
        }
    }

    public async Task SurgeonAsync(string id, string specialty = General, object? role = null)
    {
        await PutAsync("Practitioner", id, new { name = new[] { new { text = id } } });
        var always = new
        {
            practitioner = Ref($"Practitioner/{id}"),
            specialty = new[] { Concept(specialty) },
            availableTime = new[] { new { allDay = true } },
        };
        await PutAsync("PractitionerRole", $"role-{id}", Merge(Json(always), role));
    }

    /// <summary>An order for general surgery that any general surgeon may do, unless <paramref name="fields"/> say otherwise.</summary>
    public Task OrderAsync(string id, int minutes = 60, object? fields = null) =>
        PutAsync(
            "ServiceRequest",
            id,
            Merge(
                Json(
                    new
                    {
                        status = "active",
                        intent = "order",
                        category = new[] { Concept("387713003") },
                        subject = new { reference = $"Patient/patient-{id}", display = $"Private name {id}" },
                        note = new[] { new { text = "Private note" } },
                        authoredOn = $"{Date.AddDays(-90):O}",
                        performerType = Concept(General),
                        occurrenceTiming = new { repeat = new { duration = minutes, durationUnit = "min" } },
                    }
                ),
                fields
            )
        );

    public Task EmergencyAsync(string id, string arrives, object? fields = null) =>
        OrderAsync(id, 60, Merge(Json(new { priority = "stat", authoredOn = At(arrives) }), fields));

    public Task AppointmentAsync(string id, string start, int minutes, object fields) =>
        PutAsync(
            "Appointment",
            id,
            Merge(
                Json(
                    new
                    {
                        status = "booked",
                        start = At(start),
                        end = At(start).AddMinutes(minutes),
                        comment = "Private comment",
                    }
                ),
                fields
            )
        );

    /// <summary>An order that only this surgeon may do, and its Appointment, <c>booking-{id}</c>.</summary>
    public async Task BookAsync(
        string id,
        string theatre,
        string surgeon,
        string start,
        int minutes = 90,
        string specialty = General
    )
    {
        await OrderAsync(
            id,
            minutes,
            new { performerType = Concept(specialty), performer = new[] { Ref($"Practitioner/{surgeon}") } }
        );
        await AppointmentAsync(
            $"booking-{id}",
            start,
            minutes,
            new
            {
                basedOn = new[] { Ref($"ServiceRequest/{id}") },
                participant = new[]
                {
                    Party($"Patient/patient-{id}"),
                    Party($"Practitioner/{surgeon}", "PPRF"),
                    Party($"Location/{theatre}"),
                },
            }
        );
    }

    /// <summary>Charts surgery in the theatre that the case is booked in.</summary>
    public async Task OperateAsync(string id, string began, string? ended = null, object? fields = null)
    {
        var booking = await BookingAsync(id);
        var encounter = new
        {
            status = ended is null ? "in-progress" : "finished",
            @class = new { system = "http://terminology.hl7.org/CodeSystem/v3-ActCode", code = "IMP" },
            appointment = new[] { Ref($"Appointment/{booking.Id}") },
            period = Merge(Json(new { start = At(began) }), new { end = ended is null ? (DateTimeOffset?)null : At(ended) }),
            location = new[] { new { location = Ref($"Location/{booking.Theatre}") } },
        };
        await PutAsync("Encounter", $"theatre-{id}", Merge(Json(encounter), fields));
    }

    public Task MoveAsync(string id, string start, int minutes = 90) =>
        ChangeAsync($"Appointment/booking-{id}", new { start = At(start), end = At(start).AddMinutes(minutes) });

    public Task BreakDownAsync(string theatre) => ChangeAsync($"Location/{theatre}", new { status = "suspended" });

    /// <summary>
    /// Theatres t1 (general), t2 (orthopaedic) and t3 (both). Surgeon gen1 has a, b and c in t1, at 08:15, 10:15 and 12:15;
    /// orth1 has d and e in t2, at 08:15 and 10:45; gen2 is free.
    /// </summary>
    public async Task<TestHospital> OrdinaryDayAsync()
    {
        await Task.WhenAll(
            TheatreAsync("t1", General),
            TheatreAsync("t2", Orthopaedic),
            TheatreAsync("t3", General, Orthopaedic)
        );
        await Task.WhenAll(SurgeonAsync("gen1"), SurgeonAsync("gen2"), SurgeonAsync("orth1", Orthopaedic));
        await Task.WhenAll(
            BookAsync("a", "t1", "gen1", "08:15"),
            BookAsync("b", "t1", "gen1", "10:15"),
            BookAsync("c", "t1", "gen1", "12:15")
        );
        await Task.WhenAll(
            BookAsync("d", "t2", "orth1", "08:15", 120, Orthopaedic),
            BookAsync("e", "t2", "orth1", "10:45", 120, Orthopaedic)
        );
        return this;
    }

    /// <summary>A case's live Appointments.</summary>
    public async Task<List<JsonObject>> BookingsAsync(string id) =>
        (await AllAsync("Appointment")).FindAll(appointment => appointment.IsLive && appointment.Case == id);

    public async Task<JsonObject> BookingAsync(string id) =>
        await BookingsAsync(id) is [var only]
            ? only
            : throw new InvalidOperationException($"Case {id} does not have exactly one live Appointment.");

    /// <summary>"t1 gen1 10:15", with "+1" for the next day.</summary>
    public async Task<string> PlaceAsync(string id)
    {
        var booking = await BookingAsync(id);
        var local = TimeZoneInfo.ConvertTimeBySystemTimeZoneId(booking.Start - Shift, Zone);
        return $"{booking.Theatre} {booking.Surgeon} {local:HH:mm}{DateOnly.FromDateTime(local.DateTime).DayNumber - Date.DayNumber:+0;-0;''}";
    }

    /// <summary>The open Tasks, as "code: description".</summary>
    public async Task<List<string>> TasksAsync() =>
        (await AllAsync("Task", "status=requested")).ConvertAll(task =>
            $"{task["code"]!["coding"]![0]!["code"]}: {task["description"]}"
        );

    /// <summary>The version of everything that the service could write.</summary>
    public async Task<List<string>> VersionsAsync() =>
        [
            .. (
                await Task.WhenAll(
                    ((string[])["Appointment", "Slot", "Schedule", "Provenance", "Task", "List"]).Select(type => AllAsync(type))
                )
            )
                .SelectMany(resources => resources)
                .Select(resource => $"{resource.Id} {resource["meta"]!["versionId"]}")
                .Order(),
        ];
}
