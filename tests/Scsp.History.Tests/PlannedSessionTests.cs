using Scsp.History.Calibration;

namespace Scsp.History.Tests;

public class PlannedSessionTests : LogTest
{
    private const string Booked = """
        Date,Theatre,Scheduled start,Booked minutes,Start,End,Status
        2027-03-01,T1,08:30,60,08:40,09:50,Done
        2027-03-01,T1,09:45,45,,,Cancelled
        2027-03-01,T1,17:00,60,17:00,18:10,Done
        """;

    [Fact]
    public void Sessions_are_the_logs_own_if_it_states_them() =>
        Assert.Equal(
            ["20:00 to 02:00"],
            Sessions("Date,Theatre,Session start,Session end,Start,End\n2027-03-01,T1,20:00,02:00,20:10,23:00")
        );

    [Fact]
    public void Otherwise_they_span_the_bookings_with_those_cancelled_on_the_day() =>
        Assert.Equal(["08:30 to 10:30", "17:00 to 18:00"], Sessions(Booked));

    [Fact]
    public void Hours_that_are_given_overrule_the_log() => Assert.Equal(["08:00 to 17:00"], Sessions(Booked, 8 * 60, 17 * 60));

    private IEnumerable<string> Sessions(string log, int? opens = null, int? closes = null) =>
        PlannedSessions.Of(Read(log), opens, closes).Sessions.Select(session => $"{session.Start:HH:mm} to {session.End:HH:mm}");
}
