using Scsp.Core;
using Scsp.Simulation.Scenarios;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Generation;

/// <summary>Gives a scenario sessions, teams, sites and hours. Its cases, bookings and events stay as they were drawn.</summary>
internal sealed class OrganisationGenerator(Scenario scenario, OrganisationParameters parameters, SeededRandom random)
{
    private readonly List<BlockBooking> _blocks =
    [
        .. scenario.AllCases().Select(@case => @case.Booking).OfType<BlockBooking>().Distinct().OrderBy(block => block.Day),
    ];

    private readonly ILookup<string, string> _colleagues = scenario
        .AllCases()
        .SelectMany(@case => @case.Surgeons, (@case, surgeon) => (@case.Specialty, surgeon))
        .Distinct()
        .ToLookup(each => each.Specialty, each => each.surgeon);

    public Scenario Generate()
    {
        List<ScenarioRoom> rooms = [.. scenario.Rooms.Select(Organise)];
        var organised = scenario with
        {
            Rooms = rooms,
            Cases = [.. scenario.Cases.Select(@case => Organise(@case, rooms))],
            Future = scenario.Future with { Arrivals = [.. scenario.Future.Arrivals.Select(@case => Organise(@case, rooms))] },
        };

        // A surgeon works wherever a patient may need them.
        var sites = organised
            .AllCases()
            .Where(@case => @case.Site is not null)
            .SelectMany(@case => @case.Surgeons, (@case, surgeon) => (surgeon, Site: @case.Site!))
            .Distinct()
            .ToLookup(each => each.surgeon, each => each.Site);
        var surgeons = scenario.Surgeons.Select(surgeon =>
            surgeon with
            {
                Sites = sites.Contains(surgeon.Id) ? [.. sites[surgeon.Id].Order(StringComparer.Ordinal)] : null,
                Alternates = random.Chance(parameters.AlternatingShare) ? true : null,
            }
        );
        return organised with { Surgeons = [.. surgeons] };
    }

    private ScenarioRoom Organise(ScenarioRoom room, int index)
    {
        var isLate = !room.Reserved && random.Chance(parameters.LateRoomShare);
        var closes = Math.Min(scenario.Closes + (isLate ? parameters.LateMinutes : 0), MinutesPerDay);
        var sessions = _blocks
            .Where(block => block.Room == room.Id && random.Chance(parameters.SessionShare))
            .Select(block => new ScenarioSession(On(block.Day, scenario.Opens), On(block.Day, closes))
            {
                Surgeons = [block.Surgeon],
                Release = On(block.Day, scenario.Opens + parameters.ReleaseMinutes),
            })
            .ToList();
        return room with
        {
            Site = parameters.Sites > 1 ? $"Site{(index % parameters.Sites) + 1}" : null,
            Hours = isLate ? DailyUntil(closes) : null,
            Available = isLate ? DailyUntil(MinutesPerDay) : null,
            Sessions = sessions.Count > 0 ? sessions : null,
        };
    }

    private ScenarioCase Organise(ScenarioCase @case, List<ScenarioRoom> rooms)
    {
        if (@case.Booking is not { } booking)
        {
            return @case with { Site = AnyOf(rooms.Where(room => room.Specialties.Contains(@case.Specialty)))?.Site };
        }

        var own = rooms.Find(room => room.Id == booking.Room)!;
        var operating = _blocks.Where(block => block.Day == booking.Day).Select(block => block.Surgeon);
        var free = _colleagues[@case.Specialty].Except(@case.Surgeons).Except(operating);
        var assistant = random.Chance(parameters.TeamShare) ? AnyOf(free) : null;
        var part = random.Chance(parameters.CombinedShare) ? AnyOf(own.Specialties.Except([@case.Specialty])) : null;
        return @case with
        {
            Site = own.Site,
            Team = assistant is null ? null : [assistant],
            OtherSpecialties = part is null ? null : [part],
        };
    }

    private static int On(int day, int minute) => (day * MinutesPerDay) + minute;

    private List<ScenarioShift> DailyUntil(int minute) =>
        [
            .. Enumerable
                .Range(0, scenario.Days + Department.DaysOfGrace)
                .Select(day => new ScenarioShift(On(day, scenario.Opens), On(day, minute))),
        ];

    private T? AnyOf<T>(IEnumerable<T> items)
        where T : class => items.ToList() is [_, ..] some ? some[random.Next(some.Count)] : null;
}
