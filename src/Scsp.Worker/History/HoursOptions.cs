using System.CommandLine;
using System.Globalization;

namespace Scsp.Worker.History;

/// <summary>The opening hours that a log is measured against, each as a minute of the day.</summary>
internal sealed class HoursOptions
{
    public Option<int?> Opens { get; } = Clock("--opens", "When theatres open");

    public Option<int?> Closes { get; } = Clock("--closes", "When they close");

    private static Option<int?> Clock(string name, string description) =>
        new(name)
        {
            Description = $"{description} [default: as the log shows]",
            HelpName = "HH:mm",
            CustomParser = result =>
            {
                if (TimeOnly.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var time))
                {
                    return (int)time.ToTimeSpan().TotalMinutes;
                }

                result.AddError($"{name} must be a time of day such as 08:00, but is '{result.Tokens[0].Value}'.");
                return null;
            },
        };
}
