using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Learning;
using Scsp.Records.Settings;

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
        var files = new CaseFiles(record, notes).All();
        var read = new RecordReaders(record, files, notes, learning);

        var choices = new PeoplesChoices(record, notes, read.Rosters, read.Diaries);
        var day = new DaySorter(record, notes, read.Days, read.Mapper, choices);
        day.Sort(files, read.Charting);
        var everPlanned = day.EverPlanned(files).ToList();
        choices.ExtendHours(everPlanned);
        var unbooked = new UnbookedOrders(record, notes, read.Days, read.Mapper, read.Sites);
        unbooked.Sort(files);

        var gaps = new GapReader(record, notes);
        var inPlay = day.InPlay();
        var bookedGaps = gaps.Of(inPlay, day.Surgeries);
        List<Case> cases = [.. day.Cases, .. unbooked.Emergencies];
        var patients = cases.Concat(unbooked.Waiting).Select(@case => @case.Patient).ToHashSet();
        var margins = new BookedMargins(everPlanned, notes);
        var hospital = new HospitalBuilder(record, read.Rosters, read.Sessions, margins);
        var commitments = new Commitments(record, read.Diaries, read.Sessions, margins);
        var snapshot = new Snapshot
        {
            Now = now,
            Hospital = hospital.Build(read.Mapper.Specialties, day.Bookings, gaps.WhoAlternates(inPlay)),
            Cases = cases,
            Published = new Plan(day.Published),
            Surgeries = day.Surgeries,
            Cancelled = day.Cancelled,
            Commitments = commitments.All(files, day.Bookings, patients, read.Teams.Commitments),
            BookedGaps = bookedGaps,
            Waiting = new WaitingList(unbooked.Waiting),
            AddOnHours = read.Days.AddOnHours,
        };

        List<Flag> flags =
        [
            .. day.Flags,
            .. unbooked.Flags,
            .. new RecordFaults(record, notes, read.Days).In(files, day.Bookings, read.Teams, read.Sites),
        ];
        var setAside = facts.All<SetAside>().OrderBy(aside => aside.Key.ToString(), StringComparer.Ordinal);
        return new HospitalView(record, snapshot, files.ToDictionary(file => file.Id), day.Bookings, flags, [.. setAside])
        {
            Charts = day.Charts,
        };
    }
}
