using System.Text.Json;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tuning;

/// <param name="Disruption">The row that was perturbed.</param>
/// <param name="Mean">The objective under the table that was tried.</param>
/// <param name="Best">The best mean so far.</param>
internal sealed record TuningStep(int Iteration, string Disruption, double Mean, double Best);

/// <param name="Reactions">The best table found, as <c>Scheduling:Reactions</c> takes it.</param>
/// <param name="Tuned">Its mean objective on seeds that the search did not use.</param>
/// <param name="Paper">That of the paper's Table 2, on those same seeds.</param>
internal sealed record TuningResult(
    TuningOptions Options,
    Dictionary<string, Dictionary<string, double>> Reactions,
    IReadOnlyList<TuningStep> Steps,
    double Tuned,
    double Paper
)
{
    private static readonly JsonSerializerOptions AsSettings = new() { WriteIndented = true };

    /// <summary>
    /// A settings file for the live service. Its <c>Tuning</c> section is for reports, and the service ignores it.
    /// </summary>
    public string ToSettingsJson() =>
        JsonSerializer.Serialize(
            new
            {
                Scheduling = new
                {
                    Options.Policy,
                    Reactions = Reactions.ToDictionary(
                        row => row.Key,
                        row => row.Value.Where(weight => weight.Value > 0).ToDictionary()
                    ),
                },
                Tuning = new Convergence(Options.Objective.Key, [.. Steps.Select(step => step.Mean)]),
            },
            AsSettings
        );
}

/// <summary>How a tuning went.</summary>
/// <param name="Objective">The key of a measure.</param>
/// <param name="Means">The objective at each iteration.</param>
internal sealed record Convergence(string Objective, IReadOnlyList<double> Means)
{
    /// <summary>Reads the <c>Tuning</c> section of a settings file; null if it has none.</summary>
    /// <exception cref="Core.ScspException">The file or the section is malformed.</exception>
    public static Convergence? Load(string path) =>
        JsonFile.Load(path, root =>
            root.Optional("Tuning") is { } tuning
                ? new Convergence(
                    Key(tuning[nameof(Objective)]),
                    tuning[nameof(Means)].Items(atMost: 100_000).ConvertAll(mean => mean.Number(0, 1e9))
                )
                : null
        );

    private static string Key(JsonField field) =>
        Playing.Measure.All.Any(measure => measure.Key == field.Text())
            ? field.Text()
            : throw field.Error("is not the name of a measure");
}
