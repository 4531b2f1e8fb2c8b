using System.Text.Json.Nodes;
using Scsp.Simulation.Scenarios;
using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

/// <summary>Surgery that has begun. Its real end is known to the staff alone, until it comes.</summary>
internal sealed record Operation(JsonObject Booking, DateTimeOffset Began, DateTimeOffset Ends)
{
    /// <summary>Its real end or its expected one, whichever is later. A booking before this could not stand.</summary>
    public DateTimeOffset LatestEnd => new[] { Ends, Began + (Booking.End - Booking.Start) }.Max();
}

/// <summary>The people of the hospital: they enter what happens, follow the bookings, and now and then edit one.</summary>
internal sealed class Staff(TestHospital ehr, PaperHospital hospital, Random random, int minute)
{
    private readonly Queue<ScenarioCase> _arrivals = new(
        hospital.Week.Future.Arrivals.Where(@case => @case.Within is not null && @case.At >= minute).OrderBy(@case => @case.At)
    );
    private readonly HashSet<string> _charted = [];
    private string? _broken;

    public int Minute { get; private set; } = minute;

    public DateTimeOffset Now => hospital.At(Minute);

    /// <summary>By case.</summary>
    public Dictionary<string, Operation> Operations { get; } = [];

    public List<string> Emergencies { get; } = [];

    /// <summary>What people have written in Appointments, by id and element, which must still be there.</summary>
    public Dictionary<(string Appointment, string Element), string> Edits { get; } = [];

    /// <summary>The live bookings of today and the night after that have not begun, by start.</summary>
    public async Task<List<JsonObject>> PendingAsync() =>
        [
            .. (await ehr.AllAsync("Appointment"))
                .Where(booking =>
                    booking.IsLive
                    && !Operations.ContainsKey(booking.Case!)
                    && booking.Start < hospital.At((((Minute / 1440) + 1) * 1440) + 420)
                )
                .OrderBy(booking => booking.Start),
        ];

    /// <summary>Charts what begins and ends by a minute, enters the emergencies that arrive, and confirms add-ons.</summary>
    public async Task WorkUntilAsync(int until)
    {
        Minute = until;
        foreach (var booking in await PendingAsync())
        {
            var free = Operations
                .Values.Where(other => other.Booking.Theatre == booking.Theatre || other.Booking.Surgeon == booking.Surgeon)
                .Select(other => other.Ends.AddMinutes(PaperHospital.Turnover))
                .Append(booking.Start)
                .Max();
            if (booking.Status == "proposed")
            {
                await ehr.ChangeAsync($"Appointment/{booking.Id}", new { status = "booked" });
            }
            else if (free <= Now && booking.Theatre != _broken)
            {
                Operations[booking.Case!] = new(
                    booking,
                    free,
                    free.AddMinutes(hospital.Week.Future.Durations.GetValueOrDefault(booking.Case!, 40))
                );
            }
        }

        foreach (var (id, operation) in Operations.Where(entry => _charted.Add($"{entry.Key} {entry.Value.Ends <= Now}")))
        {
            await ChartAsync(id, operation, isOver: operation.Ends <= Now);
        }

        while (_arrivals.TryPeek(out var next) && next.At <= until)
        {
            await AdmitAsync(_arrivals.Dequeue());
        }
    }

    /// <summary>Does something that the service must answer with a write, so that a fault has one to strike.</summary>
    /// <returns>The type and id of the resource that tells of it.</returns>
    public async Task<(string Type, string Id)> UpsetAsync()
    {
        var pending = (await PendingAsync()).FindAll(booking => booking.Start > Now.AddMinutes(20) && booking.Status == "booked");
        var (draw, booking) = (random.Next(100), pending.ElementAtOrDefault(random.Next(pending.Count)));
        if (booking is null || draw < 30)
        {
            var like = random.GetItems(hospital.Week.Future.Arrivals.Where(@case => @case.Within is not null).ToArray(), 1)[0];
            return (
                "ServiceRequest",
                await AdmitAsync(like with { Id = $"extra-{Emergencies.Count}", At = Minute, Expected = 30 })
            );
        }

        if (draw < 40)
        {
            (var theatre, _broken) = _broken is null ? (booking.Theatre!, booking.Theatre) : (_broken, null);
            await ehr.ChangeAsync($"Location/{theatre}", new { status = _broken is null ? "active" : "suspended" });
            return ("Location", theatre);
        }

        if (draw < 48 && !Emergencies.Contains(booking.Case!))
        {
            await ehr.ChangeAsync($"ServiceRequest/{booking.Case}", new { status = "revoked" });
            return ("ServiceRequest", booking.Case!);
        }

        // Any less would be let pass as a slip.
        await ehr.ChangeAsync($"Appointment/{booking.Id}", current => current["end"] = current.End.AddMinutes(16));
        return ("Appointment", booking.Id);
    }

    /// <summary>Leaves a comment on a booking, and moves it to the end of its list if its surgeon is still there then.</summary>
    public async Task EditAsync(string id)
    {
        var pending = await PendingAsync();
        var edited = await ehr.ChangeAsync($"Appointment/{id}", booking =>
        {
            booking["comment"] = $"Edit {Edits.Count} at {Minute}";
            bool Shares(JsonObject other) => other.Theatre == booking.Theatre || other.Surgeon == booking.Surgeon;
            var start = pending
                .Where(Shares)
                .Select(other => other.End)
                .Concat(Operations.Values.Where(operation => Shares(operation.Booking)).Select(operation => operation.LatestEnd))
                .Append(Now)
                .Max()
                .AddHours(1);
            var shifts = hospital.Week.Surgeons.Single(surgeon => surgeon.Id == booking.Surgeon).Available;
            if (
                booking.Theatre != _broken
                && start < hospital.At(1440)
                && pending.Exists(other => other.Id == id)
                && shifts.Any(shift => hospital.At(shift.From + 15) <= start && start < hospital.At(shift.To))
            )
            {
                (booking["end"], booking["start"]) = ($"{start + (booking.End - booking.Start):O}", $"{start:O}");
                Edits[(id, "start")] = $"{start:O}";
            }
        });
        Edits[(id, "comment")] = $"{edited["comment"]}";
    }

    private async Task<string> AdmitAsync(ScenarioCase arrival)
    {
        Emergencies.Add(arrival.Id);
        await ehr.LoadAsync([hospital.Order(arrival)]);
        return arrival.Id;
    }

    private async Task ChartAsync(string id, Operation operation, bool isOver)
    {
        await ehr.PutAsync(
            "Encounter",
            id,
            new
            {
                status = isOver ? "finished" : "in-progress",
                @class = new { code = "IMP" },
                appointment = new[] { TestHospital.Ref($"Appointment/{operation.Booking.Id}") },
                period = isOver ? new { start = operation.Began, end = operation.Ends } : (object)new { start = operation.Began },
                location = new[] { new { location = TestHospital.Ref($"Location/{operation.Booking.Theatre}") } },
            }
        );
        await (isOver ? ehr.ChangeAsync($"ServiceRequest/{id}", new { status = "completed" }) : Task.CompletedTask);
    }
}
