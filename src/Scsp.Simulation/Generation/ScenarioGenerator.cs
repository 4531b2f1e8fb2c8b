using Scsp.Core;
using Scsp.Simulation.Scenarios;
using static Scsp.Simulation.Scenarios.Scenario;

namespace Scsp.Simulation.Generation;

/// <summary>
/// Section 5.1: a synthetic hospital and what happens in it. The same parameters and seed give the same scenario.
/// </summary>
internal sealed class ScenarioGenerator
{
    private readonly GeneratorParameters _parameters;
    private readonly SeededRandom _random;
    private readonly Department _department;
    private int _listed;

    private ScenarioGenerator(GeneratorParameters parameters, long seed)
    {
        _parameters = parameters;
        _random = new SeededRandom(SeededRandom.Derive(seed, 0));
        _department = new Department(parameters, _random);
    }

    /// <example><c>ScenarioGenerator.Generate(new GeneratorParameters { Days = 1, Scale = 0.5 }, seed: 7)</c></example>
    /// <exception cref="ScspException">A parameter is out of range, or the scenario would be past a limit.</exception>
    public static Scenario Generate(GeneratorParameters parameters, long seed)
    {
        // Parameters that were set in code are held to the same ranges as those from a file.
        JsonFile.Parse(parameters.ToJson(), ParametersReader.Read);
        var weekly = parameters.ElectiveRequestsPerWeek + parameters.NonElectivesPerWeek;
        Limit("rooms", parameters.Rooms, SizeLimit.Rooms);
        Limit("surgeons", parameters.Surgeons, SizeLimit.Surgeons);
        Limit("cases", parameters.WaitingList + (weekly * parameters.Days / 7), 0.98 * SizeLimit.Cases);
        if (parameters.Limits is not { } limits)
        {
            return Organised(new ScenarioGenerator(parameters, seed).Generate());
        }

        var staffed = Math.Max(limits.NightTheatres, Math.Max(limits.DayTheatres, limits.EveningTheatres));
        Limit("staffed theatres", staffed, SizeLimit.Rooms);
        Limit("beds in one ward", Math.Max(limits.RecoveryBeds, limits.IntensiveCareBeds), SizeLimit.Resources);
        Limit("devices", limits.Equipment.Sum(device => device.Count), SizeLimit.Resources - SizeLimit.DevicesOfCase);
        Limit(
            "stays of other patients in intensive care",
            limits.IntensiveCareOccupied * (parameters.Days + 1),
            0.9 * SizeLimit.Shifts
        );
        var unlimited = new ScenarioGenerator(parameters, seed).Generate();
        return Organised(new LimitGenerator(unlimited, limits, parameters.Scale, Stream(1)).Generate());

        SeededRandom Stream(int number) => new(SeededRandom.Derive(seed, number));

        Scenario Organised(Scenario plain) =>
            parameters.Organisation is { } wanted ? new OrganisationGenerator(plain, wanted, Stream(2)).Generate() : plain;

        void Limit(string what, double count, double limit)
        {
            if (count * parameters.Scale > limit)
            {
                throw new ScspException(
                    $"The scenario would have about {count * parameters.Scale:N0} {what}, and the limit is {limit:N0}. "
                        + "Use a smaller scale or fewer days."
                );
            }
        }
    }

    private Scenario Generate()
    {
        // One Poisson process for each stream, thinned by specialty, surgeon and category as each patient is drawn.
        List<ScenarioCase> electives =
        [
            .. _random.PoissonEvents(_parameters.WaitingList * _parameters.Scale).Select(_ => Elective(at: null)),
            .. Arrivals(_parameters.ElectiveRequestsPerWeek).Select(at => Elective(at)),
        ];
        var nonElectives = Arrivals(_parameters.NonElectivesPerWeek).ConvertAll(NonElective);
        var weekdays = Enumerable.Range(0, _parameters.Days).Where(day => day % 7 < 5).ToList();
        var blocks = BlockAssignment.Assign(electives, weekdays, _department, _parameters, _random);
        List<ScenarioCase> cases =
        [
            .. electives.Select(@case => blocks.TryGetValue(@case.Id, out var block) ? Booked(@case, block) : @case),
            .. nonElectives,
        ];
        return new Scenario
        {
            Days = _parameters.Days,
            Opens = _parameters.Opens,
            Closes = _parameters.Closes,
            ElectiveDays = weekdays,
            Rooms = _department.Rooms,
            Surgeons = _department.Surgeons(),
            Cases = cases.FindAll(@case => @case.At is null),
            Future = new ScenarioFuture(
                Arrivals: [.. cases.Where(@case => @case.At is not null).OrderBy(@case => @case.At)],
                Durations: cases.ToDictionary(
                    @case => @case.Id,
                    @case => Minutes(@case.Expected, @case.Spread, 1, SizeLimit.Duration)
                ),
                Cancellations: cases
                    .Where(@case => @case.Booking is not null && _random.Chance(_parameters.CancellationChance))
                    .ToDictionary(@case => @case.Id, @case => BeforeOpening(@case.Booking!.Day, 1 + _random.Next(59))),
                Breakdowns: Breakdowns()
            ),
        };
    }

    private static ScenarioCase Booked(ScenarioCase @case, BlockBooking block) =>
        @case with
        {
            Id = $"E{@case.Id[1..]}",
            Kind = ScenarioCaseKind.Booked,
            Booking = block,
            Notice = null,
        };

    private List<int> Arrivals(double perWeek) =>
        _random
            .PoissonEvents(perWeek * _parameters.Scale * _parameters.Days / 7)
            .ConvertAll(share => (int)(share * _parameters.Days * MinutesPerDay));

    // A patient has a surgeon of their own, who is named first, and up to two colleagues who may stand in.
    private ScenarioCase Elective(int? at)
    {
        var team = _random.Weighted(_department.Teams, team => team.Specialty.Share);
        var category = _random.Weighted(_parameters.Categories, category => category.Share);

        // Waits are gamma with shape 2: few have only just joined, and a tail is past its limit.
        var waited = _random.Exponential(category.MeanDaysWaited / 2) + _random.Exponential(category.MeanDaysWaited / 2);
        return NewCase('W', ScenarioCaseKind.Waiting, team, team.Specialty.ElectiveMinutes, at) with
        {
            Surgeons = [.. _random.Shuffled(team.Surgeons).Take(1 + _random.Next(3))],
            DueDay = category.LimitDays + (at / MinutesPerDay ?? -(int)waited),
            Notice = _random.Weighted(_parameters.Notices, notice => notice.Share).Minutes,
        };
    }

    private ScenarioCase NonElective(int at)
    {
        var team = _random.Weighted(_department.Teams, team => team.Specialty.Share);
        return NewCase('N', ScenarioCaseKind.NonElective, team, team.Specialty.NonElectiveMinutes, at) with
        {
            Within = _random.Weighted(_parameters.Deadlines, deadline => deadline.Share).Minutes,
        };
    }

    private ScenarioCase NewCase(char prefix, ScenarioCaseKind kind, Team team, double meanMinutes, int? at) =>
        new()
        {
            Id = $"{prefix}{++_listed:00000}",
            Kind = kind,
            Specialty = team.Specialty.Id,
            Surgeons = team.Surgeons,
            Setup = _parameters.Setup,
            Cleanup = _parameters.Cleanup,
            Expected = Minutes(meanMinutes, _parameters.CaseMixSpread, 1, MinutesPerDay),
            Spread = _parameters.Spread,
            At = at,
        };

    // Found as the day's lists are drawn up, and mended by midnight.
    private List<Breakdown> Breakdowns() =>
        [
            .. from day in Enumerable.Range(0, _parameters.Days)
            from room in _department.Rooms
            where _random.Chance(_parameters.BreakdownChance)
            select new Breakdown(
                room.Id,
                BeforeOpening(day, Core.Time.HospitalCalendar.StartOfDayLead),
                (day + 1) * MinutesPerDay
            ),
        ];

    private int BeforeOpening(int day, int minutes) => Math.Max(0, (day * MinutesPerDay) + _parameters.Opens - minutes);

    private int Minutes(double mean, double sigma, int least, int most) =>
        (int)Math.Clamp(Math.Round(_random.Lognormal(mean, sigma)), least, most);
}
