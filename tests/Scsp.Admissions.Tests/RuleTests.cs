using Scsp.Admissions.Checking;
using Scsp.Admissions.Model;
using Scsp.Core;
using Scsp.Core.Model;

namespace Scsp.Admissions.Tests;

/// <summary>Each rule keeps the planner out, is named in the reason, and is caught by the checker when it is broken.</summary>
public class RuleTests
{
    private static readonly BookableSession Wednesday = Session("wed", 2);
    private static readonly ListedPatient A = Patient("a", 120);
    private static readonly ListedPatient Staying = A with { Demands = [new(Beds, 1, Days: 3)] };

    [Theory]
    [InlineData("owner", "SessionOwned", "No session in these weeks belongs to its surgeon")]
    [InlineData("site", "AtTheSite", "at another site")]
    [InlineData("theatre", "TheatreEquipped", "equipped")]
    [InlineData("combined", "TheatreEquipped", "equipped")]
    [InlineData("length", "ListsFit", "It needs 250 minutes")]
    [InlineData("spread", "ListsFit", "It needs 280 minutes")]
    [InlineData("notice", "NoticeGiven", "notice")]
    [InlineData("own notice", "NoticeGiven", "notice")]
    [InlineData("ready", "PatientReady", "not ready until Thu 4 Mar")]
    [InlineData("last day", "PatientReady", "after the last day")]
    [InlineData("holiday", "PatientAvailable", "The patient is not available")]
    [InlineData("leave", "PeopleHaveTime", "No surgeon who may operate has time")]
    [InlineData("clinic", "TeamPresent", "No surgeon who may operate has time")]
    [InlineData("team", "TeamPresent", "Its team is not all available")]
    [InlineData("lacking", "NothingLacking", "No ward bed is available")]
    [InlineData("full ward", "LimitsHold", "No ward bed is available")]
    [InlineData("hold", "NotOnHold", "because its order is in doubt")]
    [InlineData("nobody", "SurgeonQualified", "no surgeon may do the operation")]
    public void A_patient_whom_a_rule_keeps_out_is_told_which(string situation, string rule, string reason)
    {
        var problem = Barred(situation);
        var outcome = problem.Plan().Of("a");
        Assert.Equal(Verdict.CannotBePlaced, outcome.Verdict);
        Assert.Contains(reason, outcome.Reason);
        AssertBreaks(rule, problem, "wed");
    }

    [Theory]
    [InlineData("list", "ListsFit", "in 1 the session is too full")]
    [InlineData("risk", "ListsFit", "in 1 the session is too full")]
    [InlineData("surgeon", "PeopleHaveTime", "in 1 Ash has no time left")]
    [InlineData("assistant", "PeopleHaveTime", "in 1 Birch has no time left")]
    [InlineData("beds", "LimitsHold", "in 1 no ward bed is left")]
    public void Of_two_patients_who_do_not_both_fit_one_is_told_what_ran_out(string situation, string rule, string reason)
    {
        var one = situation switch
        {
            "list" => Problem([Wednesday], A with { Turnover = 1 }),
            "risk" => Problem([Wednesday], A with { Duration = 110, Spread = 0.35 }),
            "surgeon" => Problem([Wednesday], A) with { Surgeons = [Working(Ash, 239)] },
            "assistant" => Problem([Wednesday], A with { Team = [Birch] }) with
            {
                Surgeons = [Working(Ash), Working(Birch, 200)],
            },
            _ => Problem([Wednesday], Staying) with { Limits = [Ward(1)] },
        };
        var problem = one with { Patients = [one.Patients[0], one.Patients[0] with { Id = new("b"), ListedDay = -10 }] };
        var plan = problem.Plan();
        Assert.Equal("a wed, b -", plan.Places());
        Assert.Equal($"Number 2 of 2 in turn, after 10 days on the list. 1 session could suit: {reason}.", plan.Of("b").Reason);
        AssertBreaks(rule, problem, "wed", "wed");
    }

    [Theory]
    [InlineData(false, false, 1)]
    [InlineData(true, false, 2)]
    [InlineData(true, true, 1)]
    public void Only_a_surgeon_who_alternates_has_two_lists_at_once_and_at_one_site(bool alternates, bool apart, int offers)
    {
        BookableSession[] sessions =
        [
            Wednesday with
            {
                Site = new("x"),
            },
            Session("too", 2) with
            {
                Site = new(apart ? "y" : "x"),
            },
        ];
        var problem = Problem(sessions, Patient("a"), Patient("b")) with
        {
            Surgeons = [Working(Ash) with { Alternates = alternates }],
        };
        Assert.Equal(offers, problem.Plan().Patients.Count(each => each.Verdict == Verdict.Offered));
        Assert.Equal(offers == 1, Broken(problem, "wed", "too").Contains("OneListAtATime"));
    }

    [Fact]
    public void A_specialtys_session_goes_to_whichever_surgeon_is_there()
    {
        var session = Wednesday with
        {
            Surgeons = [],
            Specialties = [Eyes],
            Absent = new HashSet<SurgeonId> { Ash },
        };
        var plan = Problem([session], A with { Surgeons = [Ash, Birch] }).Plan();
        Assert.Equal(new SessionPlace(2, "wed", Birch), plan.Of("a").Placement);
    }

    [Fact]
    public void The_checker_finds_a_broken_promise_a_missing_patient_and_a_session_that_is_not_there()
    {
        var promised = Problem([Wednesday, Session("thu", 3)], A with { Promise = new(2, "wed", Ash) });
        AssertBreaks("PromisesHold", promised, "thu");
        AssertBreaks("EveryoneOnce", promised);
        var stray = new PatientOutcome(A, Verdict.Offered, new SessionPlace(3, "wed", Ash), "");
        Assert.Equal("InASession", Assert.Single(AdmissionChecker.Check(Problem([Wednesday], A), [stray])).Rule);
    }

    [Theory]
    [InlineData("twice", "The case a is given twice")]
    [InlineData("day", "Session late is outside the days")]
    [InlineData("limit", "only limits that exist")]
    [InlineData("length", "needs a positive duration")]
    [InlineData("promise", "promised a day outside the plan or its session")]
    [InlineData("chance", "at most 0.5")]
    public void A_problem_that_contradicts_itself_is_refused(string fault, string message)
    {
        var problem = fault switch
        {
            "twice" => Problem([], A, A),
            "day" => Problem([Session("late", Days)]),
            "limit" => Problem([], Staying),
            "length" => Problem([], Patient("a", 0)),
            "promise" => Problem([Wednesday], A with { Promise = new(3, "wed", Ash) }),
            _ => Problem([]) with { OverrunChance = 0.9 },
        };
        Assert.Contains(message, Assert.Throws<ScspException>(problem.Plan).Message);
    }

    private static DailyLimit Ward(int beds) => new(Beds, "ward bed", Daily(beds));

    private static AdmissionProblem Barred(string situation) =>
        situation switch
        {
            "owner" => Problem([Wednesday with { Surgeons = [Birch], Specialties = [Bones] }], A),
            "site" => Problem([Wednesday with { Site = new("north") }], A with { Site = new("south") }),
            "theatre" => Problem([Wednesday with { Equipped = new HashSet<Specialty> { Bones } }], A),
            "combined" => Problem(
                [Wednesday with { Equipped = new HashSet<Specialty> { Eyes } }],
                A with
                {
                    OtherSpecialties = [Bones],
                }
            ),
            "length" => Problem([Wednesday], A with { Duration = 220, Turnover = 30 }),
            "spread" => Problem([Wednesday], A with { Duration = 220, Spread = 0.36 }),
            "notice" => Problem([Wednesday], A) with { NoticeDays = 3 },
            "own notice" => Problem([Wednesday], A with { NoticeDays = 3 }),
            "ready" => Problem([Wednesday], A with { ReadyDay = 3 }),
            "last day" => Problem([Wednesday], A with { LastDay = 1 }),
            "holiday" => Problem([Wednesday], A with { UnavailableDays = [2] }),
            "leave" => Problem([Wednesday], A) with { Surgeons = [Working(Ash, 0)] },
            "clinic" => Problem([Wednesday with { Absent = new HashSet<SurgeonId> { Ash } }], A),
            "team" => Problem([Wednesday with { Absent = new HashSet<SurgeonId> { Birch } }], A with { Team = [Birch] }),
            "lacking" => Problem([Wednesday with { Lacks = [Beds] }], Staying) with { Limits = [Ward(5)] },
            "full ward" => Problem([Wednesday], Staying) with { Limits = [Ward(1) with { Taken = [0, 0, 0, 0, 1] }] },
            "hold" => Problem([Wednesday], A with { Hold = "its order is in doubt" }),
            _ => Problem([Wednesday], A with { Surgeons = [] }),
        };

    private static void AssertBreaks(string rule, AdmissionProblem problem, params string[] sessions) =>
        Assert.Equal([rule], Broken(problem, sessions));

    /// <summary>The rules that are broken if Ash takes the patients, in order, into these sessions.</summary>
    private static List<string> Broken(AdmissionProblem problem, params string[] sessions)
    {
        var places = sessions.Select(id => new SessionPlace(problem.Sessions.Single(each => each.Id == id).Day, id, Ash));
        var outcomes = problem.Patients.Zip(places, (patient, place) => new PatientOutcome(patient, Verdict.Offered, place, ""));
        return [.. AdmissionChecker.Check(problem, [.. outcomes]).Select(fault => fault.Rule).Distinct()];
    }
}
