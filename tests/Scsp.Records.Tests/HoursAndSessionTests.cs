using Scsp.Core.Model;
using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class HoursAndSessionTests : RecordTest
{
    private static readonly object[] Days = [new { openingTime = "08:00:00", closingTime = "16:00:00" }];

    [Theory]
    [InlineData("Location/t1", "hoursOfOperation")]
    [InlineData("HealthcareService/in-t1", "availableTime")]
    [InlineData("HealthcareService/in-t1", "notAvailable")]
    public void A_theatre_begins_no_case_while_it_is_shut(string path, string element)
    {
        Use("UC");
        object value = element switch
        {
            "hoursOfOperation" => Days,
            "availableTime" => new[] { new { availableStartTime = "08:00:00", availableEndTime = "16:00:00" } },
            _ => new[] { new { during = TestRecord.Span("20:00", "06:00+1") } },
        };
        Record.Change(path, new Dictionary<string, object> { [element] = value });
        Record.Emergency("x", "23:00");
        Sync("23:00");
        AssertPlaces("x t2 gen1 23:15");
    }

    [Fact]
    public void Overtime_is_counted_against_a_theatres_own_hours()
    {
        Record.Change("Location/t1", new { hoursOfOperation = Days });
        Record.Book("a", "t1", "gen1", "15:00", "16:45");
        Record.Book("b", "t2", "gen2", "15:00", "16:45");
        var snapshot = Service.Look("07:00").Snapshot;
        Assert.Equal(60, Measures.Of(snapshot, snapshot.Published).OvertimeMinutes);
    }

    [Theory]
    [InlineData("Appointment")]
    [InlineData("Slot")]
    [InlineData("Slot of a specialty")]
    [InlineData("setting")]
    public void Anothers_elective_stays_out_of_a_session(string source)
    {
        Record.Theatre("t3");
        GiveSession(source);
        Record.Book("a", "t1", "gen1", "13:15", "14:45");
        Record.BreakDown("t1");
        Sync("07:00");
        AssertPlaces("a t3 gen1 13:15");
    }

    [Theory]
    [InlineData(null, "t1")]
    [InlineData(24 * 60, "t2")]
    public void A_session_that_has_been_released_is_open_to_all(int? release, string expected)
    {
        Service.Hospital = Service.Hospital with { SessionReleaseMinutes = release };
        Record.Appointment("session", "07:00", "23:59+1", "Practitioner/gen2", "Location/t2");
        Record.Book("a", "t1", "gen1", "13:15", "14:45");
        Record.BreakDown("t1");
        Sync("07:00");
        AssertPlaces($"a {expected} gen1 13:15");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Its_owners_cases_and_the_guests_whom_people_booked_belong_in_it(string policy)
    {
        Use(policy);
        GiveSession("Appointment");
        Record.Book("a", "t2", "gen2", "13:15", "14:15");
        Record.Book("b", "t2", "gen1", "15:00", "16:00");
        AssertNobodyMoves("07:00");
    }

    [Theory]
    [InlineData(false, "t1")]
    [InlineData(true, "t2")]
    public void An_emergency_breaks_into_a_session_only_if_it_must(bool isOnlyTheatre, string expected)
    {
        GiveSession("Appointment");
        Record.Change("Location/t1", new { status = isOnlyTheatre ? "suspended" : "active" });
        Record.Emergency("x", "13:00", Only("gen1"));
        Sync("13:00");
        AssertPlaces($"x {expected} gen1 13:15");
    }

    private void GiveSession(string source)
    {
        switch (source)
        {
            case "Appointment":
                Record.Appointment("session", "13:00", "17:00", "Practitioner/gen2", "Location/t2");
                break;
            case "Slot":
                Record.Slot("session", "Location/t2 Practitioner/gen2", "free", "13:00", "17:00");
                break;
            case "Slot of a specialty":
                Record.Slot("session", "Location/t2", "free", "13:00", "17:00", new { specialty = Concepts(Orthopaedic) });
                break;
            default:
                Service.Hospital.Sessions["monday"] = new()
                {
                    Theatre = "t2",
                    Days = "mon",
                    From = new(13, 0),
                    Surgeons = "gen2",
                };
                break;
        }
    }
}
