using System.CommandLine;
using Scsp.History.Scoring;
using Scsp.Worker.Experiments;

namespace Scsp.Worker.History;

internal static class EvaluateCommand
{
    public static Command Create()
    {
        var input = new LogInput();
        var seed = Flags.Seed();
        var json = ReadingSummary.JsonOption();
        var command = input.Command(
            "evaluate",
            "Score the duration estimator on cases of a log that it has not learned from. Stores nothing.",
            seed,
            json
        );
        command.SetAction(parsed =>
        {
            var log = input.Read(parsed);
            var result = Evaluation.Of(TestSplit.Of(log.Cases, parsed.GetValue(seed)!.Value));
            if (parsed.GetValue(json))
            {
                Console.WriteLine(new ReadingSummary(log).Json(Figures(result)));
                return;
            }

            new ReadingSummary(log).Print(Console.Out);
            Print(result);
        });
        return command;
    }

    private static object Figures(Evaluation result) =>
        new
        {
            TrainingCases = result.Split.Training.Count,
            TestCases = result.Split.Test.Count,
            result.Split.TestFrom,
            Baseline = BaselineOf(result),
            BaselineMaeMinutes = Math.Round(result.Baseline.MeanAbsoluteError, 2),
            BaselineBiasMinutes = Math.Round(result.Baseline.Bias, 2),
            ModelMaeMinutes = Math.Round(result.Median.MeanAbsoluteError, 2),
            ModelBiasMinutes = Math.Round(result.Median.Bias, 2),
            PlannedMaeMinutes = Math.Round(result.Mean.MeanAbsoluteError, 2),
            PlannedBiasMinutes = Math.Round(result.Mean.Bias, 2),
            Coverage80 = Math.Round(result.Coverage, 3),
        };

    private static string BaselineOf(Evaluation result) =>
        result.Booked switch
        {
            0 => "specialty mean",
            var booked when booked == result.Split.Test.Count => "booked length",
            _ => "booked length, else specialty mean",
        };

    private static void Print(Evaluation result)
    {
        string[] Row(string title, Score score, bool isCompared = true) =>
            [
                title,
                $"{score.MeanAbsoluteError:F1}",
                $"{score.Bias:+0.0;-0.0;0.0}",
                isCompared && result.Baseline.MeanAbsoluteError > 0
                    ? $"{(score.MeanAbsoluteError / result.Baseline.MeanAbsoluteError) - 1:+0%;-0%;0%}"
                    : "",
            ];

        var (training, test, from) = result.Split;
        Console.WriteLine(
            $"Tested    on {test.Count:N0} cases {(from is null ? "drawn at random" : $"from {from:O} on")}, "
                + $"after learning from {training.Count:N0} others\n"
        );
        Console.WriteLine(
            TextTable.Of([
                ["Minutes", "Mean absolute error", "Bias", "Against baseline"],
                Row($"Baseline: {BaselineOf(result)}", result.Baseline, isCompared: false),
                Row("Estimate: median, the best guess", result.Median),
                Row("Estimate: mean, which plans allow", result.Mean),
            ])
        );
        Console.WriteLine($"\nThe 80% interval covered {result.Coverage:0.0%} of cases. A positive bias is too long.");
        if (result.Booked > 0)
        {
            Console.WriteLine(
                $"On the evidence of the cases learned from, the service could have replaced {result.Replaceable:0%} of these "
                    + "booked lengths."
            );
        }
    }
}
