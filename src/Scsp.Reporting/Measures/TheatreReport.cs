using Scsp.Core;
using Scsp.Reporting.Facts;

namespace Scsp.Reporting.Measures;

internal sealed record NamedFigures(string Name, TheatreFigures Figures);

/// <summary>A report's rows for one way of dividing the work.</summary>
/// <param name="By">"site", "theatre" and so on.</param>
internal sealed record ReportSection(string By, IReadOnlyList<NamedFigures> Rows);

/// <summary>The measures of some theatre activity, in all and broken down. Every format is drawn from this.</summary>
internal sealed class TheatreReport
{
    public const int DefaultGraceMinutes = 15;
    public const int MostGraceMinutes = 240;
    public const string NotStated = "Not stated";

    private const int ProceduresShown = 10;

    private readonly bool _knowsCancellations;

    /// <param name="knowsCancellations">False if the source would not show a cancellation, so that none is no evidence.</param>
    /// <exception cref="ScspException">The grace is out of range.</exception>
    public TheatreReport(
        TheatreActivity activity,
        ReportFilter filter,
        int grace = DefaultGraceMinutes,
        bool knowsCancellations = true
    )
    {
        if (grace is < 0 or > MostGraceMinutes)
        {
            throw new ScspException($"The grace is {grace} minutes, and must be from 0 to {MostGraceMinutes}.");
        }

        Filter = filter;
        GraceMinutes = grace;
        _knowsCancellations = knowsCancellations;
        Slice = ReportSlice.Of(activity, filter);
        var dates = Slice.Cases.Select(@case => @case.Tags.Date).Concat(Slice.Lists.Select(list => list.Tags.Date)).ToList();
        First = dates.Min();
        Last = dates.Max();
        Total = FiguresOf(Slice);

        Sites = ByTag("site", tags => tags.Site);
        Theatres = ByTag("theatre", tags => tags.SiteAndTheatre);
        Specialties = ByTag("specialty", tags => tags.Specialty);
        Surgeons = ByTag("surgeon", tags => tags.Surgeon);
        Weeks = ByTag("week", tags => tags.Date is { } date ? $"{MondayOf(date):O}" : "");
        Days = ByTag("day", tags => $"{tags.Date:O}");

        Priorities = ByPriority();
        Procedures = MostOftenWrong();
        Reasons = CountReasons();
    }

    public ReportFilter Filter { get; }

    public int GraceMinutes { get; }

    /// <summary>What the filter let through.</summary>
    public ReportSlice Slice { get; }

    public DateOnly? First { get; }

    public DateOnly? Last { get; }

    public TheatreFigures Total { get; }

    public ReportSection Sites { get; }

    public ReportSection Theatres { get; }

    public ReportSection Specialties { get; }

    public ReportSection Surgeons { get; }

    /// <summary>Each is named by the date of its Monday.</summary>
    public ReportSection Weeks { get; }

    public ReportSection Days { get; }

    /// <summary>Of emergencies, from the shortest wait to the longest.</summary>
    public ReportSection Priorities { get; }

    /// <summary>Those whose booked length was wrong most often.</summary>
    public ReportSection Procedures { get; }

    /// <summary>Of cancellations on the day, commonest first.</summary>
    public IReadOnlyList<(string Reason, int Count)> Reasons { get; }

    public IReadOnlyList<ReportSection> Sections => [Sites, Theatres, Specialties, Surgeons, Weeks, Days, Priorities, Procedures];

    public static DateOnly MondayOf(DateOnly date) => date.AddDays(-(date.DayNumber % 7));

    private static string Shown(string name) => name.Length > 0 ? name : NotStated;

    private TheatreFigures FiguresOf(ReportSlice slice) => new(slice, GraceMinutes, _knowsCancellations);

    /// <summary>It has no rows if no record has such a name.</summary>
    private ReportSection ByTag(string by, Func<ReportTags, string> name)
    {
        var parts = Slice.By(name);
        return new(
            by,
            parts is [("", _)] ? [] : parts.ConvertAll(part => new NamedFigures(Shown(part.Name), FiguresOf(part.Part)))
        );
    }

    private ReportSection ByPriority()
    {
        var emergencies = Slice.Cases.Where(@case => @case is { Emergency: not null, Cancellation: null });
        var rows = Rows(emergencies, @case => @case.Emergency!.Priority);
        return new("priority", [.. rows.OrderBy(row => row.Figures.EmergencyWait?.Median)]);
    }

    private ReportSection MostOftenWrong()
    {
        var booked = Slice.Cases.Where(@case => @case is { Procedure.Length: > 0, BookedMinutes: not null, Cancellation: null });
        var rows = Rows(booked, @case => @case.Procedure)
            .Where(row => row.Figures.Lengths!.Wrong.Count > 0)
            .OrderByDescending(row => (row.Figures.Lengths!.Wrong.Count, row.Figures.Lengths.MeanError));
        return new("procedure", [.. rows.Take(ProceduresShown)]);
    }

    private List<(string Reason, int Count)> CountReasons() =>
        [
            .. Slice
                .Cases.Where(@case => @case is { Emergency: null, Cancellation.WasOnTheDay: true })
                .CountBy(@case => Shown(@case.Cancellation!.Reason), StringComparer.OrdinalIgnoreCase)
                .OrderByDescending(reason => reason.Value)
                .Select(reason => (reason.Key, reason.Value)),
        ];

    private IEnumerable<NamedFigures> Rows(IEnumerable<CaseRecord> cases, Func<CaseRecord, string> name) =>
        cases
            .GroupBy(name, StringComparer.OrdinalIgnoreCase)
            .Select(same => new NamedFigures(Shown(same.Key), FiguresOf(new ReportSlice([.. same], [], []))));
}
