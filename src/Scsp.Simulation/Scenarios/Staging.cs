using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Scenarios;

/// <summary>A scenario set on real dates, in UTC, and put in the engine's terms.</summary>
internal sealed class Staging
{
    /// <summary>How long after the last arrival staffing still follows the clock.</summary>
    private const int DaysStaffedAfter = 7;

    private readonly Scenario _scenario;
    private readonly StagedLimits? _limits;
    private readonly Moment _origin;

    /// <param name="firstDay">The date of day 0; <see cref="DefaultFirstDay"/> if null.</param>
    public Staging(Scenario scenario, DateOnly? firstDay = null)
    {
        var calendar = new HospitalCalendar(
            "UTC",
            TimeOnly.MinValue.AddMinutes(scenario.Opens),
            TimeOnly.MinValue.AddMinutes(scenario.Closes)
        );
        _scenario = scenario;
        _origin = calendar.At(firstDay ?? DefaultFirstDay, TimeOnly.MinValue);
        var sites = scenario.Rooms.Select(room => SiteOf(room.Site)).Where(site => site is not null).Distinct().DefaultIfEmpty();
        _limits = scenario.Limits is { } limits ? new StagedLimits(limits, _origin, [.. sites]) : null;
        var resources = _limits?.Resources(calendar, new Window(_origin, At((scenario.Days + DaysStaffedAfter) * MinutesPerDay)));
        Hospital = new Hospital(
            calendar,
            [.. scenario.Rooms.Select(TheatreOf)],
            [.. scenario.Surgeons.Select(SurgeonOf)],
            resources
        );
        Occupancy = _limits?.Occupancy() ?? [];
    }

    /// <summary>Monday 1 March 2027.</summary>
    public static DateOnly DefaultFirstDay => new(2027, 3, 1);

    /// <summary>The hospital before anything has broken down.</summary>
    public Hospital Hospital { get; }

    /// <summary>The beds that other patients take.</summary>
    public IReadOnlyList<Commitment> Occupancy { get; }

    public Moment At(int minute) => _origin + minute;

    public int MinuteOf(Moment moment) => moment - _origin;

    public Window OpeningHours(int day) =>
        new(At((day * MinutesPerDay) + _scenario.Opens), At((day * MinutesPerDay) + _scenario.Closes));

    /// <summary>
    /// The minute at which the engine is told of a case: its arrival, or for a booked one the start of its day.
    /// </summary>
    public int KnownFrom(ScenarioCase @case) =>
        Math.Max(
            Math.Max(0, @case.At ?? 0),
            @case.Booking is { } booking ? MinuteOf(OpeningHours(booking.Day).Start) - HospitalCalendar.StartOfDayLead : 0
        );

    /// <summary>What may be known of a case before it is treated. Its id is also its patient's.</summary>
    public Case CaseOf(ScenarioCase @case) =>
        new()
        {
            Id = new(@case.Id),
            Patient = new(@case.Id),
            Kind = @case.Kind switch
            {
                ScenarioCaseKind.Booked => CaseKind.Elective,
                ScenarioCaseKind.Waiting => CaseKind.AddOn,
                _ => CaseKind.NonElective,
            },
            Specialty = new Specialty(@case.Specialty),
            Surgeons = [.. @case.Surgeons.Select(id => new SurgeonId(id))],
            Team = PeopleOf(@case.Team),
            OtherSpecialties = SpecialtiesOf(@case.OtherSpecialties),
            Site = SiteOf(@case.Site),
            ChosenTheatre = @case.Booking is { Start: not null, Room: var room } ? new(room) : null,
            Duration = @case.Expected,
            Spread = @case.Spread,
            Setup = @case.Setup,
            Cleanup = @case.Cleanup,
            Listed = At(@case.At ?? 0),
            Due = At(@case.Within is { } within ? (@case.At ?? 0) + within : (@case.DueDay ?? 0) * MinutesPerDay),
            Notice = @case.Notice ?? 0,
            Allowed = AllowedFor(@case),
            Block = @case.Booking is { } block ? new Block(new TheatreId(block.Room), new SurgeonId(block.Surgeon)) : null,
            Needs = _limits?.NeedsOf(@case) ?? [],
            Ready = @case.Ready is { } ready ? At(ready) : null,
            Place = @case.Place ?? ListPlace.Any,
        };

    /// <summary>The booking that people gave a case; null if it is for the policy to time.</summary>
    public Booking? BookingOf(ScenarioCase @case) =>
        @case.Booking is { Start: { } start } block ? new(new(@case.Id), new(block.Room), new(block.Surgeon), At(start)) : null;

    /// <summary>Where people booked neighbours in a room, or on one person's day, closer than their turnover.</summary>
    public List<BookedGap> BookedGaps()
    {
        var timed = _scenario.AllCases().Where(@case => @case.Booking?.Start is not null).OrderBy(@case => @case.Booking!.Start);
        var ofPeople = timed
            .SelectMany(@case => (@case.Team ?? []).Append(@case.Booking!.Surgeon), (@case, person) => (@case, person))
            .GroupBy(each => each.person, each => each.@case);
        var gaps =
            from list in timed.GroupBy(@case => @case.Booking!.Room).Concat(ofPeople)
            from pair in list.Zip(list.Skip(1))
            let minutes = pair.Second.Booking!.Start!.Value - pair.First.Booking!.Start!.Value - pair.First.Expected
            where minutes >= 0 && minutes < pair.First.Cleanup + pair.Second.Setup
            select new BookedGap(new(pair.First.Id), new(pair.Second.Id), minutes);
        return [.. gaps.Distinct()];
    }

    /// <summary>An add-on once it has been called: however it moves, it keeps its notice and its day.</summary>
    internal Case Called(Case addOn, Booking booking, Moment now)
    {
        var day = FromOpening(MinuteOf(booking.Start) / MinutesPerDay, addOn.Setup);
        return addOn with { Allowed = day with { Start = Moment.Max(Moment.Min(day.Start, booking.Start), now + addOn.Notice) } };
    }

    internal Hospital With(IEnumerable<Breakdown> breakdowns)
    {
        var closed = breakdowns.ToLookup(
            breakdown => breakdown.Room,
            breakdown => new Window(At(breakdown.From), At(breakdown.To))
        );
        var theatres = Hospital.Theatres.Select(theatre => theatre with { Closed = Window.Merge(closed[theatre.Id.Value]) });
        return new Hospital(Hospital.Calendar, [.. theatres], Hospital.Surgeons, Hospital.Resources);
    }

    /// <summary>When a surgery that has ended lets go of the last thing that it holds.</summary>
    internal Moment Release(Surgery ended) =>
        Hospital.Resources.Count == 0
            ? ended.End!.Value + ended.Case.Cleanup
            : Use.Of(ended, Hospital, ended.End!.Value)
                .Select(use => use.Time.End)
                .Append(ended.End.Value + ended.Case.Cleanup)
                .Max();

    private static SiteId? SiteOf(string? id) => id is null ? null : new(id);

    private static SurgeonId[] PeopleOf(IReadOnlyList<string>? ids) =>
        ids is null ? [] : [.. ids.Select(id => new SurgeonId(id))];

    private static Specialty[] SpecialtiesOf(IReadOnlyList<string>? codes) =>
        codes is null ? [] : [.. codes.Select(code => new Specialty(code))];

    private Theatre TheatreOf(ScenarioRoom room) =>
        new(new(room.Id), room.Id)
        {
            Specialties = SpecialtiesOf(room.Specialties).ToHashSet(),
            Reserved = room.Reserved,
            Site = SiteOf(room.Site),
            Hours = room.Hours is null ? null : WindowsOf(room.Hours),
            Available = room.Available is null ? [Window.Always] : WindowsOf(room.Available),
            Sessions = [.. (room.Sessions ?? []).OrderBy(session => session.From).Select(SessionOf)],
        };

    private Session SessionOf(ScenarioSession session) =>
        new(new Window(At(session.From), At(session.To)))
        {
            Surgeons = PeopleOf(session.Surgeons),
            Specialties = SpecialtiesOf(session.Specialties),
            Owner = string.Join(" and ", [.. session.Surgeons ?? [], .. session.Specialties ?? []]),
            Release = session.Release is { } release ? At(release) : Moment.DistantFuture,
        };

    private Surgeon SurgeonOf(ScenarioSurgeon surgeon) =>
        new(new(surgeon.Id), surgeon.Id, WindowsOf(surgeon.Available))
        {
            Sites = [.. (surgeon.Sites ?? []).Select(id => new SiteId(id))],
            Alternates = surgeon.Alternates == true,
        };

    private IReadOnlyList<Window> WindowsOf(IEnumerable<ScenarioShift> shifts) =>
        Window.Merge(shifts.Select(shift => new Window(At(shift.From), At(shift.To))));

    private Window AllowedFor(ScenarioCase @case)
    {
        if (@case.Booking is not { } booking)
        {
            return Window.Always;
        }

        var day = FromOpening(booking.Day, @case.Setup);
        return booking.Start is { } start ? day with { Start = Moment.Min(day.Start, At(start)) } : day;
    }

    // The starts whose setup begins between one day's opening and the next's.
    private Window FromOpening(int day, int setup) => new(OpeningHours(day).Start + setup, OpeningHours(day + 1).Start + setup);
}
