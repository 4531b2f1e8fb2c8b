using System.Collections.Concurrent;
using System.Text;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Servers;

public class ScopeTests : FaultTest
{
    [Fact]
    public async Task Other_departments_records_are_never_read_and_cost_no_request()
    {
        Settings["Scheduling:Mode"] = "Advise";
        await Hospital.EmergencyAsync("x", "07:00");
        var alone = await RequestsOfAFirstSyncAndPollAsync();

        await Hospital.LoadAsync(OtherDepartments.Records(Hospital, visits: 50));
        ConcurrentBag<string> answers = [];
        Ehr.Fault = ehrCall => Ehr.Altering(_ => true, answer => Keep(answers, answer))(ehrCall);
        Assert.Equal(alone, await RequestsOfAFirstSyncAndPollAsync());
        Assert.DoesNotContain(answers, answer => answer.Contains(OtherDepartments.Mark));
    }

    [Fact]
    public async Task A_surgeon_whose_role_names_them_only_by_an_identifier_is_found_and_given_an_emergency()
    {
        var identifier = new { system = "urn:staff", value = "4711" };
        await Hospital.ChangeAsync("Practitioner/gen2", new { identifier = new[] { identifier } });
        var role = (await Hospital.AllAsync("PractitionerRole", "practitioner=Practitioner/gen2")).Single();
        await Hospital.ChangeAsync($"PractitionerRole/{role.Id}", new { practitioner = new { identifier } });
        await Hospital.OperateAsync("a", "08:15");
        await Hospital.EmergencyAsync("x", "08:20");

        await SyncAsync("08:20");

        Assert.Equal("gen2", (await Hospital.BookingAsync("x")).Surgeon);
    }

    [Fact]
    public async Task Nothing_about_other_patients_is_stored_even_if_the_server_ignores_every_parameter()
    {
        await Hospital.LoadAsync(OtherDepartments.Records(Hospital, visits: 10));
        Ehr.Fault = call => Ehr.PassAsync(call.IsSearch ? call with { Path = $"{call.Path.Split('?')[0]}?_count=100" } : call);
        await SyncAsync("07:00");
        await PollAsync("07:01");
        Assert.DoesNotContain(OtherDepartments.Mark, StoredText());
    }

    [Fact]
    public async Task Of_a_surgeons_clinic_only_the_time_is_kept()
    {
        object[] visit = [Party("Patient/outpatient-1"), Party("Practitioner/gen2"), Party("Location/skin-clinic")];
        await Hospital.AppointmentAsync(
            "visit",
            "07:00",
            120,
            new { participant = visit, specialty = new[] { Concept("394582007") } }
        );
        await Hospital.EmergencyAsync("x", "07:00", new { performer = new[] { Ref("Practitioner/gen2") } });
        await SyncAsync("07:00");
        Assert.True((await Hospital.BookingAsync("x")).Start >= Hospital.At("09:00"));
        Assert.All(["outpatient-1", "skin-clinic", "394582007"], detail => Assert.DoesNotContain(detail, StoredText()));
    }

    [Fact]
    public async Task A_clinic_visit_that_was_kept_as_time_alone_counts_for_its_patient_once_they_need_surgery()
    {
        object[] visit = [Party("Patient/patient-x"), Party("Practitioner/orth1"), Party("Location/fracture-clinic")];
        await Hospital.AppointmentAsync("visit", "14:00", 60, new { participant = visit });
        await SyncAsync("07:00");
        await Hospital.EmergencyAsync("x", "14:00", new { priority = "urgent" });
        await PollAsync("14:00");
        Assert.True((await Hospital.BookingAsync("x")).Start >= Hospital.At("15:00"));
        Assert.DoesNotContain("fracture-clinic", StoredText());
    }

    [Fact]
    public async Task What_an_earlier_version_stored_of_other_departments_is_purged_from_the_files_without_being_read()
    {
        await Bound.Database.PrepareAsync(Cancellation);
        var rows = OtherDepartments
            .Records(Hospital, visits: 200)
            .Select(record => new MirrorRow { Key = $"{record["resourceType"]}/{record.Id}", Json = record.ToJsonString() });
        Dictionary<string, string> documents = new() { ["standing"] = $$"""{"source":"{{Ehr.BaseUrl}}"}""" };
        await new StateStore(Bound.Database).SaveAsync(0, new StateChanges([.. rows], [], documents), Cancellation);
        Assert.Contains(OtherDepartments.PatientMark, StoredText());

        await SyncAsync("07:00");
        Assert.All([OtherDepartments.PatientMark, OtherDepartments.Mark], mark => Assert.DoesNotContain(mark, StoredText()));
        Assert.DoesNotContain(Ehr.Calls, call => call.Path.Contains(OtherDepartments.Mark));
    }

    [Fact]
    public async Task A_poll_notices_a_booking_that_was_handed_to_another_department()
    {
        await Hospital.AppointmentAsync(
            "loan",
            "07:00",
            600,
            new { participant = new[] { Party("Patient/p"), Party("Location/t3") } }
        );
        await SyncAsync("07:00");
        await Hospital.ChangeAsync(
            "Appointment/loan",
            new { participant = new[] { Party("Patient/q"), Party("Location/clinic") } }
        );
        await Hospital.BreakDownAsync("t1");
        await PollAsync("07:01");
        await AssertPlacesAsync(MovedToT3);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(200)]
    public async Task Leave_that_began_long_ago_still_counts(int days)
    {
        await Hospital.AppointmentAsync(
            "leave",
            $"08:00-{days}",
            (days + 2) * 1440,
            new { participant = new[] { Party("Practitioner/gen2") } }
        );
        await Hospital.EmergencyAsync("x", "08:30");
        await SyncAsync("08:30");
        Assert.Equal("gen1", (await Hospital.BookingAsync("x")).Surgeon);
    }

    [Theory]
    [InlineData("versioned")]
    [InlineData("absolute")]
    [InlineData("absolute and versioned")]
    [InlineData("identifier")]
    [InlineData("contained")]
    public async Task A_booking_holds_its_theatre_however_it_names_it(string spelling)
    {
        var number = new { system = "https://ehr.example/rooms", value = "3" };
        await Hospital.ChangeAsync("Location/t3", new { identifier = new[] { number } });
        await Hospital.LoadAsync(OtherDepartments.Records(Hospital, visits: 1));
        object actor = spelling switch
        {
            "versioned" => Ref("Location/t3/_history/1"),
            "absolute" => Ref($"{Ehr.BaseUrl}/Location/t3"),
            "absolute and versioned" => Ref($"{Ehr.BaseUrl}/Location/t3/_history/1"),
            "identifier" => new { type = "Location", identifier = number },
            _ => Ref("#room"),
        };
        var contained =
            spelling == "contained"
                ? new[]
                {
                    new
                    {
                        resourceType = "Location",
                        id = "room",
                        identifier = new[] { number },
                    },
                }
                : null;
        object[] participant = [Party("Patient/p"), new { actor, status = "accepted" }];
        await Hospital.AppointmentAsync("hidden", "08:00", 480, new { participant, contained });
        await Hospital.EmergencyAsync("x", "08:20", new { performer = new[] { Ref("Practitioner/gen2") } });
        await SyncAsync("08:20");
        Assert.Equal("t1", (await Hospital.BookingAsync("x")).Theatre);
        Assert.DoesNotContain(OtherDepartments.Mark, StoredText());
    }

    [Fact]
    public async Task A_poll_sees_a_surgeon_leave_the_hospital()
    {
        await SyncAsync("07:00");
        await Hospital.ChangeAsync("Practitioner/gen2", new { active = false });
        await Hospital.EmergencyAsync("x", "08:30");
        await PollAsync("08:30");
        Assert.Equal("gen1", (await Hospital.BookingAsync("x")).Surgeon);
    }

    [Fact]
    public async Task What_bookings_refer_to_is_read_in_batches()
    {
        await Task.WhenAll("abcde".Select(id => Hospital.PutAsync("Patient", $"patient-{id}", new { active = true })));
        await Task.WhenAll("abcde".Select(id => Hospital.ChangeAsync($"ServiceRequest/{id}", new { status = "revoked" })));
        Settings["Scheduling:Mode"] = "Advise";
        Assert.Equal(5, (await SyncAsync("07:00")).Outcome.Changes.Count);
        Assert.All(Ehr.Calls, call => Assert.True(call.IsSearch, call.Path));
    }

    private static EhrAnswer Keep(ConcurrentBag<string> answers, EhrAnswer answer)
    {
        answers.Add(answer.Body);
        return answer;
    }

    private string StoredText() =>
        string.Concat(Directory.GetFiles(Folder).Select(file => File.ReadAllText(file, Encoding.Latin1)));

    private async Task<int> RequestsOfAFirstSyncAndPollAsync()
    {
        LoseDatabase();
        Ehr.Calls.Clear();
        await SyncAsync("07:00");
        await PollAsync("07:01");
        return Ehr.Calls.Count;
    }
}
