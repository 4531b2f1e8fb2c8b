using Scsp.Core.Decisions;
using Scsp.Core.Disruptions;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Reactions;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Worker.Commands;

/// <summary>
/// A cycle's result for a person at a terminal. Unlike the log, it names orders, so that they can be looked up.
/// </summary>
internal static class ReportPrinter
{
    public static void Print(CycleReport report, TextWriter output)
    {
        Print(report.Outcome, report.Status == DecisionStatus.Advised ? "Advice (nothing was written)" : "Changes", output);
        Print(report.View.SetAside, output);
        Section("Refused", report.Refusals.Distinct(), output);
        if (report.Hold is { } hold)
        {
            output.WriteLine(
                $"The brake is on. {hold}. Only emergencies and forced moves are written until an administrator runs: "
                    + "scsp release"
            );
        }

        if (report.Options.Count > 0 || report.RejectedBy is not null)
        {
            output.WriteLine(
                report.RejectedBy is { } who
                    ? $"The last options were rejected by {who}."
                    : "This waits for a coordinator to accept it on the board."
            );
        }

        var planned = report.Decision.Plan.Bookings.Count;
        var changed = report.Outcome.Changes.Count;
        var verb = report.Status == DecisionStatus.Advised ? "would change" : "changed";
        var bookings = changed switch
        {
            0 => "no booking",
            1 => "1 booking",
            _ => $"{changed} bookings",
        };
        output.WriteLine($"{planned} {(planned == 1 ? "case" : "cases")} planned; {bookings} {verb}.");
    }

    public static void Print(DecisionOutcome outcome, string heading, TextWriter output)
    {
        Section("Disruptions", outcome.Headlines().Select(Describe), output);
        Section(heading, outcome.Changes.Select(change => $"{CaseFile.KeyOf(change.Case)}: {change.Reason}"), output);
        Print(outcome.Flags, output);
    }

    /// <summary>Each term of the optimiser's cost, had it only repaired the plan and as it left it.</summary>
    public static void PrintCost(Decision decision, TextWriter output)
    {
        if (decision.Cost is var (before, after))
        {
            var terms = Enum.GetValues<CostTerm>()
                .Select(term => (Name: $"{term}", Before: before.Of(term).Cost, After: after.Of(term).Cost))
                .Where(term => term.Before != 0 || term.After != 0)
                .Append((Name: "Total", Before: before.Total, After: after.Total));
            Section(
                "Cost, from the simple repair to this plan",
                terms.Select(term => $"{term.Name,-20}{term.Before,10:N0} ->{term.After,10:N0}"),
                output
            );
        }

        Section(
            "Note",
            decision.IsCutShort ? ["The search reached Scheduling:SearchSeconds, and gave the best that it had."] : [],
            output
        );
    }

    public static void Print(IEnumerable<Flag> flags, TextWriter output) =>
        Section("Needs a person", flags.Select(flag => $"{CaseFile.KeyOf(flag.Case)}: {flag.Reason}"), output);

    public static void Print(IEnumerable<SetAside> resources, TextWriter output) =>
        Section("Set aside", resources.Select(aside => $"{aside.Key}: {aside.Reason}"), output);

    public static string Describe(Response response)
    {
        var codes = $"{Disruption.CodeOf(response.Disruption.Kind)} {response.Reaction}".TrimEnd();
        return $"{response.Disruption.Description} ({codes})";
    }

    public static void Section(string heading, IEnumerable<string> lines, TextWriter output)
    {
        if (lines.ToList() is [_, ..] all)
        {
            output.WriteLine($"{heading}:");
            all.ForEach(line => output.WriteLine($"  {line}"));
        }
    }
}
