using Scsp.Records.Describing;
using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class UnderstandingTests : RecordTest
{
    [Fact]
    public void It_lists_sites_theatres_surgeons_and_sessions_and_says_what_was_left_out()
    {
        Record.Site("north", ["t1"], ["gen1"]);
        Record.Site("south", ["t2"], ["gen2"]);
        var hours = new { daysOfWeek = (string[])["mon", "tue"], openingTime = "08:00:00", closingTime = "16:00:00" };
        Record.Change("Location/t1", new { hoursOfOperation = new[] { hours } });
        Record.Surgeon("nurse", role: new { code = Concepts(Nurse) });
        Record.Appointment("session", "08:00", "12:00", "Practitioner/gen1", "Location/t1");
        var understood = Service.Understand("07:00");
        Assert.Equal(["north hospital", "south hospital"], understood.Sites.Select(site => site.Name));
        Assert.Equal(["Mon,Tue 08:00-16:00", "any hour"], understood.Theatres.Select(theatre => theatre.Hours));
        Assert.Equal(["gen1", "gen2"], understood.Surgeons.Select(surgeon => surgeon.Id));
        Assert.Contains("is not a doctor's", Assert.Single(understood.RolesLeftOut).Reason);
        Assert.Equal(
            new UnderstoodSession("t1", At("08:00"), At("12:00"), "Dr gen1", "Appointment/session"),
            Assert.Single(understood.Sessions)
        );
    }

    [Fact]
    public void It_counts_how_bookings_found_their_orders_and_how_progress_is_charted()
    {
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Operate("a", "t1", "08:15");
        Record.BookBare("b", "t2", "gen2", "08:15", "09:45");
        Record.Book("c", "t1", "gen1", "10:15", "11:45");
        Record.Change("ServiceRequest/c", new { identifier = new[] { Number("3") } });
        Record.Change("Appointment/c", new { basedOn = new[] { new { identifier = Number("3") } } });
        var understood = Service.Understand("09:00");
        Assert.Equal(new OrderMatching(1, 1, 1, 0, 0), understood.Matching);
        Assert.Equal(new ProgressCharting(1, 0, 0, 1), understood.Progress);
    }

    [Theory]
    [InlineData(0, "Hospital:BookedTime=WithTurnover")]
    [InlineData(15, "Hospital:BookedTime=WheelsIn")]
    [InlineData(23, "Hospital:SetupMinutes=8")]
    [InlineData(30, "")]
    public void The_usual_gap_suggests_how_turnover_is_booked(int gap, string expected)
    {
        foreach (var index in Enumerable.Range(0, 5))
        {
            var start = At("08:15").AddMinutes(index * (60 + gap));
            Record.Book($"c{index}", "t1", "gen1", $"{start:HH:mm}", $"{start.AddHours(1):HH:mm}");
        }

        var understood = Service.Understand("07:00");
        Assert.Equal(gap, understood.UsualGap!.Minutes);
        Assert.Equal(expected, string.Join(' ', understood.Suggestions.Select(each => $"{each.Setting}={each.Value}")));
    }

    [Fact]
    public void A_surgeon_whose_code_we_do_not_know_and_one_who_alternates_suggest_settings()
    {
        Record.Surgeon("gen2", role: new { code = Concepts("CHIR") });
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t2", "gen1", "09:45", "10:45");
        Record.Book("c", "t1", "gen2", "13:00", "14:00");
        var understood = Service.Understand("07:00");
        Assert.Equal(["Hospital:AlternatingSurgeons", "Fhir:Codes:Doctor"], understood.Suggestions.Select(each => each.Setting));
        Assert.Equal("Appointment/c", Assert.Single(understood.Waived).Resource);
    }

    [Fact]
    public void A_setting_that_names_what_is_not_there_is_a_fault()
    {
        Service.Hospital = Service.Hospital with { Theatres = "t1,t9", Sites = "west" };
        Assert.Equal(
            ["Hospital:Theatres names 't9'", "Hospital:Sites names 'west'"],
            SettingFaults.In(Service.Look("07:00")).Select(fault => fault.Split(',')[0])
        );
    }
}
