using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests;

/// <summary>Holds what was really done, overruns and all, against a scenario with every limit on.</summary>
internal sealed class LimitsAudit(Scenario scenario, Trace trace)
{
    private readonly ScenarioLimits _limits = scenario.Limits!;
    private readonly Dictionary<string, ScenarioCase> _cases = scenario.AllCases().ToDictionary(@case => @case.Id);

    public void Check() => Assert.All(trace.Surgeries, done =>
        {
            var (@case, begins) = (_cases[done.Case], Held(done).From);
            var named = done.Resources ?? [];
            var anaesthetists = _limits.Anaesthetists!.Where(each => named.Contains(each.Id)).ToList();
            Assert.False(done.Start < @case.Ready, $"{done.Case} began before its patient was ready");
            Assert.Equal(@case.Anaesthetist == false ? 0 : 1, anaesthetists.Count);
            Assert.All(anaesthetists, each => Assert.Contains(each.Available, shift => Covers(shift, begins)));
            Assert.Equal(
                (@case.Equipment ?? []).Order(),
                _limits.Equipment!.Where(each => named.Contains(each.Id)).Select(each => each.Type).Order()
            );
            Assert.All(named, id =>
                Assert.Single(trace.Surgeries, other => other.Resources?.Contains(id) == true && Covers(Held(other, id), begins))
            );

            // An overrun may outlast the staff, but nothing may begin without them.
            var staffed = (
                _limits.StaffedTheatres!.LastOrDefault(level => level.From <= begins % 1440) ?? _limits.StaffedTheatres![^1]
            ).Theatres;
            Assert.InRange(trace.Surgeries.Count(other => Covers(Held(other), begins)), 1, staffed);
            if (WardOf(done) is { } ward)
            {
                var fromTheatre = trace
                    .Surgeries.Where(other => other != done && ReferenceEquals(WardOf(other), ward))
                    .Select(Stay);
                int Occupied(int minute) => fromTheatre.Concat(ward.Occupied).Count(stay => Covers(stay, minute));
                Assert.InRange(Occupied(Stay(done).From), 0, ward.Beds - 1);
                Assert.All(Enumerable.Range(done.End, Stay(done).From - done.End), minute =>
                    Assert.True(Occupied(minute) >= ward.Beds)
                );
            }
        });

    private static bool Covers(ScenarioShift time, int minute) => time.From <= minute && minute < time.To;

    private ScenarioShift Held(TraceSurgery done, string? device = null) =>
        new(
            done.Start - _cases[done.Case].Setup,
            (done.Left ?? done.End)
                + _cases[done.Case].Cleanup
                + _limits.Equipment!.Where(each => each.Id == device).Sum(each => each.Turnaround)
        );

    private ScenarioShift Stay(TraceSurgery done) =>
        new(done.Left ?? done.End, (done.Left ?? done.End) + (_cases[done.Case].Stay ?? WardOf(done)!.Minutes));

    private ScenarioWard? WardOf(TraceSurgery done) =>
        _cases[done.Case].Ward switch
        {
            ScenarioWardName.None => null,
            ScenarioWardName.IntensiveCare => _limits.IntensiveCare,
            _ => _limits.Recovery,
        };
}
