using Scsp.Records.Availability;
using Scsp.Records.Identity;
using Scsp.Records.Learning;
using Scsp.Records.Statements;

namespace Scsp.Records.Reading;

/// <summary>The readers of one record's rosters and cases, wired to one another.</summary>
internal sealed class RecordReaders
{
    /// <param name="learning">It is brought up to date with the cases that have finished.</param>
    public RecordReaders(ResolvedRecord record, IReadOnlyList<CaseFile> files, BookingNotes notes, DurationLearning learning)
    {
        StatementFacts.TakeChartsOut(record.Facts);
        Days = new PlannedDays(record.Conventions, record.Now);
        Diaries = new SlotDiaries(record, notes);
        Sessions = new SessionReader(record, Diaries);
        Rosters = new Rosters(record, Diaries, Sessions);
        Teams = new Teams(record, Rosters, files);
        Sites = new CaseSites(record, files, Days);
        var lengths = new Lengths(learning, record, files, Days.Span.End);
        Mapper = new CaseMapper(record, files, Sites, Teams, lengths);
        Charting = new Charting(record, Mapper);
        lengths.Learn(files.Where(file => file.Progress.Count > 0), Charting);
    }

    public PlannedDays Days { get; }

    public SlotDiaries Diaries { get; }

    public SessionReader Sessions { get; }

    public Rosters Rosters { get; }

    public Teams Teams { get; }

    public CaseSites Sites { get; }

    public CaseMapper Mapper { get; }

    public Charting Charting { get; }
}
