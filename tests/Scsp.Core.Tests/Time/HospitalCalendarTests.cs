using Scsp.Core.Time;

namespace Scsp.Core.Tests.Time;

public class HospitalCalendarTests
{
    private static readonly HospitalCalendar London = new("Europe/London", new(8, 0), new(18, 0));

    [Theory]
    [InlineData(3, 27, 23)]
    [InlineData(10, 30, 25)]
    [InlineData(6, 1, 24)]
    public void The_day_whose_night_changes_the_clocks_is_shorter_or_longer(int month, int day, int hours) =>
        Assert.Equal(hours * 60, London.Day(new(2027, month, day)).Span.Minutes);

    [Fact]
    public void The_small_hours_belong_to_the_day_before() =>
        Assert.Equal(new DateOnly(2027, 5, 31), London.DayOf(London.At(new(2027, 6, 1), new(6, 59))).Date);

    [Fact]
    public void Open_minutes_add_up_across_midnight() =>
        Assert.Equal(90, London.OpenMinutes(new(London.At(new(2027, 6, 1), new(17, 0)), London.At(new(2027, 6, 2), new(8, 30)))));

    [Fact]
    public void A_time_on_another_date_is_told_with_its_day() =>
        Assert.Equal(
            "Wed 2 Jun 00:30",
            London.Describe(London.At(new(2027, 6, 2), new(0, 30)), London.At(new(2027, 6, 1), new(23, 0)))
        );
}
