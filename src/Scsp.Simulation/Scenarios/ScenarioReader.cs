using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Scenarios;

/// <summary>Reads one scenario, checking each field and each reference as it goes. Unknown fields are ignored.</summary>
internal sealed class ScenarioReader
{
    private readonly HashSet<string> _rooms = [];
    private readonly HashSet<string> _surgeons = [];
    private readonly HashSet<string> _cases = [];
    private readonly HashSet<string> _sites = [];
    private LimitsReader _limits = new(null, []);
    private int _days;
    private int _opens;

    public Scenario Read(JsonField root)
    {
        if (root["format"].Text() is not ScenarioFile.Format and var format)
        {
            throw root["format"].Error($"must be '{ScenarioFile.Format}', but is '{format}'");
        }

        _days = root["days"].Whole(1, SizeLimit.Days);
        _opens = root["opens"].Whole(0, MinutesPerDay - 2);
        var roomFields = root["rooms"].Items(SizeLimit.Rooms);
        _sites.UnionWith(roomFields.Select(room => room.Optional("site")?.Text()).OfType<string>());
        var surgeons = root["surgeons"].Items(SizeLimit.Surgeons).ConvertAll(Surgeon);
        _limits = new LimitsReader(root.Optional("limits"), _surgeons);
        return new Scenario
        {
            Days = _days,
            Opens = _opens,
            Closes = root["closes"].Whole(_opens + 1, MinutesPerDay - 1),
            ElectiveDays =
            [
                .. root["electiveDays"].Items(SizeLimit.Days).Select(day => day.Whole(0, _days - 1)).Distinct().Order(),
            ],
            Rooms = roomFields.ConvertAll(Room),
            Surgeons = surgeons,
            Limits = _limits.Limits,
            Cases = root["cases"].Items(SizeLimit.Cases).ConvertAll(field => Case(field, arrives: false)),
            Future = Future(root["future"]),
        };
    }

    public static string NewId(JsonField owner, HashSet<string> taken) =>
        owner["id"].Text() is var id && taken.Add(id) ? id : throw owner["id"].Error($"is '{id}', which is used twice");

    private static string Known(JsonField field, HashSet<string> ids, string list) =>
        field.Text() is var id && ids.Contains(id) ? id : throw field.Error($"is '{id}', which is not in {list}");

    public static ScenarioShift Shift(JsonField field)
    {
        if (field.Items(atMost: 2) is not [var from, var to])
        {
            throw field.Error("must be two times, [from, to]");
        }

        var start = from.Whole(-SizeLimit.Time, SizeLimit.Time);
        return new ScenarioShift(start, to.Whole(start, SizeLimit.Time));
    }

    private static List<string>? Specialties(JsonField? field) =>
        field?.Items(SizeLimit.Specialties).ConvertAll(specialty => specialty.Text());

    private static List<ScenarioShift>? Shifts(JsonField? field) => field?.Items(SizeLimit.Shifts).ConvertAll(Shift);

    private string Site(JsonField field) => Known(field, _sites, "the sites of rooms");

    private ScenarioRoom Room(JsonField field) =>
        new(NewId(field, _rooms), Specialties(field["specialties"])!, field.Optional("reserved")?.Flag() ?? false)
        {
            Site = field.Optional("site")?.Text(),
            Hours = Shifts(field.Optional("hours")),
            Available = Shifts(field.Optional("available")),
            Sessions = field.Optional("sessions")?.Items(SizeLimit.Shifts).ConvertAll(Session),
        };

    private ScenarioSession Session(JsonField field)
    {
        field.Only("from", "to", "surgeons", "specialties", "release");
        var from = field["from"].Whole(-SizeLimit.Time, SizeLimit.Time - 1);
        var session = new ScenarioSession(from, field["to"].Whole(from + 1, SizeLimit.Time))
        {
            Surgeons = field.Optional("surgeons")?.Items(SizeLimit.Surgeons).ConvertAll(id => Known(id, _surgeons, "surgeons")),
            Specialties = Specialties(field.Optional("specialties")),
            Release = field.Optional("release")?.Whole(-SizeLimit.Time, SizeLimit.Time),
        };
        var hasOwner = session.Surgeons?.Count > 0 || session.Specialties?.Count > 0;
        return hasOwner ? session : throw field.Error("belongs to nobody. Give it surgeons or specialties");
    }

    private ScenarioSurgeon Surgeon(JsonField field) =>
        new(NewId(field, _surgeons), Shifts(field["available"])!)
        {
            Sites = field.Optional("sites")?.Items(SizeLimit.Rooms).ConvertAll(Site),
            Alternates = field.Optional("alternates")?.Flag(),
        };

    private ScenarioCase WithTeamAndSite(ScenarioCase @case, JsonField field)
    {
        string Member(JsonField member) =>
            @case.Surgeons.Contains(member.Text())
                ? throw member.Error($"is '{member.Text()}', who is also among the case's surgeons. Name them in one list only")
                : Known(member, _surgeons, "surgeons");

        var site = field.Optional("site");
        if (site is null && _sites.Count > 0 && _limits.Limits?.HasPools() == true)
        {
            throw field.Error("has no site, which it needs because beds and staffed theatres are counted for each site");
        }

        return @case with
        {
            Team = field.Optional("team")?.Items(SizeLimit.Team).ConvertAll(Member),
            OtherSpecialties = Specialties(field.Optional("otherSpecialties")),
            Site = site is null ? null : Site(site),
        };
    }

    private ScenarioCase Case(JsonField field, bool arrives)
    {
        var common = new ScenarioCase
        {
            Id = NewId(field, _cases),
            Kind = ScenarioCaseKind.Waiting,
            Specialty = field["specialty"].Text(),
            Surgeons = field["surgeons"].Items(SizeLimit.Surgeons).ConvertAll(surgeon => Known(surgeon, _surgeons, "surgeons")),
            Setup = field["setup"].Whole(0, MinutesPerDay),
            Cleanup = field["cleanup"].Whole(0, MinutesPerDay),
            Expected = field["expected"].Whole(1, SizeLimit.Duration),
            Spread = field["spread"].Number(0, 3),
            At = arrives
                ? field["at"].Whole(0, _days * MinutesPerDay)
                : field.Optional("at")?.Whole(-SizeLimit.Time, SizeLimit.Time),
        };
        if (!arrives && common.At > 0)
        {
            throw field["at"].Error($"is {common.At}, but a case that arrives after minute 0 belongs in future.arrivals");
        }

        common = WithTeamAndSite(_limits.WithNeeds(common, field), field);
        int DueDay() => field["dueDay"].Whole(-SizeLimit.DueDay, SizeLimit.DueDay);
        return field["kind"].Word<ScenarioCaseKind>() switch
        {
            ScenarioCaseKind.Booked => common with
            {
                Kind = ScenarioCaseKind.Booked,
                DueDay = DueDay(),
                Booking = Booking(field["booking"], common.At),
            },
            ScenarioCaseKind.Waiting => common with { DueDay = DueDay(), Notice = field["notice"].Whole(0, SizeLimit.Time) },
            _ => common with
            {
                Kind = ScenarioCaseKind.NonElective,
                At = common.At ?? 0,
                Within = field["within"].Whole(0, SizeLimit.Time),
            },
        };
    }

    private BlockBooking Booking(JsonField field, int? arrival)
    {
        var day = field["day"].Whole(0, _days - 1);
        var opening = (day * MinutesPerDay) + _opens;
        if (arrival > opening)
        {
            throw field["day"].Error($"is {day}, which opens before the case arrives at minute {arrival}");
        }

        return new BlockBooking(day, Known(field["room"], _rooms, "rooms"), Known(field["surgeon"], _surgeons, "surgeons"))
        {
            Start = field.Optional("start")?.Whole(opening, opening + MinutesPerDay - 1),
        };
    }

    private ScenarioFuture Future(JsonField field)
    {
        var arrivals = field["arrivals"].Items(SizeLimit.Cases - _cases.Count).ConvertAll(each => Case(each, arrives: true));
        var durations = ByCase(field["durations"], 1, SizeLimit.Duration);
        if (_cases.FirstOrDefault(id => !durations.ContainsKey(id)) is { } untimed)
        {
            throw field["durations"].Error($"has no entry for case '{untimed}'");
        }

        var cancellations = ByCase(field["cancellations"], 0, SizeLimit.Time);
        return new ScenarioFuture(
            arrivals,
            durations,
            cancellations,
            field["breakdowns"].Items(SizeLimit.Cases).ConvertAll(Breakdown)
        );
    }

    private Dictionary<string, int> ByCase(JsonField field, int least, int most) =>
        field
            .Properties()
            .ToDictionary(
                entry =>
                    _cases.Contains(entry.Name) ? entry.Name : throw entry.Error("is not a case in cases or future.arrivals"),
                entry => entry.Whole(least, most)
            );

    private Breakdown Breakdown(JsonField field)
    {
        var from = field["from"].Whole(0, SizeLimit.Time);
        return new Breakdown(Known(field["room"], _rooms, "rooms"), from, field["to"].Whole(from + 1, SizeLimit.Time));
    }
}
