using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class CaseWithoutOrderTests : RecordTest
{
    [Theory]
    [MemberData(nameof(Policies))]
    public void A_booking_with_no_order_moves_like_any_other_and_keeps_its_surgeon(string policy)
    {
        Use(policy);
        Record.BookBare("a", "t1", "visitor", "10:15", "11:45");
        Record.BreakDown("t1");
        Sync("07:00");
        Assert.StartsWith("t2 visitor", Service.Place("a"));
    }

    [Fact]
    public void Its_specialty_is_its_surgeons()
    {
        Record.Theatre("t3", Orthopaedic);
        Record.Theatre("t4", Orthopaedic);
        Record.Surgeon("orth1", Orthopaedic);
        Record.BookBare("a", "t3", "orth1", "10:15", "11:45");
        Record.BreakDown("t3");
        Sync("07:00");
        AssertPlaces("a t4 orth1 10:15");
    }

    [Fact]
    public void A_list_that_names_no_surgeon_moves_in_one_piece_and_is_given_none()
    {
        Record.Theatre("t3");
        Record.Appointment("a", "08:15", "09:15", "Patient/p-a", "Location/t1");
        Record.Appointment("b", "09:45", "10:45", "Patient/p-b", "Location/t1");
        Record.BreakDown("t1");
        Sync("07:00");
        AssertNobodyMoves("07:01");
        Assert.All("ab", id => Assert.Matches(@"^t[23] \? ", Service.Place($"{id}")));
        Assert.True(StartOf("b") >= StartOf("a").AddMinutes(90));
    }

    [Fact]
    public void A_surgeon_known_only_from_bookings_gets_no_other_case()
    {
        Record.Put("Practitioner/visitor", new { active = true });
        Record.BookBare("a", "t1", "visitor", "14:00", "15:00");
        Record.Change("Practitioner/gen1", new { active = false });
        Record.Change("Practitioner/gen2", new { active = false });
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x nowhere");
        AssertAsked("no active surgeon");
    }

    [Fact]
    public void Its_Task_points_at_the_Appointment_and_the_patient()
    {
        Record.BookBare("a", "t1", "gen1", "08:15", "09:45");
        Sync("08:45");
        var task = Assert.Single(Record.All("Task"));
        Assert.Equal(
            ("Appointment/a", "Patient/p-a"),
            ((string?)task["focus"]!["reference"], (string?)task["for"]!["reference"])
        );
    }

    [Theory]
    [InlineData("09:30", "10:30", "nowhere")]
    [InlineData("08:00-1", "09:00-1", "t1 gen1 09:15")]
    public void A_patients_booking_since_an_urgent_order_was_made_may_be_it_so_a_person_is_asked(
        string start,
        string end,
        string expected
    )
    {
        Record.Emergency("x", "09:00", Only("gen1"));
        Record.Appointment("by-hand", start, end, "Patient/p-x", "Practitioner/gen1", "Location/t1");
        Record.Change("Appointment/by-hand", new { status = expected == "nowhere" ? "booked" : "fulfilled" });
        Sync("09:00");
        AssertPlaces($"x {expected}");
        Assert.Equal(expected == "nowhere", Service.Tasks().Exists(task => task.Contains("Appointment/by-hand in a theatre")));
    }

    [Fact]
    public void A_patients_unlinked_Encounter_in_a_theatre_may_be_the_urgent_order_too()
    {
        Record.Emergency("x", "09:00");
        Record.Operate("x", "t1", "09:10", fields: new { appointment = (object?)null });
        Sync("09:15");
        AssertPlaces("x nowhere");
        AssertAsked("Encounter/x in a theatre");
    }

    [Fact]
    public void An_unlinked_Encounter_is_the_progress_of_its_patients_booking()
    {
        Use("UC");
        Record.BookBare("a", "t1", "gen1", "08:15", "09:45");
        Record.BookBare("b", "t1", "gen1", "10:15", "11:45");
        Record.Operate("a", "t1", "08:45", fields: new { appointment = (object?)null });
        Sync("09:00");
        AssertPlaces("a t1 gen1 08:15, b t1 gen1 10:45");
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void A_waiting_patient_who_is_already_booked_without_a_link_is_not_called_in()
    {
        Record.Order("w", new { extension = Notice(60) });
        Assert.Single(Service.Look("07:00").Snapshot.Waiting.Cases);
        Record.BookBare("w", "t1", "gen1", "09:00+14", "10:00+14");
        Assert.Empty(Service.Look("07:00").Snapshot.Waiting.Cases);
    }

    [Fact]
    public void Theatres_may_be_named_by_id_and_then_no_other_is_ours()
    {
        Service.Hospital = Service.Hospital with { Theatres = "room, Location/spare" };
        Record.Put("Location/room", new { status = "suspended" });
        Record.Put("Location/spare", new { status = "active" });
        Record.BookBare("a", "room", "gen1", "10:15", "11:45");
        Sync("07:00");
        AssertPlaces("a spare gen1 10:15");
    }
}
