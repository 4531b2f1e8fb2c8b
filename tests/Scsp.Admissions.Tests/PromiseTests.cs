using Scsp.Admissions.Model;

namespace Scsp.Admissions.Tests;

public class PromiseTests
{
    private static readonly ListedPatient Overdue = Patient("late") with { ListedDay = -400, DueDay = -35 };

    [Fact]
    public void A_date_stands_though_another_patient_needs_it_more()
    {
        var plan = Problem([Session("wed", 2)], Patient("a") with { Promise = new(2, "wed", Ash) }, Overdue).Plan();
        Assert.Equal("a wed, late -", plan.Places());
        Assert.Equal(Verdict.Promised, plan.Of("a").Verdict);
        Assert.Equal(35 + Days, plan.Of("late").DaysOverdue);
    }

    [Fact]
    public void A_list_that_people_overbooked_stands_shows_its_risk_and_takes_nobody_else()
    {
        var promised = Patient("a", 150) with { Spread = 0.2, Promise = new(2, "wed", Ash) };
        var plan = Problem([Session("wed", 2)], promised, promised with { Id = new("b") }, Patient("c", 5)).Plan();
        Assert.Equal("a wed, b wed, c -", plan.Places());
        Assert.Equal(1.25, plan.Sessions[0].Fill);
        Assert.InRange(plan.Sessions[0].OverrunChance, 0.9, 0.96);
    }

    [Fact]
    public void A_booking_outside_any_session_stands_and_takes_its_surgeons_time()
    {
        var plan = Problem([Session("wed", 2)], Patient("a", 400) with { Promise = new(2, null, Ash) }, Patient("b")).Plan();
        Assert.Equal(new SessionPlace(2, null, Ash), plan.Of("a").Placement);
        Assert.Contains("Ash has no time left", plan.Of("b").Reason);
    }

    [Fact]
    public void A_patient_whose_session_is_lost_keeps_the_date_in_another_even_within_the_notice()
    {
        BookableSession[] sessions = [Session("tue", 1), Session("wed", 2), Session("later", 9)];
        var problem = Problem(sessions, Patient("a") with { Promise = new(2, "lost", Ash) }) with { NoticeDays = 7 };
        var outcome = problem.Plan().Of("a");
        Assert.Equal("wed", outcome.Placement!.Session);
        Assert.Equal("The booking for Wed 3 Mar cannot stand, because its session is lost. The date is kept.", outcome.Reason);
    }

    [Fact]
    public void A_postponed_patient_comes_before_the_most_overdue()
    {
        var plan = Problem([Session("first", 2), Session("second", 9)], Patient("a", 30) with { PostponedDay = -3 }, Overdue)
            .Plan();
        Assert.Equal("a first, late second", plan.Places());
        Assert.Equal("Postponed from Fri 26 Feb, so placed ahead of the waiting list.", plan.Of("a").Reason);
    }

    [Fact]
    public void Postponed_patients_are_ordered_so_that_each_has_a_date_within_28_days()
    {
        var recent = Overdue with { PostponedDay = -1 };
        var plan = Problem([Session("first", 2), Session("second", 9)], Patient("a") with { PostponedDay = -25 }, recent).Plan();
        Assert.Equal("a first, late second", plan.Places());
        Assert.DoesNotContain(plan.Patients, outcome => outcome.MissesRebooking);
    }

    [Theory]
    [InlineData(25, false)]
    [InlineData(26, true)]
    public void A_new_date_that_is_more_than_28_days_on_is_pointed_out(int day, bool misses) =>
        Assert.Equal(
            misses,
            Problem([Session("only", day)], Patient("a") with { PostponedDay = -3 }).Plan().Of("a").MissesRebooking
        );

    [Fact]
    public void When_one_of_two_must_lose_a_date_it_is_not_the_one_who_has_before()
    {
        var lost = new Promise(2, "lost", Ash);
        var again = Patient("a") with { Promise = lost, PostponedDay = -3 };
        var plan = Problem([Session("wed", 2), Session("later", 9)], again, Overdue with { Promise = lost }).Plan();
        Assert.Equal("a wed, late later", plan.Places());
    }

    [Fact]
    public void The_gap_of_a_cancellation_goes_to_the_best_patient_who_fits_and_can_be_told_in_time()
    {
        ListedPatient[] patients =
        [
            Patient("booked", 120) with
            {
                Promise = new(8, "next", Ash),
            },
            Overdue with
            {
                Id = new("far"),
                Duration = 120,
                NoticeDays = 14,
            },
            Overdue,
            Patient("new", 120) with
            {
                ListedDay = -5,
            },
            Patient("turn", 120),
        ];
        var plan = (Problem([Session("next", 8)], patients) with { NoticeDays = 7 }).Plan();
        Assert.Equal("booked next, far -, late -, new -, turn next", plan.Places());
    }
}
