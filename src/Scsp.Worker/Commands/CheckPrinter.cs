using Scsp.Records.Describing;

namespace Scsp.Worker.Commands;

/// <summary>The report of <c>check</c>, for a person at a terminal.</summary>
internal sealed class CheckPrinter(TextWriter output)
{
    public void Print(CheckReport report)
    {
        var counts = report.Counts;
        var understood = report.Understood;
        Line("Settings", $"mode {report.Mode}, policy {report.Policy}, time zone {report.TimeZone}");
        report.Server.Print(output);
        string[] data =
        [
            Count(counts.Theatres, "theatre"),
            Count(counts.Surgeons, "surgeon"),
            Count(counts.ActiveOrders, "active order"),
            Count(counts.Bookings, "booking"),
        ];
        Line("Data", string.Join(", ", data));
        Line("Limits", Tally(report.Limits));
        Line("Orders", Describe(understood.Matching));
        Line("Progress", Describe(understood.Progress));
        Line("Usual gap", Describe(understood.UsualGap));
        Section("Sites", understood.Sites.Select(site => $"{site.Id} ({site.Name}): {string.Join(", ", site.Theatres)}"));
        Section("Theatres", understood.Theatres.Select(Describe));
        Section("Not used as theatres", understood.NotTheatres.Select(Describe));
        Section("Surgeons", understood.Surgeons.Select(Describe));
        Section("Roles left out", understood.RolesLeftOut.Select(Describe));
        Section("Sessions in the next seven days", understood.Sessions.Select(Describe));
        Section("Booked against a rule, and left as booked", understood.Waived.Select(Describe));
        Section("Set aside", report.SetAside.Select(Describe));
        Section(
            "Settings that the data suggests",
            understood.Suggestions.Select(each => $"{each.Setting}={each.Value}: {each.Reason}")
        );

        var first = report.FirstCycle;
        Section("Needs a person", first.NeedsAPerson.Select(Describe));
        output.WriteLine();
        Line("Would create", Tally(first.Creates));
        Line(
            "Plan",
            $"{Count(first.CasesToPlan, "case")} to plan now, of which a first cycle would change {first.Changes.Count}"
        );
        first.Changes.ToList().ForEach(change => output.WriteLine($"  {Describe(change)}"));
    }

    private static string Tally(IReadOnlyDictionary<string, int> counts) =>
        string.Join(", ", counts.Select(count => $"{count.Key} {count.Value}").DefaultIfEmpty("none"));

    private static string Named(string id, string name) => id == name ? id : $"{id} ({name})";

    private static string Parts(params string?[] parts) => string.Join("; ", parts.Where(part => !string.IsNullOrEmpty(part)));

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Counted(string nothing, params (int Count, string Noun, string How)[] counts)
    {
        var some = counts.Where(each => each.Count > 0).Select(each => $"{Count(each.Count, each.Noun)} {each.How}");
        return string.Join(", ", some.DefaultIfEmpty(nothing));
    }

    private static string Describe(OrderMatching matching) =>
        Counted(
            "there is no booking to match",
            (matching.ByReference, "booking", "matched by reference"),
            (matching.ByIdentifier, "booking", "matched by identifier"),
            (matching.WithoutOrder, "booking", "with no order"),
            (matching.Combined, "booking", "for several orders"),
            (matching.OrdersInDoubt, "order", "that may be booked or done already, and will not be booked")
        );

    private static string Describe(ProgressCharting progress) =>
        Counted(
            "no booking has begun, so it is not known how progress is charted",
            (progress.ByEncounter, "case", "charted by Encounter"),
            (progress.ByProcedure, "case", "charted by Procedure"),
            (progress.ByStatus, "case", "charted by the Appointment's status"),
            (progress.NotCharted, "case", "not charted")
        );

    private static string Describe(UsualGap? gap) =>
        gap is null
            ? "not known, as no list has two cases"
            : $"{gap.Minutes} min between cases; "
                + $"{gap.Tighter} of {gap.Pairs} gaps are less than our turnover of {gap.OurTurnover} min";

    private static string Describe(UnderstoodTheatre theatre)
    {
        var specialties = theatre.Specialties is null ? "any specialty" : $"specialties {string.Join(", ", theatre.Specialties)}";
        var site = theatre.Site is null ? null : $"at {theatre.Site}";
        var details = Parts(theatre.Hours, specialties, site, theatre.IsInUse ? null : "out of use");
        return $"{Named(theatre.Id, theatre.Name)}: {details}";
    }

    private static string Describe(UnderstoodSurgeon surgeon)
    {
        var details = Parts(
            surgeon.IsKnownOnlyFromBookings ? "known only from bookings, so gets no other cases" : surgeon.Hours,
            surgeon.Specialties.Count == 0 ? null : $"specialties {string.Join(", ", surgeon.Specialties)}",
            surgeon.Sites.Count == 0 ? null : $"at {string.Join(" and ", surgeon.Sites)}",
            surgeon.Alternates ? "alternates between theatres" : null
        );
        return $"{Named(surgeon.Id, surgeon.Name)}: {details}";
    }

    private static string Describe(UnderstoodSession session) =>
        $"{session.Theatre}, {session.Start:ddd d MMM HH:mm}-{session.End:HH:mm}: {session.Owner} (from {session.Source})";

    private static string Describe(LeftOut left) => $"{Named(left.Resource, left.Name)}: {left.Reason}";

    private static string Describe(CheckRemark remark) => $"{remark.Resource}: {remark.Reason}";

    private void Line(string label, string text) => output.WriteLine($"{label,-15}{text}");

    private void Section(string heading, IEnumerable<string> lines) => ReportPrinter.Section($"\n{heading}", lines, output);
}
