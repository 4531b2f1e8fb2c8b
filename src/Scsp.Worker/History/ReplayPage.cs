using Scsp.Core.Optimisation.Costs;
using Scsp.History.Replays;
using Scsp.Reporting.Formats;
using Scsp.Reporting.Pages;
using static Scsp.Reporting.Pages.PageParts;

namespace Scsp.Worker.History;

/// <summary>A replay as one HTML page, which opens with the answer.</summary>
internal static class ReplayPage
{
    /// <summary>A day's view draws the control and so many policies, which keeps a long replay's page light.</summary>
    private const int PoliciesDrawn = 2;

    /// <summary>A day's overtime differs if it is off by more than this.</summary>
    private const double NotableHours = 0.25;

    public static string Of(ReplayResults results, PageFrame frame)
    {
        var calendarKey = Legend(
            ("better", $"Less overtime under “{results.Policies[0].Title}”"),
            ("plain", "About the same"),
            ("worse", "More overtime")
        );
        Html body = $"""
            {Answer(results)}
            {Table(Savings(results))}
            {DailySavings(results)}
            {DayPicker.Draw(Days(results), calendarKey)}
            {Table(AllFigures(results))}
            {Section("What is assumed", Bullets([.. results.Replay.Assumptions, .. frame.Notes]))}
            """;
        return Document("Would rescheduling have helped?", results.Scope, frame, body);
    }

    private static Html Answer(ReplayResults results)
    {
        var overtime = ReplayMeasure.Overtime;

        // The best of several would flatter, so the answer is about the first, which is the service's own unless others were
        // named.
        var policy = results.Policies[0];
        Headline[] tiles =
        [
            new("Overtime that really happened", Hours(results.Replay.Logged), "time held outside opening hours"),
            new("With no rescheduling", Hours(results.Replay.Control), "the same lists, under the policies' assumptions"),
            new($"With “{policy.Title}”", Hours(policy), Change(results.SavingOf(policy, overtime))),
        ];
        Html lead = $"""
            <p class="lead">“{policy.Title}” {Verdict(results.SavingOf(policy, overtime))}</p>
            <p class="lead">The delay that it would have added: {ReplayResults.DelayAdded(policy)}.</p>
            <p>Each policy played these days with the lengths and delays that cases really had. It is compared with the same
            lists, in the same order, left alone.</p>
            """;
        return $"{Section("In short", lead)}{Tiles(tiles)}";

        string Hours(ReplayRun run) => $"{run.Total(overtime):N1} h";
    }

    private static string Verdict(Saving saving) =>
        saving.Verdict switch
        {
            SavingVerdict.Saves => $"would have saved {saving.Total:N1} h of overtime (probably {saving.Low:N1} to "
                + $"{saving.High:N1} h).",
            SavingVerdict.Loses => $"would have saved no overtime. It would have added {-saving.Total:N1} h.",
            _ => "is not shown to save any overtime on these days.",
        };

    private static ReportTable Savings(ReplayResults results)
    {
        ReportCell[] Row(ReplayRun policy) =>
            [
                new($"{policy.Title} ({policy.Name})"),
                new(Change(results.SavingOf(policy, ReplayMeasure.Overtime))),
                new(Change(results.SavingOf(policy, ReplayMeasure.PatientWait))),
                new(Amounts.Time(60 * policy.Total(ReplayMeasure.ElectiveDelay))),
                new(Amounts.Time(60 * policy.Total(ReplayMeasure.EmergencyDelay))),
            ];
        return new(
            "Against no rescheduling, with 95% intervals",
            ["Policy", "Overtime", "Electives' wait", "Delay added to electives", "Delay added to emergencies"],
            [.. results.Policies.Select(Row)]
        );
    }

    private static string Change(Saving saving) =>
        saving.Verdict switch
        {
            SavingVerdict.Saves => $"{saving.Total:N1} h less ({saving.Low:N1} to {saving.High:N1})",
            SavingVerdict.Loses => $"{-saving.Total:N1} h more ({-saving.High:N1} to {-saving.Low:N1})",
            _ => $"no clear change ({-saving.Total:+0.0;-0.0;0} h{saving.Margin:' ± '0.0})",
        };

    private static Html DailySavings(ReplayResults results)
    {
        var daily = results.Policies.Select(policy => SavedByDay(results, policy)).ToList();
        var reach = daily.SelectMany(saved => saved).ToList();
        ChartColumn Column(DateOnly date, double saved) => new($"{date:d MMM}", saved, saved < 0 ? "worse" : "better");
        var charts = results.Policies.Zip(daily, (policy, saved) =>
            ColumnChart.Draw(policy.Title, [.. results.Replay.Dates.Zip(saved, Column)], " h", reach)
        );
        var legend = Legend(("better", "Less overtime than with no rescheduling"), ("worse", "More"));
        return Section("Overtime saved on each day", $"""{legend}<div class="charts">{charts}</div>""");
    }

    private static List<double> SavedByDay(ReplayResults results, ReplayRun policy) =>
        Saving.ByDay(policy, results.Replay.Control, ReplayMeasure.Overtime);

    private static List<CalendarDay> Days(ReplayResults results)
    {
        ReplayRun[] runs = [results.Replay.Control, .. results.Policies.Take(PoliciesDrawn)];
        var casesByDate = Array.ConvertAll(runs, run => run.Cases.ToLookup(@case => @case.Played.Source.Date));
        return [.. results.Replay.Dates.Zip(SavedByDay(results, results.Policies[0]), View)];

        CalendarDay View(DateOnly date, double saved)
        {
            var cases = Array.ConvertAll(casesByDate, byDate => byDate[date].ToList());
            var shade = saved switch
            {
                > NotableHours => "better",
                < -NotableHours => "worse",
                _ => "plain",
            };
            return new CalendarDay(date, shade, Amounts.Count(cases[0].Count, "case"), () => Draw(date, runs, cases));
        }
    }

    private static Html Draw(DateOnly date, ReplayRun[] runs, List<MeasuredCase>[] cases)
    {
        var calendar = cases[0][0].Calendar;
        var bars = Array.ConvertAll(cases, played => played.Where(@case => @case.Played.Start is not null).Select(Bar).ToList());
        var theatres = bars.SelectMany(own => own).Select(bar => bar.Theatre).Distinct();
        var hours = theatres
            .Select(theatre => new DayBar(
                theatre,
                date.ToDateTime(calendar.Opens),
                date.ToDateTime(calendar.Closes),
                DayChart.Session
            ))
            .ToList();
        List<DayBar> frame = [.. hours, .. bars.SelectMany(own => own)];
        var legend = Legend(
            ("elective", "Elective"),
            ("emergency", "Emergency"),
            (
                "moved",
                $"Elective in another theatre, or {Pricing.RetimingMinutes} min or more from its time with no rescheduling"
            ),
            (DayChart.Session, "Opening hours")
        );
        return $"{legend}{runs.Select(Chart)}";

        Html Chart(ReplayRun run, int index)
        {
            var overtime = Amounts.Time(60 * cases[index].Sum(ReplayMeasure.Overtime.Of));
            return $"<h4>{run.Title}: {overtime} of overtime</h4>{DayChart.Draw(run.Title, [.. hours, .. bars[index]], frame)}";
        }
    }

    private static DayBar Bar(MeasuredCase @case)
    {
        var (played, control, _) = @case;
        var shift = Math.Abs(played.Start - control.Start ?? 0);
        var hasMoved = played.Booking!.Theatre != control.Booking?.Theatre || shift >= Pricing.RetimingMinutes;
        var colour = @case switch
        {
            { IsEmergency: true } => "emergency",
            _ when hasMoved => "moved",
            _ => "elective",
        };
        var start = LogClock.TimeOf(played.Start!.Value);
        var logged = played.Source.Logged;
        return new DayBar(played.Booking.Theatre.Value, start, start.AddMinutes(logged.Minutes), colour, logged.Procedure);
    }

    private static ReportTable AllFigures(ReplayResults results)
    {
        var rows = results.Replay.Measures.Select(
            ReportCell[] (measure) =>
                [new(measure.Heading), .. results.Runs.Select(run => new ReportCell(ReplayResults.Cell(run, measure)))]
        );
        return new("All figures", ["Measure", .. results.Runs.Select(run => run.Title)], [.. rows]);
    }
}
