using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Steadiness;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Steadiness;

public class StandingAdviceTests
{
    private readonly Engine _engine = new(new EngineSettings().AsLive());
    private EngineMemory _memory = EngineMemory.None;

    [Fact]
    public void An_emergency_keeps_its_advised_theatre_and_surgeon_while_nobody_books_it()
    {
        var places = Enumerable
            .Range(0, 60)
            .Select(minute => Advise(WithAChoice().Snapshot with { Now = At("08:30") + minute }).Plan.Of(new("x"))!)
            .ToList();
        Assert.Single(places.Select(place => (place.Theatre, place.Surgeon)).Distinct());
        Assert.InRange(places.Select(place => place.Start).Distinct().Count(), 1, 13);
    }

    [Fact]
    public void Advice_that_is_followed_is_done()
    {
        var snapshot = WithOneList("09:30").Operate("a").Emergency("x", "09:30", 60, "S1").Snapshot;
        var advice = Advise(snapshot);
        Assert.True(advice.Changes.Count > 1);
        Assert.Empty(Advise(snapshot with { Now = At("09:31"), Published = advice.Plan }).Changes);
        Assert.Null(_memory.Standing);
    }

    [Fact]
    public void Advice_is_withdrawn_when_its_cause_has_gone()
    {
        Assert.NotEmpty(Advise(WithOneList("09:30").Operate("a").Emergency("x", "09:30", 60, "S1").Snapshot).Changes);
        Assert.Empty(Advise(WithOneList("09:31").Operate("a").Snapshot).Changes);
    }

    [Fact]
    public void Advice_that_cannot_stand_changes()
    {
        var advised = Advise(WithAChoice().Snapshot).Plan.Of(new("x"))!.Theatre;
        Assert.NotEqual(advised, Advise(WithAChoice().BreakDown(advised.Value).Snapshot).Plan.Of(new("x"))!.Theatre);
    }

    private static Ward WithAChoice() =>
        WithOneList("08:30").Theatre("T3").Theatre("T4").Surgeon("S3").Operate("a").Emergency("x", "08:30", 240, "S2", "S3");

    private Decision Advise(Snapshot snapshot)
    {
        var decision = _engine.Decide(snapshot, _memory);
        Assert.Empty(_engine.Check(snapshot, decision.Plan));
        _memory = StandingAdvice.Remember(decision, _memory);
        return decision;
    }
}
