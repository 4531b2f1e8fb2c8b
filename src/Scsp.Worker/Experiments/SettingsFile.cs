using Scsp.Core;
using Scsp.Core.Decisions;

namespace Scsp.Worker.Experiments;

/// <summary>The <c>Scheduling</c> section of a settings file, read as the live service reads it.</summary>
internal static class SettingsFile
{
    /// <exception cref="ScspException">The file is absent or malformed, or a setting in it is wrong.</exception>
    public static EngineSettings Load(string path)
    {
        try
        {
            using var file = File.Exists(path) ? File.OpenRead(path) : throw new ScspException("there is no such file.");
            var section = new ConfigurationBuilder().AddJsonStream(file).Build().GetSection("Scheduling");
            var settings = section.Get<EngineSettings>() ?? throw new ScspException("there is no Scheduling section.");

            // The binder passes over an entry of a dictionary that it cannot convert.
            if (section.GetSection(nameof(settings.Reactions)).GetChildren().SelectMany(row => row.GetChildren().DefaultIfEmpty(row))
                .FirstOrDefault(weight => weight.Path.Count(':') != 3 || !double.TryParse(weight.Value, out _)) is { } wrong)
            {
                throw new ScspException($"{wrong.Path} must be like \"D3\": {{ \"R0\": 0.5, \"R2\": 0.5 }}, but is '{wrong.Value}'.");
            }

            return new Engine(settings).Settings;
        }
        catch (Exception fault) when (fault is ScspException or FormatException or InvalidOperationException or System.Text.Json.JsonException)
        {
            throw new ScspException($"{path}: {fault.Message}", fault);
        }
    }
}
