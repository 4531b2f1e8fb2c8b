using Scsp.Reporting.Facts;

namespace Scsp.Reporting.Measures;

/// <summary>Every measure, for some cases and lists. One that the records cannot show is null, and never zero.</summary>
internal sealed class TheatreFigures
{
    /// <param name="grace">The minutes by which a start or finish may miss its time and still count as on time.</param>
    public TheatreFigures(ReportSlice slice, int grace, bool knowsCancellations)
    {
        var done = slice.Cases.Where(@case => @case.Cancellation is null).ToList();
        Cases = done.Count;
        Lengths = LengthAccuracy.Of(done);

        Lists = slice.Lists.Count;
        MinutesPlanned = slice.Lists.Sum(list => list.MinutesPlanned);
        MinutesUsed = slice.Lists.Sum(list => list.MinutesUsed);
        var ran = slice.Lists.Where(list => list.Cases.Count > 0).ToList();
        LateStarts = SessionMisses.Of(ran.ConvertAll(list => list.MinutesLateStarting), grace);
        EarlyFinishes = SessionMisses.Of(ran.ConvertAll(list => -list.MinutesOver), grace);
        Overruns = SessionMisses.Of(ran.ConvertAll(list => list.MinutesOver), grace);
        FirstCasesOnTime = Proportion.Among(ran, list => list.FirstCaseMinutesLate <= grace);
        Turnover = MinutesSpread.Of([.. ran.SelectMany(list => list.Turnovers())]);

        var electivesDue = slice
            .Cases.Where(@case => @case is { Emergency: null, Cancellation: null or { WasOnTheDay: true } })
            .ToList();
        CancelledOnTheDay = knowsCancellations ? Proportion.Among(electivesDue, @case => @case.Cancellation is not null) : null;

        var emergencies = done.Select(@case => @case.Emergency).OfType<EmergencyRecord>().ToList();
        Emergencies = emergencies.Count;
        EmergenciesInTime = Proportion.Among(emergencies.FindAll(each => each.WasInTime is not null), each =>
            each.WasInTime == true
        );
        EmergencyWait = MinutesSpread.Of([.. emergencies.Select(each => (double?)each.WaitMinutes).OfType<double>()]);

        var changes = done.Select(@case => @case.Changes).OfType<BookingChanges>().ToList();
        NeverMoved = Proportion.Among(changes, each => each.Retimings + each.Reassignments == 0);
        Changes = changes.Count == 0 ? null : new(changes.Sum(each => each.Retimings), changes.Sum(each => each.Reassignments));
        AdviceTaken = Proportion.Among(slice.Advice, advice => advice.WasTaken);
    }

    /// <summary>Those that were done.</summary>
    public int Cases { get; }

    public int Lists { get; }

    public double MinutesPlanned { get; }

    public double MinutesUsed { get; }

    public double? CappedUtilisation => MinutesPlanned > 0 ? MinutesUsed / MinutesPlanned : null;

    public SessionMisses? LateStarts { get; }

    public SessionMisses? EarlyFinishes { get; }

    public SessionMisses? Overruns { get; }

    public Proportion? FirstCasesOnTime { get; }

    public MinutesSpread? Turnover { get; }

    /// <summary>Of the electives that were still booked when their day began.</summary>
    public Proportion? CancelledOnTheDay { get; }

    public int Emergencies { get; }

    /// <summary>Of those with a known deadline.</summary>
    public Proportion? EmergenciesInTime { get; }

    public MinutesSpread? EmergencyWait { get; }

    public LengthAccuracy? Lengths { get; }

    /// <summary>Steadiness: the cases that were done as first booked.</summary>
    public Proportion? NeverMoved { get; }

    public BookingChanges? Changes { get; }

    public Proportion? AdviceTaken { get; }
}
