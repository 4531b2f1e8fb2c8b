using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Learning;
using Scsp.Records.Settings;
using Scsp.Records.Statements;

namespace Scsp.Records.Reading;

/// <summary>Reads a hospital's record as the snapshot that the engine plans from.</summary>
internal static class ViewBuilder
{
    /// <param name="notes">It is brought up to date with what people have changed.</param>
    /// <param name="learning">It is brought up to date with the cases that have finished.</param>
    public static HospitalView Build(
        FactSet facts,
        Conventions conventions,
        BookingNotes notes,
        DurationLearning learning,
        Moment now
    )
    {
        var record = new ResolvedRecord(facts, conventions, now);
        var days = new PlannedDays(conventions, now);
        var files = new CaseFiles(record, notes).All();
        StatementFacts.TakeChartsOut(record.Facts);
        var diaries = new SlotDiaries(record, notes);
        var sessions = new SessionReader(record, diaries);
        var rosters = new Rosters(record, diaries, sessions);
        var teams = new Teams(record, rosters, files);
        var sites = new CaseSites(record, files, days);
        var lengths = new Lengths(learning, record, files, days.Span.End);
        var mapper = new CaseMapper(record, files, sites, teams, lengths);

        var charting = new Charting(record, mapper);
        lengths.Learn(files.Where(file => file.Progress.Count > 0), charting);
        var choices = new PeoplesChoices(record, notes, rosters, diaries);
        var day = new DaySorter(record, notes, days, mapper, choices);
        day.Sort(files, charting);
        var everPlanned = day.EverPlanned(files).ToList();
        choices.ExtendHours(everPlanned);
        var unbooked = new UnbookedOrders(record, notes, days, mapper, sites);
        unbooked.Sort(files);

        var gaps = new GapReader(record, notes);
        var inPlay = day.InPlay();
        var bookedGaps = gaps.Of(inPlay, day.Surgeries);
        List<Case> cases = [.. day.Cases, .. unbooked.Emergencies];
        var patients = cases.Concat(unbooked.Waiting).Select(@case => @case.Patient).ToHashSet();
        var margins = new BookedMargins(everPlanned, notes);
        var snapshot = new Snapshot
        {
            Now = now,
            Hospital = new HospitalBuilder(record, rosters, sessions, margins).Build(
                mapper.Specialties,
                day.Bookings,
                gaps.WhoAlternates(inPlay)
            ),
            Cases = cases,
            Published = new Plan(day.Published),
            Surgeries = day.Surgeries,
            Cancelled = day.Cancelled,
            Commitments = new Commitments(record, diaries, sessions, margins).All(
                files,
                day.Bookings,
                patients,
                teams.Commitments
            ),
            BookedGaps = bookedGaps,
            Waiting = new WaitingList(unbooked.Waiting),
            AddOnHours = days.AddOnHours,
        };

        List<Flag> flags =
        [
            .. day.Flags,
            .. unbooked.Flags,
            .. new RecordFaults(record, notes, days).In(files, day.Bookings, teams, sites),
        ];
        var setAside = facts.All<SetAside>().OrderBy(aside => aside.Key.ToString(), StringComparer.Ordinal);
        return new HospitalView(record, snapshot, files.ToDictionary(file => file.Id), day.Bookings, flags, [.. setAside])
        {
            Charts = day.Charts,
        };
    }
}
