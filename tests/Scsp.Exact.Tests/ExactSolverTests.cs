using Scsp.Core;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;
using Scsp.Simulation.Days;
using Scsp.Simulation.Generation;
using static Scsp.Exact.Tests.TinyDay;

namespace Scsp.Exact.Tests;

public class ExactSolverTests
{
    public static MatrixTheoryData<int, bool> Seeds => new(Enumerable.Range(1, 12), [false, true]);

    public static TheoryData<int> MoreSeeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Both_models_agree_with_brute_force_on_every_objective(int seed, bool withLimits) =>
        AssertBothModelsAgreeWithBruteForce(withLimits ? DrawWithLimits(seed) : Draw(seed));

    [Theory]
    [MemberData(nameof(MoreSeeds))]
    public void Both_models_agree_with_brute_force_given_teams_sites_hours_and_sessions(int seed) =>
        AssertBothModelsAgreeWithBruteForce(DrawAsInLife(seed));

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void A_list_that_people_booked_tight_is_drawn_up_afresh_with_the_usual_turnover(ExactModel model)
    {
        var first = Case("x", CaseKind.NonElective, 60) with { Cleanup = 30 };
        var second = first with { Id = new("y"), Patient = new("y"), ReturnTo = new(new("y"), new("T1"), new("S1"), Open.End) };
        var day = With(Window.Always, first, second) with { BookedGaps = [new(first.Id, second.Id, 0)] };
        Assert.Equal(45, ExactSolver.Solve(day, new() { Model = model, Objective = Objective.Wait }).Value);
    }

    [Theory]
    [InlineData("anaesthetist")]
    [InlineData("device")]
    [InlineData("staffed theatre")]
    [InlineData("recovery bed")]
    [InlineData("intensive-care bed")]
    public void Each_limit_changes_the_answer_on_some_day_that_brute_force_checks(string need)
    {
        static double Wait(Snapshot day) => ExactSolver.Solve(day, new() { Objective = Objective.Wait }).Value;
        Case Freed(Case @case) => @case with { Needs = [.. @case.Needs.Where(each => each.Name != need)] };
        Assert.Contains(Enumerable.Range(1, 12).Select(DrawWithLimits), day =>
            Wait(day with { Cases = [.. day.Cases.Select(Freed)] }) < Wait(day)
        );
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void Cases_more_than_a_day_apart_do_not_overflow_a_big_M(ExactModel model)
    {
        var tomorrow = Case("late", CaseKind.NonElective, 60) with { Allowed = Window.Always with { Start = Open.Start + 3000 } };
        var result = ExactSolver.Solve(
            With(Window.Always, Case("x", CaseKind.NonElective, 60), tomorrow),
            new() { Model = model, Objective = Objective.Wait }
        );
        Assert.Equal((1500, true), (result.Value, result.IsOptimal));
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void A_case_that_cannot_score_is_not_left_late_for_nothing(ExactModel model)
    {
        var evening = Case("x", CaseKind.NonElective, 60) with { Listed = Open.End + 30 };
        var day = With(Window.Always, evening, evening with { Id = new("y"), Patient = new("y") });
        Assert.Equal(
            [Open.End + 30, Open.End + 90],
            ExactSolver.Solve(day, new() { Model = model }).Plan.Bookings.Select(booking => booking.Start)
        );
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void A_case_that_fits_nowhere_is_left_out(ExactModel model)
    {
        var result = ExactSolver.Solve(
            With(Window.Always, Case("a", CaseKind.Elective, 60) with { Surgeons = [] }),
            new() { Model = model }
        );
        Assert.Equal((0, 0, true), (result.Plan.Bookings.Count, result.Value, result.IsOptimal));
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void A_day_with_no_plan_says_so(ExactModel model)
    {
        var day = With(new(Open.Start, Open.Start + 30), Case("a", CaseKind.Elective, 60), Case("b", CaseKind.Elective, 60));
        Assert.StartsWith(
            "No plan can treat every case",
            Assert.Throws<ScspException>(() => ExactSolver.Solve(day, new() { Model = model })).Message
        );
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void Two_needs_of_one_case_take_two_devices(ExactModel model)
    {
        var either = new Need("camera", [new("D1"), new("D2")]);
        var day = With(Window.Always, Case("x", CaseKind.NonElective, 60) with { Needs = [either, either] });
        Resource[] devices =
        [
            Resource.Equipment(new("D1"), "D1", 0, []),
            Resource.Equipment(new("D2"), "D2", 0, [new(day.Now, Open.Start + 45)]),
        ];
        day = day with { Hospital = new(day.Hospital.Calendar, day.Hospital.Theatres, day.Hospital.Surgeons, devices) };
        var result = ExactSolver.Solve(day, new() { Model = model, Objective = Objective.Wait });
        Assert.Equal((45, true, 2), (result.Value, result.IsOptimal, result.Plan.Bookings[0].Resources.Count));
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void A_list_is_put_in_the_order_preferred_when_that_costs_nothing(ExactModel model)
    {
        Case Placed(string id, ListPlace place, int minutes) => Case(id, CaseKind.Elective, minutes) with { Place = place };
        var day = With(
            Window.Always,
            Placed("a", ListPlace.Last, 30),
            Placed("b", ListPlace.Any, 60),
            Placed("c", ListPlace.Early, 90)
        );
        var result = ExactSolver.Solve(day, new() { Model = model });
        Assert.Equal(("cba", 180), (string.Concat(result.Plan.Bookings.Select(booking => booking.Case)), result.Value));
    }

    [Fact]
    public void A_day_too_large_for_the_MIP_is_refused()
    {
        var day = With(Window.Always, [.. Enumerable.Range(0, 301).Select(number => Case($"{number}", CaseKind.Elective, 10))]);
        Assert.Contains(
            "limit is 300",
            Assert.Throws<ScspException>(() => ExactSolver.Solve(day, new() { Model = ExactModel.Mip })).Message
        );
    }

    [Theory]
    [InlineData(ExactModel.Mip)]
    [InlineData(ExactModel.CpSat)]
    internal void Out_of_time_there_is_still_a_sound_plan_and_a_true_bound(ExactModel model)
    {
        var day = new DayByDay(
            ScenarioGenerator.Generate(new() { Days = 1, Scale = 0.3 }, seed: 1),
            Knowledge.Perfect,
            addOns: true
        ).Problem(0);
        var options = new ExactOptions { AddOnCandidates = 3 };
        var hurried = ExactSolver.Solve(day, options with { Model = model, TimeLimit = TimeSpan.FromMilliseconds(1) });
        var best = ExactSolver.Solve(day, options);
        Assert.Empty(RuleChecker.Check(day, hurried.Plan));
        Assert.True(best.IsOptimal);
        Assert.InRange(best.Value, hurried.Value, hurried.Bound);
    }

    private static void AssertBothModelsAgreeWithBruteForce(Snapshot day)
    {
        foreach (var (objective, best) in BruteForce.Best(day))
        {
            Assert.All(Enum.GetValues<ExactModel>(), model =>
            {
                var result = ExactSolver.Solve(day, new() { Objective = objective, Model = model });
                Assert.Empty(RuleChecker.Check(day, result.Plan));
                Assert.Equal(
                    (objective, best, best, best),
                    (objective, result.Value, result.Bound, Measured(day, result.Plan, objective))
                );
            });
        }
    }

    private static double Measured(Snapshot day, Plan plan, Objective objective) =>
        (objective, Measures.Of(day, plan)) switch
        {
            (Objective.Utilisation, var measures) => measures.UtilisationMinutes,
            (Objective.Overtime, var measures) => measures.OvertimeMinutes,
            (Objective.Wait, var measures) => measures.MeanWaitMinutes,
            (_, var measures) => measures.PatientsTreated,
        };
}
