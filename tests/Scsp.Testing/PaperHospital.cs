using System.Text.Json.Nodes;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;
using static Scsp.Testing.FhirClient;
using static Scsp.Testing.TestHospital;

namespace Scsp.Testing;

/// <summary>A generated week at the paper's size, or a multiple of it, entered in an EHR. Day 0 is the EHR's <see cref="TestHospital.Date"/>.</summary>
internal sealed class PaperHospital(TestHospital ehr, long seed, double scale = 1)
{
    public const int Turnover = 30;

    private readonly DateTimeOffset _midnight = ehr.At("00:00");

    public Scenario Week { get; } = ScenarioGenerator.Generate(new GeneratorParameters { Scale = scale }, seed);

    public DateTimeOffset At(int minute) => _midnight.AddMinutes(minute);

    /// <summary>Its theatres, rosters, waiting list and the week's bookings.</summary>
    public Task LoadAsync() =>
        ehr.LoadAsync([
            .. Week.Rooms.SelectMany(Theatre),
            .. Week.Surgeons.SelectMany(Surgeon),
            .. Week.Cases.Select(Order),
            .. Bookings(),
        ]);

    public JsonObject Order(ScenarioCase @case) =>
        Resource(
            "ServiceRequest",
            @case.Id,
            new
            {
                extension = @case.Notice is { } minutes ? Notice(minutes) : null,
                status = "active",
                intent = "order",
                category = new[] { Concept("387713003") },
                priority = @case.Within switch
                {
                    null => "routine",
                    < 240 => "stat",
                    < 1440 => "asap",
                    _ => "urgent",
                },
                subject = Ref($"Patient/{@case.Id}"),
                authoredOn = At(@case.At ?? ((@case.DueDay ?? 0) - 365) * Scenario.MinutesPerDay),
                performerType = Concept(@case.Specialty),
                performer = @case.Surgeons.Select(surgeon => Ref($"Practitioner/{surgeon}")),
                occurrenceTiming = new { repeat = new { duration = @case.Expected, durationUnit = "min" } },
            }
        );

    private static JsonObject Resource(string resourceType, string id, object fields) =>
        Merge(Json(new { resourceType, id }), fields);

    private static JsonObject[] Theatre(ScenarioRoom room) =>
        [
            Resource(
                "Location",
                room.Id,
                new
                {
                    name = room.Id,
                    status = "active",
                    type = new[] { Concept("225738002") },
                }
            ),
            Resource(
                "HealthcareService",
                room.Id,
                new
                {
                    location = new[] { Ref($"Location/{room.Id}") },
                    specialty = room.Specialties.Select(code => Concept(code)),
                }
            ),
        ];

    private JsonObject[] Surgeon(ScenarioSurgeon surgeon) =>
        [
            Resource("Practitioner", surgeon.Id, new { name = new[] { new { text = surgeon.Id } } }),
            Resource(
                "PractitionerRole",
                surgeon.Id,
                new { practitioner = Ref($"Practitioner/{surgeon.Id}"), availableTime = new[] { new { allDay = false } } }
            ),
            Resource("Schedule", surgeon.Id, new { actor = new[] { Ref($"Practitioner/{surgeon.Id}") } }),
            .. surgeon.Available.Select(
                (shift, index) =>
                    Resource(
                        "Slot",
                        $"{surgeon.Id}-{index}",
                        new
                        {
                            schedule = Ref($"Schedule/{surgeon.Id}"),
                            status = "free",
                            start = At(shift.From),
                            end = At(shift.To + 15),
                        }
                    )
            ),
        ];

    private IEnumerable<JsonObject> Bookings()
    {
        Dictionary<string, int> free = [];
        foreach (
            var (@case, (day, room, surgeon)) in Week
                .Cases.Where(@case => @case.Booking is not null)
                .Select(@case => (@case, @case.Booking!))
                .OrderBy(entry => entry.Item2.Day)
        )
        {
            var start = Math.Max(
                (day * Scenario.MinutesPerDay) + Week.Opens + @case.Setup,
                Math.Max(free.GetValueOrDefault(room), free.GetValueOrDefault(surgeon))
            );
            free[room] = free[surgeon] = start + @case.Expected + Turnover;
            yield return Resource(
                "Appointment",
                $"booking-{@case.Id}",
                new
                {
                    status = "booked",
                    start = At(start),
                    end = At(start + @case.Expected),
                    basedOn = new[] { Ref($"ServiceRequest/{@case.Id}") },
                    participant = new[]
                    {
                        Party($"Patient/{@case.Id}"),
                        Party($"Practitioner/{surgeon}", "PPRF"),
                        Party($"Location/{room}"),
                    },
                }
            );
        }
    }
}
