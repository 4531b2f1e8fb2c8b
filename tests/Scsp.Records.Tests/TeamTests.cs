using Scsp.Records.Facts;

namespace Scsp.Records.Tests;

public class TeamTests : RecordTest
{
    [Theory]
    [MemberData(nameof(Policies))]
    public void An_assistant_is_busy_for_the_whole_case(string policy)
    {
        Use(policy);
        Record.Surgeon("gen3");
        Record.Book("a", "t1", "gen1", "08:15", "11:15");
        Record.Seat("a", 3, Party("Practitioner/gen2", "SPRF"));
        Record.Operate("a", "t1", "08:15");
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t2 gen3 09:15");
    }

    [Fact]
    public void An_assistant_who_is_only_on_the_Encounter_is_busy_too_and_the_attending_doctor_is_not()
    {
        Record.Surgeon("gen3");
        Record.Book("a", "t1", "gen1", "08:15", "11:15");
        object Who(string id, string type) => new { individual = Ref($"Practitioner/{id}"), type = Concepts(type) };
        Record.Operate("a", "t1", "08:15", fields: new { participant = new[] { Who("gen2", "SPRF"), Who("gen3", "ATND") } });
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t2 gen3 09:15");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_case_moves_only_to_where_its_whole_team_is_free(string policy)
    {
        Use(policy);
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Book("b", "t1", "gen1", "10:15", "11:15");
        Record.Seat("b", 3, Party("Practitioner/nurse"));
        Record.Appointment("teaching", "11:30", "13:00", "Practitioner/nurse");
        Sync("07:00");
        Record.Operate("a", "t1", "09:00");
        Sync("09:01");
        Assert.True(StartOf("b") >= At("13:15"));
    }

    [Fact]
    public void Someone_whom_people_booked_into_two_theatres_at_once_moves_nobody_and_is_free_for_nothing_else()
    {
        Record.Theatre("t3");
        Record.Surgeon("gen3");
        Record.Book("a", "t1", "gen1", "08:15", "10:00");
        Record.Book("b", "t2", "gen2", "08:15", "12:00");
        Array.ForEach(["a", "b"], id => Record.Seat(id, 3, Party("Practitioner/gen3", "SPRF")));
        AssertNobodyMoves("07:00");
        Record.Emergency("x", "10:30", Only("gen3"));
        Sync("10:30");
        Assert.True(StartOf("x") >= At("12:00"));
    }

    [Fact]
    public void A_case_whose_assistant_is_away_stays_and_is_flagged()
    {
        Record.Surgeon(
            "gen2",
            role: new { notAvailable = new[] { new { during = new { start = "2027-03-01", end = "2027-03-02" } } } }
        );
        Record.Book("a", "t1", "gen1", "08:15", "09:45");
        Record.Seat("a", 3, Party("Practitioner/gen2", "SPRF"));
        AssertNobodyMoves("07:00");
        AssertAsked("Dr gen2 is on its team, and is not available");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_combined_case_needs_a_theatre_fit_for_every_part(string policy)
    {
        Use(policy);
        Record.Theatre("t3", General, Orthopaedic);
        Record.Theatre("t4", General, Orthopaedic);
        Record.Book("a", "t3", "gen1", "10:15", "13:15");
        Record.Order("b", new { performerType = Concept(Orthopaedic), subject = Ref("Patient/p-a") });
        Record.Change("Appointment/a", new { basedOn = Refs("ServiceRequest/a", "ServiceRequest/b") });
        Record.BreakDown("t3");
        Sync("07:00");
        Assert.StartsWith("t4 gen1", Service.Place("a"));
    }

    [Theory]
    [InlineData(0, "Patient/p-a", "the patient has declined")]
    [InlineData(1, "Practitioner/gen1", "its surgeon has declined")]
    public void A_refusal_stays_is_flagged_and_holds_the_time(int index, string actor, string words)
    {
        Record.Book("a", "t1", "gen1", "09:15", "11:45");
        Record.Change("ServiceRequest/a", new { performer = (object?)null });
        Record.Seat("a", index, Party(actor, index == 1 ? "PPRF" : null, "declined"));
        var before = Record["Appointment/a"];
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t2 gen2 09:15");
        AssertAsked(words);
        Assert.Same(before, Record["Appointment/a"]);
    }

    [Fact]
    public void A_surgeon_who_declined_and_was_replaced_is_no_longer_a_concern()
    {
        Record.Book("a", "t1", "gen1", "09:15", "11:45");
        Record.Seat("a", 1, Party("Practitioner/gen1", "PPRF", "declined"));
        Record.Seat("a", 3, Party("Practitioner/gen2", "PPRF"));
        Record.Emergency("x", "09:00");
        Sync("09:00");
        AssertPlaces("x t2 gen1 09:15");
        Assert.Empty(Service.Tasks());
    }

    [Fact]
    public void An_anaesthetist_who_declined_is_not_put_on_the_case_again()
    {
        Service.Limits = new() { ScheduleAnaesthetists = true };
        Record.Surgeon("anaes1", Anaesthetics);
        Record.Surgeon("anaes2", Anaesthetics);
        Record.Book("a", "t1", "gen1", "09:15", "11:45");
        Record.Seat("a", 3, Party("Practitioner/anaes1", "ANEST", "declined"));
        Sync("07:00");
        var added = Record["Appointment/a"]["participant"]!.AsArray().Skip(3);
        Assert.Equal(
            ["Practitioner/anaes1 declined", "Practitioner/anaes2 needs-action"],
            added.Select(party => $"{party!["actor"]!["reference"]} {party["status"]}")
        );
    }

    [Fact]
    public void We_answer_for_no_person_whom_we_put_on_a_booking()
    {
        Record.Book("a", "t1", "gen1", "14:00", "15:00");
        Record.Change("ServiceRequest/a", new { performer = (object?)null });
        Record.Change("Practitioner/gen1", new { active = false });
        Record.Emergency("x", "09:00");
        Sync("09:00");
        string Answers(string id) =>
            string.Join(' ', Service.Bookings(id)[0]["participant"]!.AsArray().Select(party => party!["status"]));
        Assert.Equal(("accepted needs-action accepted", "needs-action accepted needs-action"), (Answers("a"), Answers("x")));
    }
}
