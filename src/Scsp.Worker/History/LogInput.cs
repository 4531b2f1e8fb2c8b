using System.CommandLine;
using System.CommandLine.Parsing;
using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Logs;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

/// <summary>The log that a command reads, and the options that say how.</summary>
/// <param name="fileOption">If this is null, the log is the command's argument.</param>
internal sealed class LogInput(Option<string>? fileOption = null)
{
    private readonly Argument<string> _file = new("log")
    {
        Description = "A theatre log with a row for each case: CSV, xlsx or xls",
    };
    private readonly Option<string> _dateOrder = Flags.Choice(
        "--date-order",
        "How to read a date such as 01/02/27",
        null,
        ["dmy", "mdy", "ymd"]
    );
    private readonly Option<string> _unit = Flags.Choice(
        "--unit",
        "Of lengths and offsets whose heading states none",
        null,
        ["minutes", "hours", "seconds"]
    );
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "Of text that is not Unicode or Windows-1252",
        HelpName = "name",
    };
    private readonly Option<string> _sheet = new("--sheet") { Description = "Which sheet of a workbook", HelpName = "name" };

    private readonly Option<ColumnMap?> _map = new("--map")
    {
        Description =
            "Columns that are not found by their names. Roles: "
                + $"{string.Join(", ", Enum.GetValues<Role>().Select(ColumnRoles.Name).Order())}",
        HelpName = "role=COLUMN,...",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result =>
        {
            try
            {
                return ColumnMap.Parse(string.Join(',', result.Tokens.Select(token => token.Value)));
            }
            catch (ScspException fault)
            {
                result.AddError(fault.Message);
                return null;
            }
        },
    };

    private readonly Option<string[]> _nonElective = Values(
        "--non-elective",
        "Values of urgency that mean an emergency, each with its deadline if known: Spoed=24h,Acuut"
    );
    private readonly Option<string[]> _elective = Values("--elective", "Values of urgency that mean an elective");
    private readonly Option<string[]> _cancelled = Values("--cancelled", "Values of status that mean cancelled");
    private readonly Option<string[]> _completed = Values("--completed", "Values of status that mean done");

    public Command Command(string name, string description, params Option[] options)
    {
        var command = fileOption is null
            ? new Command(name, description) { _file }
            : new Command(name, description) { fileOption };
        Array.ForEach<Option>([_map, _dateOrder, _unit, _encoding, _sheet], command.Add);
        Array.ForEach([_nonElective, _elective, _cancelled, _completed, .. options], command.Add);
        return command;
    }

    public string Path(ParseResult parsed) =>
        fileOption is null ? parsed.GetRequiredValue(_file) : parsed.GetRequiredValue(fileOption);

    public bool IsGiven(CommandResult given) => fileOption is null || given.GetResult(fileOption) is not null;

    public TheatreLog Read(ParseResult parsed) =>
        TheatreLog.Read(
            Path(parsed),
            new LogOptions
            {
                Map = parsed.GetValue(_map) ?? ColumnMap.None,
                DateOrder = parsed.GetValue(_dateOrder) is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
                Unit = parsed.GetValue(_unit) is { } unit ? Units.Named(unit) : null,
                Encoding = parsed.GetValue(_encoding),
                Sheet = parsed.GetValue(_sheet),
                NonElective = new NamedValues(parsed.GetValue(_nonElective) ?? []),
                Elective = new NamedValues(parsed.GetValue(_elective) ?? []),
                Cancelled = new NamedValues(parsed.GetValue(_cancelled) ?? []),
                Completed = new NamedValues(parsed.GetValue(_completed) ?? []),
            }
        );

    private static Option<string[]> Values(string name, string description) =>
        new(name) { Description = description, HelpName = "value,..." };
}
