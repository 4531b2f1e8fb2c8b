using Scsp.Service.Cycles;

namespace Scsp.Board.Tests;

/// <summary>An ordinary day on Medplum, and the service looking after it at whatever time a test says.</summary>
public abstract class BoardTest : IAsyncLifetime
{
    private readonly SetClock _clock = new(default);
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("scsp-test-");
    private readonly List<Service> _workers = [];

    protected TestHospital Hospital { get; private set; } = null!;

    /// <summary>Read when a worker starts.</summary>
    protected Dictionary<string, string?> Settings { get; } = [];

    protected Service Service => _workers[0];

    protected IEnumerable<KeyValuePair<string, string?>> AllSettings =>
        [.. Hospital.Settings(), new("Storage:Directory", _folder.FullName), .. Settings];

    public async ValueTask InitializeAsync() => Hospital = await (await OnMedplumAsync()).OrdinaryDayAsync();

    public virtual async ValueTask DisposeAsync()
    {
        foreach (var worker in _workers)
        {
            await worker.DisposeAsync();
        }

        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a worker, and runs its first cycle.</summary>
    protected async Task StartAsync(string mode, string clock = "07:00")
    {
        Settings["Scheduling:Mode"] = mode;
        await AddWorkerAsync();
        await PollAsync(clock);
    }

    /// <summary>Another worker on the same database.</summary>
    protected async Task<Service> AddWorkerAsync()
    {
        _workers.Add(await Service.StartAsync(AllSettings, _clock));
        return _workers[^1];
    }

    protected void SetClock(string clock) => _clock.Set(Hospital.At(clock));

    protected Task PollAsync(string clock)
    {
        SetClock(clock);
        return Service.PollAsync();
    }

    /// <summary>An emergency arrives, and the service sees it.</summary>
    protected async Task EmergencyAsync(string id, string clock)
    {
        await Hospital.EmergencyAsync(id, clock);
        await PollAsync(clock);
    }

    /// <summary>Starts a day on which c is cancelled, and w is offered its place, to be called by 07:30.</summary>
    protected async Task StartWithAddOnAsync()
    {
        (Settings["Scheduling:Policy"], Settings["Scheduling:Reactions:D5:R0"], Settings["Scheduling:Reactions:D6:R1"]) = (
            "UC",
            "1",
            "1"
        );
        await Hospital.OrderAsync("w", fields: new { extension = Notice(300) });
        await Hospital.ChangeAsync("ServiceRequest/c", new { status = "revoked" });
        await StartAsync("Automatic");
    }

    /// <summary>Gives a case's patient a record of their own, and a bed on a ward.</summary>
    protected async Task AdmitAsync(string id, string name, string ward)
    {
        var patient = new
        {
            name = new[] { new { given = name.Split(' ')[..1], family = name.Split(' ')[1] } },
            birthDate = "1970-01-02",
            identifier = new[] { new { value = $"H-{id}" } },
            telecom = new[] { new { system = "phone", value = "5550 0100" } },
        };
        var stay = new
        {
            status = "in-progress",
            @class = new { system = "http://terminology.hl7.org/CodeSystem/v3-ActCode", code = "IMP" },
            subject = Ref($"Patient/patient-{id}"),
            location = new[] { new { location = Ref("Location/ward") } },
        };
        await Hospital.PutAsync("Patient", $"patient-{id}", patient);
        await Hospital.PutAsync("Location", "ward", new { name = ward });
        await Hospital.PutAsync("Encounter", $"stay-{id}", stay);
    }

    /// <summary>The text of each of the database's files.</summary>
    protected IEnumerable<string> StoredFiles()
    {
        foreach (var file in _folder.EnumerateFiles("*.db*").Where(file => !file.Name.Contains("lock")))
        {
            using var reader = new StreamReader(file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            yield return reader.ReadToEnd();
        }
    }

    /// <summary>The versions of the Appointments, which change with any write.</summary>
    protected async Task<List<string>> AppointmentsAsync() =>
        [.. (await Hospital.AllAsync("Appointment")).Select(booking => $"{booking.Id} {booking.Text("meta.versionId")}").Order()];

    /// <summary>Those whom a Provenance names as having approved a revision.</summary>
    protected async Task<List<string?>> ApproversAsync() =>
        [
            .. (await Hospital.AllAsync("Provenance"))
                .SelectMany(provenance => provenance["agent"].Items())
                .Where(agent => agent["type"]!["coding"]![0]!.Text("code") == "verifier")
                .Select(agent => agent.Text("who.display")),
        ];

    protected async Task RequireSignInAsync()
    {
        Settings["Access:Authority"] = (await NodeServer.IdentityProviderAsync()).Address;
        (Settings["Access:ClientId"], Settings["Access:ClientSecret"], Settings["Access:Audience"]) = (
            "scsp",
            "test-secret",
            "urn:scsp"
        );
    }

    protected async Task<string?> TokenAsync(string role)
    {
        using var form = new FormUrlEncodedContent([
            new("grant_type", "client_credentials"),
            new("resource", "urn:scsp"),
            new("client_id", role),
            new("client_secret", "test-secret"),
        ]);
        using var reply = await Machine.Http.PostAsync($"{Settings["Access:Authority"]}/token", form);
        return System.Text.Json.Nodes.JsonNode.Parse(await reply.Content.ReadAsStringAsync())!.Text("access_token");
    }
}
