using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests;

/// <summary>Holds what was done in a trace against the scenario itself, with no help from the engine or the simulator.</summary>
internal static class Audit
{
    public static void Check(Scenario scenario, Trace trace)
    {
        var cases = scenario.AllCases().ToDictionary(@case => @case.Id);
        var told = trace
            .Updates.SelectMany(update => update.Bookings, (update, booking) => (update.At, Booking: booking))
            .ToLookup(message => message.Booking.Case);
        int Begins(TraceSurgery done) => done.Start - cases[done.Case].Setup;

        Assert.Distinct(trace.Surgeries.Select(done => done.Case));
        Assert.All(trace.Surgeries, done =>
        {
            var (@case, first, last) = (cases[done.Case], told[done.Case].First(), told[done.Case].Last());
            Assert.Equal(
                new TraceBooking(done.Case, done.Room, done.Surgeon, done.Start),
                last.Booking with
                {
                    Resources = null,
                }
            );
            Assert.Equal(last.Booking.Resources, done.Resources);
            Assert.InRange(first.At, @case.At ?? 0, last.At);
            Assert.InRange(Begins(done), last.At, scenario.Future.Cancellations.GetValueOrDefault(done.Case, int.MaxValue) - 1);
            Assert.Equal(done.Start + scenario.Future.Durations[done.Case], done.End);
            CheckPlace(scenario, @case, done, Begins(done));
            CheckDay(scenario, @case, done, first.At, first.Booking.Start);
        });

        var lists = trace.Surgeries.GroupBy(done => done.Room).Concat(trace.Surgeries.GroupBy(done => done.Surgeon));
        Assert.DoesNotContain(
            lists.Select(list => list.OrderBy(Begins).ToList()).SelectMany(list => list.Zip(list.Skip(1))),
            pair => (pair.First.Left ?? pair.First.End) + cases[pair.First.Case].Cleanup > Begins(pair.Second)
        );
        Assert.Empty(
            cases
                .Values.Where(@case => @case.Kind != ScenarioCaseKind.Waiting || told.Contains(@case.Id))
                .Select(@case => @case.Id)
                .Except(trace.Surgeries.Select(done => done.Case))
                .Except(scenario.Future.Cancellations.Keys)
        );
    }

    private static void CheckPlace(Scenario scenario, ScenarioCase @case, TraceSurgery done, int begins)
    {
        Assert.Contains(done.Surgeon, @case.Surgeons);
        Assert.Contains(@case.Specialty, scenario.Rooms.Single(room => room.Id == done.Room).Specialties);
        Assert.Contains(scenario.Surgeons.Single(surgeon => surgeon.Id == done.Surgeon).Available, shift =>
            shift.From <= begins && begins < shift.To
        );
        Assert.DoesNotContain(scenario.Future.Breakdowns, broken =>
            broken.Room == done.Room && broken.From <= begins && begins < broken.To
        );
    }

    private static void CheckDay(Scenario scenario, ScenarioCase @case, TraceSurgery done, int calledAt, int offered)
    {
        var day = @case.Booking?.Day ?? offered / 1440;
        var opening = (day * 1440) + scenario.Opens;
        if (@case.Kind != ScenarioCaseKind.NonElective)
        {
            Assert.InRange(done.Start, opening, opening + 1439 + @case.Setup);
        }

        if (@case.Notice is { } notice)
        {
            Assert.Contains(day, scenario.ElectiveDays);
            Assert.InRange(offered, opening, (day * 1440) + scenario.Closes - @case.Expected);
            Assert.True(done.Start >= calledAt + notice, $"{done.Case} had too little notice");
        }
    }
}
