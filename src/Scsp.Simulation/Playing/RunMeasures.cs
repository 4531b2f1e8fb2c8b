using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

/// <summary>The measures of one run: the paper's four objectives, and what they leave out.</summary>
internal sealed record RunMeasures
{
    private const int RetimingMinutes = 30;

    public double UtilisationHours { get; init; }

    public double OvertimeHours { get; init; }

    /// <summary>The mean, from arrival to start.</summary>
    public double NonElectiveWaitHours { get; init; }

    public int MissedDeadlines { get; init; }

    public int PatientsTreated { get; init; }

    public int AddOns { get; init; }

    /// <summary>How often an elective was given another room or surgeon.</summary>
    public int Reassignments { get; init; }

    /// <summary>How often an elective only moved in time, to half an hour or more from what it was last told.</summary>
    public int Retimings { get; init; }

    /// <summary>The mean number of times that a booked elective's first booking was changed, in any way.</summary>
    public double EditsPerElective { get; init; }

    public int MostEdits { get; init; }

    /// <summary>Changes of under 10 minutes that kept the room and the surgeon.</summary>
    public int SmallEdits { get; init; }

    /// <summary>The mean number of times that a move was followed by one the other way.</summary>
    public double ReversalsPerElective { get; init; }

    /// <summary>The mean, from a booked elective's last published start to its real one.</summary>
    public double MinutesLaterThanLastPublished { get; init; }

    /// <summary>As <see cref="EditsPerElective"/>, for the patients who were called in.</summary>
    public double EditsPerAddOn { get; init; }

    public int Updates { get; init; }

    public double UpdateMeanMilliseconds { get; init; }

    public double UpdateP99Milliseconds { get; init; }

    /// <summary>Cases that had to be treated, were not cancelled, and never found a place.</summary>
    public int Untreated { get; init; }

    /// <summary>Time for which patients stayed in theatre for want of a bed. It is in neither utilisation nor overtime.</summary>
    public double BedWaitHours { get; init; }

    /// <summary>Electives and add-ons that came after one that should have followed them on their list.</summary>
    public int OutOfOrder { get; init; }

    /// <summary>How often a list's anaesthetist was not the one of its previous case.</summary>
    public int Handovers { get; init; }

    public static RunMeasures Of(Scenario scenario, Trace trace)
    {
        var staging = new Staging(scenario);
        var cases = scenario.AllCases().ToDictionary(@case => @case.Id);
        var measures = Measures.Of(
            staging.Hospital,
            [
                .. trace.Surgeries.Select(done => new Surgery(
                    staging.CaseOf(cases[done.Case]),
                    new(done.Room),
                    new(done.Surgeon),
                    staging.At(done.Start),
                    staging.At(done.End)
                )),
            ]
        );
        var histories = trace.Updates.SelectMany(update => update.Bookings).ToLookup(booking => booking.Case);
        var surgeries = trace.Surgeries.ToLookup(done => done.Case);
        var changes = histories
            .Where(history => cases[history.Key].Kind != ScenarioCaseKind.NonElective)
            .Select(history => Changes(cases[history.Key], history.Concat(surgeries[history.Key].Select(AsBooking))))
            .ToList();
        var edited = trace
            .Surgeries.Select(done => new EditHistory(cases[done.Case], [.. histories[done.Case]], done))
            .ToLookup(history => history.Case.Kind);
        var electives = edited[ScenarioCaseKind.Booked].ToList();
        var treated = trace.Surgeries.Select(done => done.Case).ToHashSet();
        var times = trace.Updates.Select(update => update.Milliseconds).Order().ToList();
        var anaesthetists = scenario.Limits?.Anaesthetists?.Select(each => each.Id).ToHashSet() ?? [];
        var lists = trace
            .Surgeries.OrderBy(done => done.Start)
            .GroupBy(done => (done.Room, staging.Hospital.Calendar.DayOf(staging.At(done.Start)).Date))
            .ToList();
        return new RunMeasures
        {
            UtilisationHours = Math.Round(measures.UtilisationMinutes / 60.0, 2),
            OvertimeHours = Math.Round(measures.OvertimeMinutes / 60.0, 2),
            NonElectiveWaitHours = Math.Round(measures.MeanWaitMinutes / 60, 3),
            MissedDeadlines = measures.MissedDeadlines,
            PatientsTreated = measures.PatientsTreated,
            AddOns = treated.Count(id => cases[id].Kind == ScenarioCaseKind.Waiting),
            Reassignments = changes.Sum(change => change.Reassignments),
            Retimings = changes.Sum(change => change.Retimings),
            EditsPerElective = Mean(electives, history => history.Edits, decimals: 2),
            MostEdits = electives.Select(history => history.Edits).DefaultIfEmpty().Max(),
            SmallEdits = electives.Sum(history => history.SmallEdits),
            ReversalsPerElective = Mean(electives, history => history.Reversals, decimals: 2),
            MinutesLaterThanLastPublished = Mean(electives, history => history.MinutesLate, decimals: 1),
            EditsPerAddOn = Mean(edited[ScenarioCaseKind.Waiting], history => history.Edits, decimals: 2),
            BedWaitHours = Math.Round(trace.Surgeries.Sum(done => done.Left - done.End ?? 0) / 60.0, 2),
            OutOfOrder = lists.Sum(list => ListOrder.Breaches([.. list.Select(done => staging.CaseOf(cases[done.Case]))])),
            Handovers = lists
                .Select(list => list.SelectMany(done => done.Resources ?? []).Where(anaesthetists.Contains).ToList())
                .Sum(names => names.Zip(names.Skip(1)).Count(pair => pair.First != pair.Second)),
            Updates = times.Count,
            UpdateMeanMilliseconds = Math.Round(times.DefaultIfEmpty().Average(), 3),
            UpdateP99Milliseconds = times.Count == 0 ? 0 : times[(int)(0.99 * (times.Count - 1))],
            Untreated = cases.Values.Count(@case =>
                (@case.Kind != ScenarioCaseKind.Waiting || histories.Contains(@case.Id))
                && !treated.Contains(@case.Id)
                && !scenario.Future.Cancellations.ContainsKey(@case.Id)
            ),
        };
    }

    // Starting late without saying so is a retiming too.
    private static TraceBooking AsBooking(TraceSurgery done) => new(done.Case, done.Room, done.Surgeon, done.Start);

    private static double Mean(IEnumerable<EditHistory> histories, Func<EditHistory, int> measure, int decimals) =>
        Math.Round(histories.Select(measure).DefaultIfEmpty().Average(), decimals);

    private static (int Reassignments, int Retimings) Changes(ScenarioCase @case, IEnumerable<TraceBooking> history)
    {
        var reassignments = 0;
        var retimings = 0;
        var told = @case.Booking is { } block
            ? history.First() with
            {
                Room = block.Room,
                Surgeon = block.Surgeon,
                Start = block.Start ?? history.First().Start,
            }
            : history.First();
        foreach (var booking in history)
        {
            if (booking.Room != told.Room || booking.Surgeon != told.Surgeon)
            {
                reassignments = reassignments + 1;
                told = booking;
            }
            else if (Math.Abs(booking.Start - told.Start) >= RetimingMinutes)
            {
                retimings = retimings + 1;
                told = booking;
            }
        }

        return (reassignments, retimings);
    }
}
