using System.Text.Json;
using Scsp.Admissions.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Learning;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Records.Tests;
using Scsp.Service.Admissions;

namespace Scsp.Admissions.Tests.Record;

/// <summary>
/// Plans from a record in memory, on Monday 1 March. Dr gen1 has theatre t1 each Wednesday morning, which holds two cases,
/// and with a week's notice the first that can be offered is on 10 March.
/// </summary>
public class RecordPlanTests
{
    private readonly TestRecord _record = new();
    private HospitalSettings _hospital = new() { TimeZone = "Australia/Brisbane" };
    private LimitSettings _limits = new();
    private PlanningSettings _planning = new() { MovesPerPatient = 1000 };

    public RecordPlanTests()
    {
        _record.Theatre("t1");
        _record.Theatre("t2");
        _record.Surgeon("gen1");
        _record.Surgeon("gen2");
        _hospital.Sessions["wednesday"] = new()
        {
            Theatre = "t1",
            Days = "wed",
            To = new(12, 0),
            Surgeons = "gen1",
        };
    }

    [Fact]
    public void Waiting_orders_fill_their_surgeons_sessions_in_turn_and_with_notice()
    {
        Wait("a", "b", "c");
        var plan = PlanNow();
        Assert.Equal("a 10 Mar, b 10 Mar, c 17 Mar", Dates(plan));
        Assert.Equal(("t1", "Dr gen1"), (plan.Patients[0].Theatre, plan.Patients[0].Surgeon));
        Assert.Equal([0, 0.75, 0.375, 0, 0, 0], plan.Sessions.Select(session => session.Fill));
        Assert.Equal([true, false, false, true, true, true], plan.Sessions.Select(session => session.IsLikelyUnused));
    }

    [Theory]
    [InlineData("leave")]
    [InlineData("clinic")]
    [InlineData("closure")]
    [InlineData("patient's visit")]
    [InlineData("not ready")]
    [InlineData("own notice")]
    public void What_the_record_says_of_a_day_weeks_away_is_heeded(string obstacle)
    {
        _planning = _planning with { NoticeDays = 20 };
        Wait("a");
        Assert.Equal("a 24 Mar", Dates(PlanNow()));
        Action arrange = obstacle switch
        {
            "leave" => () => _record.Slot("leave", "Practitioner/gen1", "busy-unavailable", "00:00+23", "00:00+24"),
            "clinic" => () => _record.Appointment("clinic", "08:00+23", "11:00+23", "Practitioner/gen1"),
            "closure" => () => _record.Slot("works", "Location/t1", "busy-unavailable", "09:00+23", "11:00+23"),
            "patient's visit" => () => _record.Appointment("scan", "14:00+23", "15:00+23", "Patient/p-a"),
            "not ready" => () => _record.Order("a", new { occurrenceTiming = (object?)null, occurrenceDateTime = "2027-03-26" }),
            _ => () => _record.Order("a", new { extension = Notice(25 * 1440) }),
        };
        arrange();
        Assert.Equal("a 31 Mar", Dates(PlanNow()));
    }

    [Fact]
    public void A_booking_stands_and_leaves_only_the_rest_of_its_session()
    {
        _record.Book("x", "t1", "gen1", "08:15+9", "09:15+9");
        Wait("a", "b");
        var plan = PlanNow();
        Assert.Equal("a 10 Mar, b 17 Mar, x 10 Mar", Dates(plan));
        Assert.Equal((1, 1), (plan.Sessions[1].Promised, plan.Sessions[1].Offered));
    }

    [Fact]
    public void A_case_is_not_offered_minutes_that_lie_on_both_sides_of_a_booking()
    {
        _record.Book("x", "t1", "gen1", "09:35+9", "10:05+9");
        _record.Order("a", new { occurrenceTiming = new { repeat = new { duration = 80, durationUnit = "min" } } });
        Wait("b");

        var plan = PlanNow();

        Assert.Equal("a 17 Mar, b 10 Mar, x 10 Mar", Dates(plan));
        Assert.Equal(TestRecord.At("10:35+9"), plan.Patients.Single(patient => patient.Id == "b").Start);
    }

    [Fact]
    public void A_booking_that_runs_on_into_a_session_takes_its_time()
    {
        _record.Book("x", "t1", "gen2", "07:00+9", "11:00+9");
        Wait("a");
        Assert.Equal("a 17 Mar, x 10 Mar", Dates(PlanNow()));
    }

    [Fact]
    public void A_booking_whose_surgeon_will_be_away_gets_the_first_new_date()
    {
        _record.Book("x", "t1", "gen1", "08:15+9", "10:15+9");
        _record.Slot("leave", "Practitioner/gen1", "busy-unavailable", "00:00+9", "00:00+10");
        Wait("a");
        var plan = PlanNow();
        Assert.Equal("a 24 Mar, x 17 Mar", Dates(plan));
        Assert.StartsWith("The booking for Wed 10 Mar cannot stand, because Dr gen1 is away.", plan.Patients[0].Reason);
    }

    [Theory]
    [InlineData("cancelled", "accepted", "a 10 Mar, b 17 Mar, x 10 Mar")]
    [InlineData("waitlist", "accepted", "a 10 Mar, b 17 Mar, x 10 Mar")]
    [InlineData("cancelled", "declined", "a 10 Mar, b 10 Mar, x 17 Mar")]
    [InlineData("noshow", "accepted", "a 10 Mar, b 10 Mar, x 17 Mar")]
    public void A_patient_comes_first_if_it_was_the_hospital_that_took_the_date_back(string status, string answer, string dates)
    {
        _record.Book("x", "t1", "gen1", "08:15-5", "09:15-5");
        _record.Seat("x", 0, Party("Patient/p-x", status: answer));
        _record.Change("Appointment/x", new { status });
        Wait("a", "b");
        Assert.Equal(dates, Dates(PlanNow()));
    }

    [Fact]
    public void The_gap_of_a_cancellation_goes_to_another_patient()
    {
        _record.Book("x", "t1", "gen1", "08:15+9", "09:15+9");
        _record.Book("y", "t1", "gen1", "09:45+9", "10:45+9");
        _record.Change("Appointment/x", new { status = "cancelled" });
        Wait("a", "b");
        Assert.Equal("a 10 Mar, b 17 Mar, x 17 Mar, y 10 Mar", Dates(PlanNow()));
    }

    [Fact]
    public void Nobody_is_offered_a_date_who_is_booked_beyond_the_plan_has_had_surgery_is_urgent_or_has_died()
    {
        _record.Book("later", "t1", "gen1", "08:15+100", "09:15+100");
        _record.Book("done", "t1", "gen1", "08:15-5", "09:15-5");
        _record.Change("Appointment/done", new { status = "fulfilled" });
        _record.Emergency("urgent", "06:00");
        Wait("a");
        _record.Change("Patient/p-a", new { deceasedBoolean = true });
        var only = Assert.Single(PlanNow().Patients);
        Assert.Equal(("ServiceRequest/a", Verdict.CannotBePlaced), (only.Case, only.Verdict));
        Assert.Contains("has died", only.Reason);
    }

    [Fact]
    public void Two_operations_of_one_patient_are_not_on_one_day()
    {
        Wait("a", "b");
        _record.Change("ServiceRequest/b", new { subject = Ref("Patient/p-a") });
        Assert.Equal("a 10 Mar, b 17 Mar", Dates(PlanNow()));
    }

    [Theory]
    [InlineData(0, "a 10 Mar, b 10 Mar")]
    [InlineData(1, "a 10 Mar, b 17 Mar")]
    [InlineData(8, "a 10 Mar, b 24 Mar")]
    public void A_ward_bed_is_kept_for_the_specialtys_expected_stay(int nights, string dates)
    {
        _planning = _planning with
        {
            WardBeds = 1,
            Specialties = new() { [General] = new() { StayNights = nights } },
        };
        Wait("a", "b");
        Assert.Equal(dates, Dates(PlanNow()));
    }

    [Fact]
    public void A_case_waits_for_an_anaesthetist_once_those_are_scheduled()
    {
        _record.Surgeon("gas", Anaesthetics);
        _record.Slot("leave", "Practitioner/gas", "busy-unavailable", "00:00+9", "12:00+16");
        Wait("a");
        Assert.Equal("a 10 Mar", Dates(PlanNow()));
        _limits = _limits with { ScheduleAnaesthetists = true };
        Assert.Equal("a 24 Mar", Dates(PlanNow()));
    }

    [Fact]
    public void A_grid_of_slots_is_one_session_and_stays_its_specialtys_though_nobody_is_waiting_for_it()
    {
        _hospital.Sessions.Clear();
        _record.Slot("early", "Location/t2", "free", "08:00+15", "10:00+15", new { specialty = Concepts(Orthopaedic) });
        _record.Slot("late", "Location/t2", "free", "10:00+15", "12:00+15", new { specialty = Concepts(Orthopaedic) });
        Wait("a");
        var plan = PlanNow();
        Assert.Equal(TestRecord.At("12:00+15"), Assert.Single(plan.Sessions).End);
        Assert.Equal("a -", Dates(plan));
    }

    [Fact]
    public void A_released_session_is_open_to_all()
    {
        _hospital = _hospital with { SessionReleaseMinutes = 10 * 1440 };
        _record.Order("a", new { performer = Refs("Practitioner/gen2") });
        Assert.Equal("a 10 Mar", Dates(PlanNow()));
    }

    [Fact]
    public void A_hospital_without_sessions_is_planned_in_the_opening_hours_of_its_unreserved_theatres()
    {
        _hospital = _hospital with { Sessions = [], ReservedTheatres = "t1" };
        Wait("a");
        var plan = PlanNow();
        Assert.Equal("a 8 Mar", Dates(plan));
        Assert.Equal(Enumerable.Repeat("t2", 31), plan.Sessions.Select(session => session.Theatre));
    }

    [Fact]
    public void A_patient_is_not_sent_to_another_site()
    {
        _record.Site("north", ["t1"], ["gen1"]);
        _record.Site("south", ["t2"], ["gen2"]);
        _record.Order("a", new { locationReference = Refs("Location/north") });
        _record.Order("b", new { locationReference = Refs("Location/south") });
        _record.Order("c");
        Assert.Equal("a 10 Mar, b -, c -", Dates(PlanNow()));
    }

    private static string Dates(PlanReport plan) =>
        string.Join(
            ", ",
            plan.Patients.Select(each => $"{each.Case.Split('/')[1]} {each.Date?.ToString("d MMM", null) ?? "-"}").Order()
        );

    /// <summary>Lists some patients, a day apart and before any who are booked.</summary>
    private void Wait(params string[] ids)
    {
        foreach (var (place, id) in ids.Index())
        {
            _record.Order(id, new { authoredOn = $"2026-11-0{place + 1}" });
        }
    }

    private PlanReport PlanNow()
    {
        var contract = new FhirContract(new() { BaseUrl = new("https://ehr.example/fhir") }, _hospital, _limits, new());
        var mirror = new Mirror(contract);
        foreach (var entry in _record.Entries.OrderBy(each => !each.Key.StartsWith("Location", StringComparison.Ordinal)))
        {
            mirror.Accept(JsonSerializer.SerializeToElement(entry.Value), isCurrent: true);
        }

        var notes = BookingNotes.Empty();
        var learning = new DurationLearning();
        var view = ViewBuilder.Build(mirror.Facts, contract, notes, learning, Moment.Floor(TestRecord.At("07:00")));
        var ahead = new RecordAhead(mirror.Facts, view, notes, learning, _planning.Weeks);
        return WeekPlanner.Plan(ahead, _planning, CancellationToken.None).Report;
    }
}
