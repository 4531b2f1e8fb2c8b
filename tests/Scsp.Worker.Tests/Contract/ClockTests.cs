using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Contract;

public class ClockTests : HospitalTest
{
    protected override async Task ArrangeAsync() =>
        await Task.WhenAll(Hospital.TheatreAsync("t1"), Hospital.SurgeonAsync("gen1"));

    [Theory]
    [InlineData("2027-03-14", "2027-03-14T08:15:00-04:00")]
    [InlineData("2027-11-07", "2027-11-07T08:15:00-05:00")]
    public async Task Opening_hours_follow_the_clocks_on_a_daylight_saving_day(string date, string expected)
    {
        (Hospital.Zone, Hospital.Date) = ("America/New_York", DateOnly.ParseExact(date, "O"));
        await Hospital.SurgeonAsync("gen1", role: new { availableTime = (object?)null });
        await Hospital.EmergencyAsync("x", "00:30");
        await SyncAsync("00:30");
        Assert.Equal(expected, (string?)(await Hospital.BookingAsync("x"))["start"]);
    }

    [Fact]
    public async Task Surgery_across_the_change_of_clocks_lasts_its_real_length()
    {
        (Hospital.Zone, Hospital.Date) = ("America/New_York", new(2027, 3, 14));
        await Hospital.EmergencyAsync("x", "01:15");
        await SyncAsync("01:15");
        var booking = await Hospital.BookingAsync("x");
        Assert.Equal(
            ("2027-03-14T01:30:00-05:00", "2027-03-14T03:30:00-04:00"),
            ((string?)booking["start"], (string?)booking["end"])
        );
    }

    [Fact]
    public async Task Surgery_across_midnight_still_holds_its_theatre_on_the_next_day()
    {
        await Hospital.BookAsync("a", "t1", "gen1", "23:00", minutes: 180);
        await SyncAsync("22:00");
        var list = Assert.Single(await Hospital.AllAsync("Schedule"));
        Assert.Equal("2027-03-02T02:00:00+10:00", (string?)list["planningHorizon"]!["end"]);

        await Hospital.OperateAsync("a", "23:00");
        await Hospital.EmergencyAsync("x", "00:30+1");
        LoseDatabase();
        await SyncAsync("00:30+1");
        await AssertPlacesAsync("x t1 gen1 02:30+1");
        Assert.Equal(["deadline-at-risk: The case must start by 01:30, and is planned for 02:30."], await Hospital.TasksAsync());
    }
}
