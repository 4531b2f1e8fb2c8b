using System.CommandLine;
using System.Numerics;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Experiments;

/// <summary>The arguments and options that the experiments share, so that each means the same everywhere.</summary>
internal static class Flags
{
    public static Argument<string> Scenario() => new("scenario") { Description = "A scenario file (scsp-scenario/1)" };

    public static Argument<string[]> Scenarios() =>
        new("scenarios") { Description = "One or more scenario files (scsp-scenario/1)", Arity = ArgumentArity.OneOrMore };

    public static Option<string> Objective() =>
        Choice("--objective", "What to make best", "utilisation", ["utilisation", "overtime", "wait", "patients"]);

    public static Option<string> AddOns(string byDefault = "on") =>
        Choice("--add-ons", "Whether patients may be called from the waiting list", byDefault, ["on", "off"]);

    public static Option<bool> Live() =>
        new("--live") { Description = "Freeze bookings that are about to start and protect deadlines, as the service does" };

    public static bool IsOn(this ParseResult parsed, Option<string> option) => parsed.GetValue(option) == "on";

    public static Option<string> Policy(IReadOnlyList<string>? among = null, string? byDefault = null) =>
        Choice("--policy", "The scheduling policy", byDefault, among ?? Policies.Names);

    public static Option<string[]> PolicyList() =>
        new("--policies", "--policy")
        {
            Description = $"Which policies, with commas between [default: {string.Join(',', Policies.Names)}]",
            HelpName = "names",
            CustomParser = result =>
                [
                    .. result
                        .Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))
                        .Select(name => Match("Each of --policies", name, Policies.Names, result.AddError))
                        .OfType<string>()
                        .Distinct(),
                ],
        };

    public static Option<string> File(string name, string description) =>
        new(name) { Description = description, HelpName = "file" };

    /// <summary>The <c>Scheduling</c> section of a settings file, read as the live service reads it.</summary>
    /// <exception cref="ScspException">The file is absent or malformed, or a setting in it is wrong.</exception>
    public static EngineSettings SettingsIn(string path)
    {
        var file = SettingSources.Merge(
            SettingSources.ReadFile(path.Length > 0 ? new(path) : throw new ScspException("--settings is empty."))
        );
        try
        {
            return file.GetSection("Scheduling").Exists()
                ? new Engine(ScspSettings.EngineIn(file)).Settings
                : throw new ScspException("there is no Scheduling section.");
        }
        catch (ScspException fault)
        {
            throw new ScspException($"{path}: {fault.Message}", fault);
        }
    }

    /// <summary>One of some words, typed in any case and read as it is listed.</summary>
    public static Option<string> Choice(string name, string description, string? byDefault, IReadOnlyList<string> words) =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            DefaultValueFactory = byDefault is null ? null : _ => byDefault,
            CustomParser = result => Match(name, result.Tokens[0].Value, words, result.AddError),
        };

    public static string? Match(string option, string typed, IReadOnlyList<string> words, Action<string> refuse)
    {
        var word = words.FirstOrDefault(word => word.Equals(typed, StringComparison.OrdinalIgnoreCase));
        if (word is null)
        {
            refuse($"{option} must be one of {string.Join(", ", words)}, but is '{typed}'.");
        }

        return word;
    }

    /// <summary>A number within bounds. It is null only when it has no default and was not given.</summary>
    public static Option<T?> Number<T>(string name, string description, T? byDefault, T least, T most)
        where T : struct, INumber<T> =>
        new(name)
        {
            Description = description,
            HelpName = "n",
            DefaultValueFactory = byDefault is null ? null : _ => byDefault,
            CustomParser = result =>
            {
                var typed = result.Tokens[0].Value;
                var hasComma = typed.Contains(',', StringComparison.Ordinal);
                if (!hasComma && T.TryParse(typed, null, out var number) && number >= least && number <= most)
                {
                    return number;
                }

                var kind = typeof(T) == typeof(double) ? "number" : "whole number";
                result.AddError($"{name} must be a {kind} from {least} to {most}, but is '{typed}'.");
                return null;
            },
        };

    public static Option<long?> Seed(long? byDefault = 1) =>
        Number("--seed", "The seed of all random choices", byDefault, 0, long.MaxValue);
}
