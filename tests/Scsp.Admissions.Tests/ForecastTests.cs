using Scsp.Admissions.Model;

namespace Scsp.Admissions.Tests;

public class ForecastTests
{
    private static readonly BookableSession[] Weekly =
    [
        .. Enumerable.Range(0, 6).Select(week => Session($"w{week}", 2 + (7 * week))),
    ];

    [Fact]
    public void Sessions_that_nobody_is_waiting_for_will_probably_go_unused() =>
        Assert.Equal("w1 w2 w3 w4 w5", Unused(Problem(Weekly, Patient("a", 100), Patient("b", 100)).Plan()));

    [Fact]
    public void A_session_is_not_given_up_if_new_patients_are_expected_to_need_it()
    {
        // One whole list is added each fortnight, so every other session from the third will find a patient.
        var plan = Problem(Weekly, Patient("a") with { ListedDay = -20 }, Patient("b") with { ListedDay = -6 }).Plan();
        Assert.Equal("w3 w5", Unused(plan));
    }

    [Fact]
    public void A_specialty_that_lists_more_than_its_sessions_hold_is_named()
    {
        var recent = Enumerable.Range(0, 12).Select(id => Patient($"{id}") with { ListedDay = -2 * id });
        Assert.Equal(new GrowingList(Eyes, 12, 4, LeftWaiting: 6), Assert.Single(Problem(Weekly, [.. recent]).Plan().Growing));
    }

    [Fact]
    public void A_long_list_that_is_shrinking_is_not() =>
        Assert.Empty(
            Problem(Weekly, [.. Enumerable.Range(0, 12).Select(id => Patient($"{id}") with { ListedDay = -20 * id })])
                .Plan()
                .Growing
        );

    private static string Unused(AdmissionPlan plan) =>
        string.Join(' ', plan.Sessions.Where(outlook => outlook.IsLikelyUnused).Select(outlook => outlook.Session.Id));
}
