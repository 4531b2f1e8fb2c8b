using Scsp.Admissions.Model;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Facts;

namespace Scsp.Service.Admissions;

/// <summary>Works out which sessions each person can attend, and how many minutes that gives them each day.</summary>
internal sealed class StaffAhead
{
    private readonly RecordAhead _ahead;
    private readonly Dictionary<string, HashSet<SurgeonId>> _absent;

    public StaffAhead(RecordAhead ahead, IReadOnlyList<BookableSession> sessions)
    {
        _ahead = ahead;
        _absent = sessions.ToDictionary(session => session.Id, _ => new HashSet<SurgeonId>());
        var committed = ahead.Commitments.ToLookup(commitment => commitment.Surgeon, commitment => commitment.Time);
        var byDay = sessions.ToLookup(session => session.Day);
        All = [.. ahead.Hospital.Surgeons.Select(person => TimeOf(person, [.. person.Away, .. committed[person.Id]], byDay))];
    }

    public IReadOnlyList<SurgeonTime> All { get; }

    public IReadOnlySet<SurgeonId> AbsentFrom(BookableSession session) => _absent[session.Id];

    private SurgeonTime TimeOf(Surgeon person, List<Window> taken, ILookup<int, BookableSession> sessions)
    {
        // The engine's windows end when the last setup may begin. The hours of someone who only assists do not bind.
        var setup = _ahead.Record.Conventions.Hospital.SetupMinutes;
        var onlyAssists = person.Available.Count == 0 && !_ahead.Record.Staff.IsSurgeon(person.Id);
        var hours = onlyAssists
            ? [Window.Always]
            : Window.Merge(person.Available.Select(each => each with { End = each.End + setup }));
        var free = hours.SelectMany(shift => shift.Without(taken)).ToList();
        var minutes = new int[_ahead.Days.Count];
        foreach (var day in sessions)
        {
            var attends = day.ToLookup(session => CanAttend(person, session, free));
            attends[false].ToList().ForEach(session => _absent[session.Id].Add(person.Id));
            minutes[day.Key] = Window
                .Merge(attends[true].Select(session => session.Time))
                .SharedWith(free)
                .Sum(time => time.Minutes);
        }

        return new SurgeonTime(person.Id, person.Name, minutes) { Alternates = person.Alternates };
    }

    // Someone who misses a small part of a session keeps it, with fewer minutes.
    private bool CanAttend(Surgeon person, BookableSession session, List<Window> free) =>
        2 * free.Sum(session.Time.MinutesShared) >= session.Time.Minutes
        && (session.Surgeons.Contains(person.Id) || (person.WorksAt(session.Site) && IsRosteredAt(person, session)));

    // Someone who works at two sites is at the one where their role has hours.
    private bool IsRosteredAt(Surgeon person, BookableSession session)
    {
        var record = _ahead.Record;
        bool IsOnDuty(RoleFact role) => role.Hours is null || record.TimesOf(role.Hours).Any(session.Time.Overlaps);
        if (person.Sites.Count < 2 || session.Site is not { } site)
        {
            return true;
        }

        var places = record.Staff.Roles[person.Id].Where(IsOnDuty).Select(role => record.Sites.Of(role.Places));
        return places.Any(sites => sites is [] || sites.Contains(site));
    }
}
