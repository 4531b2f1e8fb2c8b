using Scsp.Admissions.Model;
using Scsp.Admissions.Searching;
using Scsp.Core;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Generation;
using Scsp.Simulation.Scenarios;

namespace Scsp.Benchmarks.Admissions;

/// <summary>A surgeon's whole day in one room.</summary>
internal sealed record TimetabledDay(int Day, string Room, string Surgeon)
{
    public string Id => $"{Room}/{Day}";
}

/// <param name="ExpectedNights">What a planner is told.</param>
/// <param name="Nights">What happens.</param>
internal sealed record SyntheticPatient(ScenarioCase Case, int ListedDay, int Category, int ExpectedNights, int Nights)
{
    public string Id => Case.Id;
}

/// <summary>
/// The generator's hospital with nobody booked, and with what that lacks for a plan of the weeks ahead: a timetable of
/// sessions, and for each patient a day of listing, a category and a stay.
/// </summary>
internal sealed class SyntheticHospital
{
    private const double DayCaseShare = 0.45;
    private const double SurgeryMinutesPerNight = 35;

    private static readonly ResourceId Beds = new("ward-beds");
    private static readonly GeneratorParameters Usual = new();

    private readonly SeededRandom _random;

    public SyntheticHospital(long seed, double scale, int days)
    {
        _random = new SeededRandom(seed);
        Scenario = ScenarioGenerator.Generate(Usual with { Days = days, Scale = scale, BlockShare = 0 }, seed);
        Patients = [.. Scenario.AllCases().Where(@case => @case.Kind == ScenarioCaseKind.Waiting).Select(Draw)];
        Timetable = [.. ShareOutRooms()];
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<SyntheticPatient> Patients { get; }

    public IReadOnlyList<TimetabledDay> Timetable { get; }

    /// <summary>A patient as the planner is told of them on some day.</summary>
    public static ListedPatient Describe(SyntheticPatient patient, int today) =>
        new()
        {
            Id = new(patient.Id),
            Specialty = new Specialty(patient.Case.Specialty),
            Surgeons = [.. patient.Case.Surgeons.Select(id => new SurgeonId(id))],
            Duration = patient.Case.Expected,
            Spread = patient.Case.Spread,
            Turnover = patient.Case.Setup + patient.Case.Cleanup,
            ListedDay = patient.ListedDay - today,
            DueDay = patient.Case.DueDay - today,
            Category = patient.Category,
            Demands = patient.ExpectedNights > 0 ? [new Demand(Beds, Amount: 1, patient.ExpectedNights)] : [],
        };

    /// <summary>Whether a case alone would give a session more than the usual chance of overrun.</summary>
    public bool IsTooLong(SyntheticPatient patient) =>
        ListLength.Of(Describe(patient, today: 0)).ChanceOver(Scenario.Closes - Scenario.Opens)
        > AdmissionProblem.UsualOverrunChance;

    /// <param name="bedsTaken">By day from today, the beds of patients who have had their surgery.</param>
    public AdmissionProblem ProblemOn(int today, int days, IEnumerable<ListedPatient> patients, IReadOnlyList<int> bedsTaken)
    {
        var minutes = Enumerable.Repeat(Scenario.Closes - Scenario.Opens, days).ToList();
        var sessions =
            from list in Timetable
            where list.Day >= today && list.Day < today + days
            let midnight = new Moment(list.Day * Scenario.MinutesPerDay)
            select new BookableSession(
                list.Id,
                list.Room,
                list.Day - today,
                new(midnight + Scenario.Opens, midnight + Scenario.Closes)
            )
            {
                Surgeons = [new SurgeonId(list.Surgeon)],
            };
        var problem = new AdmissionProblem
        {
            Today = new DateOnly(2027, 3, 1).AddDays(today),
            Days = days,
            Sessions = [.. sessions],
            Patients = [.. patients],
            Surgeons = [.. Scenario.Surgeons.Select(surgeon => new SurgeonTime(new(surgeon.Id), surgeon.Id, minutes))],
        };
        return problem with
        {
            Limits = [new DailyLimit(Beds, "ward bed", Capacity: null) { Taken = bedsTaken }.Levelled(problem)],
        };
    }

    // A scenario keeps only the due day, so the category of someone who is listed at the outset is drawn given that.
    private SyntheticPatient Draw(ScenarioCase @case)
    {
        var due = @case.DueDay!.Value;
        double Likelihood(UrgencyCategory category)
        {
            var scale = category.MeanDaysWaited / 2;
            var waited = Math.Max(0, category.LimitDays - due + 0.5);
            return category.Share * waited * Math.Exp(-waited / scale) / (scale * scale);
        }

        var limit = due - (@case.At / Scenario.MinutesPerDay) ?? _random.Weighted(Usual.Categories, Likelihood).LimitDays;
        var expected = _random.Chance(DayCaseShare) ? 0 : Nights(_random.Lognormal(@case.Expected / SurgeryMinutesPerNight, 0.5));
        return new SyntheticPatient(
            @case,
            due - limit,
            limit,
            expected,
            expected == 0 ? 0 : Nights(_random.Lognormal(expected, 0.3))
        );

        static int Nights(double nights) => Math.Max(1, (int)Math.Round(nights));
    }

    // Each weekday, the generator's share of the rooms goes to the surgeons who have had fewest sessions for their work.
    private IEnumerable<TimetabledDay> ShareOutRooms()
    {
        var rooms = Scenario.Rooms.Where(room => !room.Reserved).ToList();
        var surgeons = Patients
            .GroupBy(patient => patient.Case.Surgeons[0], patient => patient.Case)
            .Select(own =>
                (Id: own.Key, own.First().Specialty, Work: own.Sum(@case => @case.Expected + @case.Setup + @case.Cleanup))
            )
            .ToList();
        var given = surgeons.ToDictionary(surgeon => surgeon.Id, _ => 0);
        foreach (var day in Scenario.ElectiveDays)
        {
            var free = _random.Shuffled(rooms);
            var kept = rooms.Count - (int)Math.Round(rooms.Count * Usual.BlockShare);
            foreach (var surgeon in surgeons.OrderByDescending(each => each.Work / (given[each.Id] + 0.5)).ToList())
            {
                if (free.Count > kept && free.Find(each => each.Specialties.Contains(surgeon.Specialty)) is { } room)
                {
                    free.Remove(room);
                    given[surgeon.Id]++;
                    yield return new TimetabledDay(day, room.Id, surgeon.Id);
                }
            }
        }
    }
}
