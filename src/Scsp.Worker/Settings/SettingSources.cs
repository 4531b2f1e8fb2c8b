using System.CommandLine;
using System.Text.Json;
using Scsp.Core;

namespace Scsp.Worker.Settings;

/// <summary>
/// Where settings come from: <c>appsettings.json</c>, files named by <c>--settings</c>, the environment and flags. Later ones
/// win.
/// </summary>
internal static class SettingSources
{
    private const int MaxFileBytes = 1 << 20;

    private static readonly Option<FileInfo[]> Files = new("--settings")
    {
        Description =
            "A JSON settings file, read after appsettings.json. May be repeated. Any setting is also a flag: "
                + "--Scheduling:Mode=Automatic",
        HelpName = "FILE",
    };

    /// <summary>Lets a command take <c>--settings F</c>, <c>--urls U</c> and <c>--Section:Name=value</c>.</summary>
    public static Command WithSettings(this Command command)
    {
        command.Add(Files);
        command.TreatUnmatchedTokensAsErrors = false;
        return command;
    }

    /// <summary>The words that are neither a command's own nor settings.</summary>
    public static IEnumerable<string> Strays(ParseResult parsed) =>
        Flags(parsed).Where(flag => flag.Value is null).Select(flag => flag.Key);

    /// <param name="useWorkingDirectory">Whether <c>appsettings.json</c> counts.</param>
    public static IConfiguration Read(ParseResult parsed, bool useWorkingDirectory = true)
    {
        var usual = new FileInfo("appsettings.json");
        FileInfo[] files = [.. useWorkingDirectory && usual.Exists ? [usual] : (FileInfo[])[], .. parsed.GetValue(Files) ?? []];
        return Merge([
            .. files.SelectMany(ReadFile),
            .. new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables().Build().AsEnumerable(),
            .. Flags(parsed),
        ]);
    }

    /// <summary>A blank value is no value, as it is when a Compose file passes on a variable that nobody set.</summary>
    public static IConfiguration Merge(IEnumerable<KeyValuePair<string, string?>> settings)
    {
        Dictionary<string, string?> merged = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (key, value) in settings.Where(setting => !string.IsNullOrWhiteSpace(setting.Value)))
        {
            merged[key.Trim()] = value!.Trim();
        }

        return new ConfigurationBuilder().AddInMemoryCollection(merged).Build();
    }

    /// <exception cref="ScspException">The file is missing, too large or not JSON.</exception>
    public static IEnumerable<KeyValuePair<string, string?>> ReadFile(FileInfo file)
    {
        if (!file.Exists || file.Length > MaxFileBytes)
        {
            throw new ScspException($"The settings file {file} {(file.Exists ? "is larger than 1 MB" : "does not exist")}.");
        }

        try
        {
            using var stream = file.OpenRead();
            return new ConfigurationBuilder().AddJsonStream(stream).Build().AsEnumerable();
        }
        catch (Exception failure) when (failure is JsonException or FormatException)
        {
            // The parser's own words may quote a secret.
            var fault = failure is JsonException syntax
                ? $"is not valid JSON at line {syntax.LineNumber + 1}, column {syntax.BytePositionInLine + 1}. "
                    + "Look for a missing comma, a curly quote or a single backslash."
                : $"cannot be read: {failure.Message}";
            throw new ScspException($"The settings file {file} {fault}");
        }
    }

    private static IEnumerable<KeyValuePair<string, string?>> Flags(ParseResult parsed)
    {
        var words = new Queue<string>(parsed.UnmatchedTokens);
        while (words.TryDequeue(out var word))
        {
            var parts = word.Split('=', 2);
            var isSetting =
                parts[0].StartsWith("--", StringComparison.Ordinal)
                && (parts[0].Contains(':') || parts[0].Equals("--urls", StringComparison.OrdinalIgnoreCase));
            var value = isSetting ? parts.ElementAtOrDefault(1) : null;
            if (isSetting && value is null)
            {
                words.TryDequeue(out value);
            }
            yield return new(value is null ? parts[0] : parts[0][2..], value);
        }
    }
}
