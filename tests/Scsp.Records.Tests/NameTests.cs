using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class NameTests : RecordTest
{
    public static TheoryData<string> Ways => ["identifier", "identifier alone", "role", "contained", "display"];

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_surgeon_is_one_person_however_a_booking_names_them(string way)
    {
        Record.Change("Practitioner/gen1", new { identifier = new[] { Number("7") } });
        Record.Book("a", "t1", "gen1", "08:15", "12:00");
        Record.Change("ServiceRequest/a", new { performer = (object?)null });
        Record.Change(
            "Appointment/a",
            new
            {
                contained = new[]
                {
                    new
                    {
                        resourceType = "Practitioner",
                        id = "s",
                        identifier = new[] { Number("7") },
                    },
                },
            }
        );
        object actor = way switch
        {
            "identifier" => new { type = "Practitioner", identifier = Number("7") },
            "identifier alone" => new { identifier = Number("7") },
            "role" => Ref("PractitionerRole/role-gen1"),
            "contained" => Ref("#s"),
            _ => new { display = "dr GEN1" },
        };
        Record.Seat("a", 1, Party(actor));
        Record.Emergency("x", "08:20");
        Sync("08:20");
        AssertPlaces("x t2 gen2 08:35");
        Assert.Equal(3, Record["Appointment/a"]["participant"]!.AsArray().Count);
    }

    [Fact]
    public void A_surgeon_who_cannot_be_found_is_still_somebody_and_gets_no_rival()
    {
        var stranger = Party(new { identifier = Number("404") }, "PPRF");
        Record.Book("a", "t1", "gen1", "10:15", "11:45");
        Record.Seat("a", 1, stranger);
        Record.BreakDown("t1");
        Sync("07:00");
        AssertPlaces("a t2 ? 10:15");
        Assert.Equal(stranger.ToJsonString(), Record["Appointment/a"]["participant"]![1]!.ToJsonString());
    }

    [Fact]
    public void A_theatre_named_by_identifier_holds_its_time()
    {
        Record.Change("Location/t1", new { identifier = new[] { Number("1") } });
        Record.Book("a", "t1", "gen1", "09:15", "12:00");
        Record.Seat("a", 2, Party(new { identifier = Number("1") }));
        Record.Emergency("x", "09:00", Only("gen2"));
        Sync("09:00");
        AssertPlaces("a ? gen1 09:15, x t2 gen2 09:15");
    }

    [Fact]
    public void A_place_that_cannot_be_found_gets_no_rival_and_a_person_is_asked()
    {
        Record.Book("a", "t1", "gen1", "10:15", "11:45");
        Record.Seat("a", 2, Party(new { type = "Location", display = "Day unit 2" }));
        Sync("07:00");
        AssertPlaces("a ? gen1 10:15");
        AssertAsked("not one of our theatres");
    }

    [Fact]
    public void A_booking_may_name_its_order_by_identifier()
    {
        Record.Emergency("x", "09:00", new { identifier = new[] { Number("55") } });
        Record.BookBare("x", "t1", "gen1", "09:30", "10:30");
        Record.Change("Appointment/x", new { basedOn = new[] { new { identifier = Number("55") } } });
        AssertNobodyMoves("09:05");
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void An_order_that_names_its_patient_by_identifier_is_booked_for_that_identifier()
    {
        Record.Emergency("x", "09:00", new { subject = new { identifier = Number("MRN1") } });
        Sync("09:00");
        Assert.Equal("MRN1", (string?)Assert.Single(Service.Bookings("x"))["participant"]![0]!["actor"]!["identifier"]!["value"]);
    }

    [Theory]
    [InlineData("p-x", "temporary")]
    [InlineData("temporary", "p-x")]
    public void Patients_joined_by_a_link_are_one_person(string from, string to)
    {
        Record.Emergency("x", "09:00");
        Record.Put($"Patient/{from}", new { link = new[] { new { other = Ref($"Patient/{to}"), type = "seealso" } } });
        Record.Appointment("by-hand", "09:30", "10:30", "Patient/temporary", "Practitioner/gen1", "Location/t1");
        Sync("09:05");
        AssertPlaces("x nowhere");
        AssertAsked("Appointment/by-hand");
    }

    [Theory]
    [InlineData(Nurse, null, "gen1")]
    [InlineData("LOCAL", "Surgical nurse assistant to a surgeon", "gen1")]
    [InlineData("304292004", null, "aaa")]
    [InlineData("LOCAL", "Consultant surgeon", "aaa")]
    public void Only_a_doctors_role_makes_a_surgeon(string code, string? text, string expected)
    {
        Use("UC");
        Record.Surgeon("aaa", role: new { code = new[] { Merge(Concept(code), new { text }) } });
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces($"x t1 {expected} 09:15");
    }

    [Theory]
    [InlineData("kind", false)]
    [InlineData("instance", true)]
    public void A_class_or_group_of_theatres_is_not_a_theatre(string mode, bool isParent)
    {
        Record.Put("Location/all", new { mode, type = Concepts("225738002") });
        Record.Change("Location/t1", new { partOf = isParent ? Ref("Location/all") : null });
        Assert.Equal(["t1", "t2"], Service.Look("09:00").Snapshot.Hospital.Theatres.Select(theatre => theatre.Id.Value));
    }
}
