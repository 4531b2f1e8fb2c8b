using System.Text.Json;
using System.Text.Json.Nodes;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Tests.Profiles;

/// <summary>Whatever a resource holds, it is used, ignored or set aside with a reason, and the cycle goes on.</summary>
public class ForeignDataTests
{
    private static readonly DateTimeOffset Morning = new(2027, 3, 1, 10, 0, 0, TimeSpan.FromHours(10));

    private static readonly ScspSettings Settings = new(
        SettingSources.Merge([
            new("Fhir:BaseUrl", "https://ehr.example/fhir"),
            new("Hospital:TimeZone", "Australia/Brisbane"),
            new("Scheduling:Policy", "UC"),
            .. Conformance.Limits,
        ])
    );

    /// <summary>SCSP_FHIR_EXAMPLES may name a folder of other people's resources, which are then tried too.</summary>
    [Fact]
    public void No_example_stops_a_cycle_even_when_it_is_passed_off_as_surgery()
    {
        string?[] folders = [Conformance.Folder, Environment.GetEnvironmentVariable("SCSP_FHIR_EXAMPLES")];
        var examples = folders
            .OfType<string>()
            .SelectMany(folder => Directory.GetFiles(folder, "*.json", SearchOption.AllDirectories))
            .Select(file => JsonNode.Parse(File.ReadAllText(file))!.AsObject())
            .SelectMany(Unbundled)
            .ToList();
        var fates = examples.CountBy(example => Cycle([example], Morning).Single());
        TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', fates));

        examples.ForEach(example =>
            FhirClient.Merge(
                example,
                $"{example["resourceType"]}" switch
                {
                    "Location" => new { type = new[] { Concept("225738002") } },
                    "ServiceRequest" => new
                    {
                        category = new[] { Concept("387713003") },
                        status = "active",
                        priority = "stat",
                    },
                    _ => (object?)null,
                }
            )
        );
        var times = examples
            .Select(example => DateTimeOffset.TryParse($"{example["start"]}", out var start) ? start.AddMinutes(-30) : Morning)
            .Distinct();
        Assert.All(times, now => Assert.Contains("used", Cycle(examples, now)));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("\"\"")]
    [InlineData("\"9999-12-31T23:59:59Z\"")]
    [InlineData("-1e30")]
    [InlineData("[[{}]]")]
    public void No_element_stops_a_cycle_whatever_is_put_in_its_place(string rubbish)
    {
        var hospital = Conformance.ExampleHospital();
        var setAside = 0;
        var elements =
            from resource in hospital
            from element in Elements(resource)
            group element by $"{resource["resourceType"]}{element.GetPath()[resource.GetPath().Length..]}" into alike
            select alike.Last();
        foreach (var element in elements.ToList())
        {
            var put = Replacer(element);
            put(JsonNode.Parse(rubbish));
            setAside += Cycle(hospital, Morning).Count(fate => fate.StartsWith("set aside", StringComparison.Ordinal));
            put(element);
        }

        Assert.NotEqual(0, setAside);
    }

    private static Action<JsonNode?> Replacer(JsonNode element)
    {
        var parent = element.Parent!;
        var (index, name) = parent is JsonArray ? (element.GetElementIndex(), null) : (0, element.GetPropertyName());
        return name is null ? node => parent[index] = node : node => parent[name] = node;
    }

    private static IEnumerable<JsonObject> Unbundled(JsonObject resource) =>
        $"{resource["resourceType"]}" != "Bundle"
            ? [resource]
            : (resource["entry"]?.AsArray() ?? []).Select(entry => entry!["resource"]).OfType<JsonObject>().SelectMany(Unbundled);

    private static IEnumerable<JsonNode> Elements(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? [])
            .OfType<JsonNode>()
            .SelectMany(child => Elements(child).Prepend(child));

    /// <summary>Reads, decides and builds every write, and says what became of each resource.</summary>
    private static List<string> Cycle(List<JsonObject> resources, DateTimeOffset now)
    {
        using var ehr = new Ehr(Settings.Contract, TimeProvider.System, writes: false);
        var all = resources.ConvertAll(resource => JsonElement.Parse(resource.ToJsonString()));
        all.OrderBy(resource => resource.Text("resourceType") != "Location")
            .ToList()
            .ForEach(resource => ehr.Mirror.Accept(resource, isCurrent: true));
        var notes = BookingNotes.Empty();
        var view = ehr.Look(notes, Moment.Floor(now));
        var decision = Settings.Engine.Decide(view.Snapshot, EngineMemory.None, force: true);
        foreach (
            var entry in Revision
                .Of(decision, view, Settings.Contract, notes, null, null)
                .Transactions.SelectMany(entries => entries)
        )
        {
            entry.Build(entry.Replaces is null ? null : JsonObject.Create(all.FindLast(resource => resource.Key() == entry.Key)));
        }

        return all.ConvertAll(resource =>
            (resource.Key() is { } key ? ehr.Mirror.Find(key)?.Fact : null) switch
            {
                null => "ignored",
                SetAside aside => $"set aside: {aside.Reason}",
                _ => "used",
            }
        );
    }
}
