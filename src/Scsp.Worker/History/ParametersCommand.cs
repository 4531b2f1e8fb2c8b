using System.CommandLine;
using Scsp.History.Calibration;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

internal static class ParametersCommand
{
    public static Command Create()
    {
        var input = new LogInput();
        var outFile = Flags.File("--out", "Write here instead of to standard output");
        var command = input.Command(
            "parameters",
            "Estimate arrivals, cancellations, turnover and case mix, for generate --parameters.",
            outFile
        );
        command.SetAction(parsed =>
        {
            Action<string> write = OutputFile.At(parsed.GetValue(outFile), input.Path(parsed)) is { } output
                ? output.Write
                : Console.WriteLine;
            var log = input.Read(parsed);
            var fit = ParameterFit.Of(log);
            new ReadingSummary(log).Print(Console.Error);
            fit.Assumptions.ToList().ForEach(assumption => Console.Error.WriteLine($"Assumed   {assumption}"));
            write(fit.Parameters.ToJson());
        });
        return command;
    }
}
