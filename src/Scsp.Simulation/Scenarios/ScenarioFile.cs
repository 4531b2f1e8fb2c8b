using System.Text.Json;
using Scsp.Core;

namespace Scsp.Simulation.Scenarios;

/// <summary>The <c>scsp-scenario/1</c> format.</summary>
internal static class ScenarioFile
{
    internal const string Format = "scsp-scenario/1";

    /// <exception cref="ScspException">
    /// The file is absent, malformed or past a limit. The message gives the field's path.
    /// </exception>
    public static Scenario Load(string path) => JsonFile.Load(path, root => new ScenarioReader().Read(root));

    /// <inheritdoc cref="Load"/>
    public static Scenario Parse(string json) => JsonFile.Parse(json, root => new ScenarioReader().Read(root));

    public static string ToJson(Scenario scenario) =>
        JsonSerializer.Serialize(
            new
            {
                Format,
                scenario.Days,
                scenario.Opens,
                scenario.Closes,
                scenario.ElectiveDays,
                scenario.Rooms,
                scenario.Surgeons,
                scenario.Limits,
                scenario.Cases,
                scenario.Future,
            },
            JsonFile.Output
        );
}
