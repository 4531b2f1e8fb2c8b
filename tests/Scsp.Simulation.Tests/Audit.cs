using Scsp.Simulation.Playing;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests;

/// <summary>Holds what was done in a trace against the scenario itself, with no help from the engine or the simulator.</summary>
internal static class Audit
{
    public static void Check(Scenario scenario, Trace trace)
    {
        var cases = scenario.AllCases().ToDictionary(@case => @case.Id);
        var byPeople =
            from @case in cases.Values
            where @case.Booking?.Start is not null
            select (0, new TraceBooking(@case.Id, @case.Booking!.Room, @case.Booking.Surgeon, @case.Booking.Start!.Value));
        var byPolicy = trace.Updates.SelectMany(update => update.Bookings, (update, booking) => (update.At, Booking: booking));
        var told = byPeople
            .Concat<(int At, TraceBooking Booking)>(byPolicy)
            .ToLookup(message => message.Booking.Case);
        int Begins(TraceSurgery done) => done.Start - cases[done.Case].Setup;
        IEnumerable<string> People(TraceSurgery done) => (cases[done.Case].Team ?? []).Append(done.Surgeon);
        var alternating = scenario.Surgeons.Where(surgeon => surgeon.Alternates == true).Select(surgeon => surgeon.Id).ToList();

        // Such a case may be called off, or told a new time, while it is being set up.
        bool FollowsClosely(TraceSurgery done) =>
            cases[done.Case].Booking?.Start is not null || People(done).Any(alternating.Contains);

        Assert.Distinct(trace.Surgeries.Select(done => done.Case));
        Assert.All(trace.Surgeries, done =>
        {
            var (@case, first, last) = (cases[done.Case], told[done.Case].First(), told[done.Case].Last());
            Assert.Equal((last.Booking.Room, last.Booking.Surgeon), (done.Room, done.Surgeon));
            Assert.InRange(done.Start - last.Booking.Start, 0, Core.Decisions.EngineSettings.MostSlipMinutes);
            Assert.Equal(last.Booking.Resources, done.Resources);
            Assert.InRange(first.At, @case.At ?? 0, last.At);
            Assert.InRange(last.At, 0, FollowsClosely(done) ? done.Start : Begins(done));
            Assert.True(Begins(done) < scenario.Future.Cancellations.GetValueOrDefault(done.Case, int.MaxValue));
            Assert.Equal(done.Start + scenario.Future.Durations[done.Case], done.End);
            CheckPlace(scenario, @case, done, Begins(done));
            CheckSessions(scenario, @case, last.Booking, last.At);
            CheckDay(scenario, @case, done, first.At, first.Booking);
        });

        var ofPeople = trace.Surgeries.SelectMany(People, (done, id) => (done, id)).GroupBy(each => each.id, each => each.done);
        foreach (var list in trace.Surgeries.GroupBy(done => done.Room).Concat(ofPeople))
        {
            var inOrder = list.OrderBy(done => done.Start).ToList();
            Assert.All(inOrder.Zip(inOrder.Skip(1)), pair =>
            {
                var (ahead, behind) = pair;
                var needed = alternating.Contains(list.Key) ? 0 : Turnover(cases[ahead.Case], cases[behind.Case]);
                Assert.InRange(behind.Start - (ahead.Left ?? ahead.End), needed, int.MaxValue);
            });
        }

        Assert.Empty(
            cases
                .Values.Where(@case => @case.Kind != ScenarioCaseKind.Waiting || told.Contains(@case.Id))
                .Select(@case => @case.Id)
                .Except(trace.Surgeries.Select(done => done.Case))
                .Except(scenario.Future.Cancellations.Keys)
        );
    }

    private static int Turnover(ScenarioCase ahead, ScenarioCase behind)
    {
        var booked = behind.Booking?.Start - ahead.Booking?.Start - ahead.Expected;
        return Math.Min(ahead.Cleanup + behind.Setup, booked >= 0 ? booked.Value : int.MaxValue);
    }

    private static bool IsChosen(ScenarioCase @case, string room) =>
        @case.Booking?.Start is not null && @case.Booking.Room == room;

    private static void CheckSessions(Scenario scenario, ScenarioCase @case, TraceBooking booking, int at)
    {
        if (@case.Kind == ScenarioCaseKind.NonElective || IsChosen(@case, booking.Room))
        {
            return;
        }

        string[] claims = [booking.Surgeon, @case.Specialty, .. @case.Team ?? [], .. @case.OtherSpecialties ?? []];
        var (from, to) = (booking.Start - @case.Setup, booking.Start + @case.Expected + @case.Cleanup);
        var sessions = scenario.Rooms.Single(room => room.Id == booking.Room).Sessions ?? [];
        Assert.All(sessions.Where(session => session.From < to && from < session.To && !(session.Release <= at)), session =>
            Assert.NotEmpty(claims.Intersect([.. session.Surgeons ?? [], .. session.Specialties ?? []]))
        );
    }

    private static void CheckPlace(Scenario scenario, ScenarioCase @case, TraceSurgery done, int begins)
    {
        Assert.Contains(done.Surgeon, @case.Surgeons);
        var room = scenario.Rooms.Single(room => room.Id == done.Room);
        var surgeon = scenario.Surgeons.Single(surgeon => surgeon.Id == done.Surgeon);
        var site = IsChosen(@case, room.Id) ? @case.Site : room.Site ?? @case.Site;
        string[] parts = IsChosen(@case, room.Id) ? [] : [@case.Specialty, .. @case.OtherSpecialties ?? []];
        Assert.Empty(parts.Except(room.Specialties));
        Assert.Equal(@case.Site ?? site, site);
        Assert.True(site is null || surgeon.Sites is not [_, ..] || surgeon.Sites.Contains(site));

        var opening = done.Start == @case.Booking?.Start ? done.Start : begins;
        Assert.Contains(surgeon.Available, shift => shift.From <= opening && begins < shift.To);
        Assert.Contains(room.Available ?? [new(0, int.MaxValue)], shift => shift.From <= opening && begins < shift.To);
        Assert.DoesNotContain(scenario.Future.Breakdowns, broken =>
            broken.Room == done.Room && broken.From <= begins && begins < broken.To
        );
    }

    private static void CheckDay(Scenario scenario, ScenarioCase @case, TraceSurgery done, int calledAt, TraceBooking offer)
    {
        var day = @case.Booking?.Day ?? offer.Start / 1440;
        var opening = (day * 1440) + scenario.Opens;
        if (@case.Kind != ScenarioCaseKind.NonElective)
        {
            Assert.InRange(done.Start, opening, opening + 1439 + @case.Setup);
        }

        if (@case.Notice is { } notice)
        {
            Assert.Contains(day, scenario.ElectiveDays);
            var own = scenario.Rooms.Single(room => room.Id == offer.Room).Hours;
            Assert.Contains(own ?? [new(opening, (day * 1440) + scenario.Closes)], hours =>
                hours.From <= offer.Start && offer.Start + @case.Expected <= hours.To
            );
            Assert.True(done.Start >= calledAt + notice, $"{done.Case} had too little notice");
        }
    }
}
