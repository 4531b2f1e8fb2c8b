using System.Text;
using Scsp.Core;
using Scsp.Records.Facts;
using Scsp.Web.Access;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Tests.Configuration;

public sealed class SettingsTests : IDisposable
{
    private readonly string _file = Path.GetTempFileName();

    [Theory]
    [InlineData("Fhir:BaseUrl=", "Fhir:BaseUrl is missing. Set it to the EHR's FHIR R4 base address")]
    [InlineData("Fhir:BaseUrl=ehr.example", "Fhir:BaseUrl is 'ehr.example', and must be an address such as")]
    [InlineData("Fhir:BaseUrl=http://ehr.example/fhir", "Use https, or set Fhir:AllowInsecureHttp to true.")]
    [InlineData("Fhir:PageSize=0", "Fhir:PageSize is 0, and must be from 1 to 5000.")]
    [InlineData("Fhir:PageSise=9", "Fhir:PageSise is not a setting. Fhir has: BaseUrl,")]
    [InlineData("Fhir:Auth:ClientSecret=hush", "Fhir:Auth:ClientId goes with")]
    [InlineData("Fhir:Auth:ClientId=a Fhir:Auth:ClientSecret=hush Fhir:Auth:Token=hush", "Give only one of")]
    [InlineData("Fhir:Auth:ClientId=a Fhir:Auth:PrivateKeyFile=none.pem", "Fhir:Auth:PrivateKeyFile 'none.pem' does not exist.")]
    [InlineData("Hospital:TimeZone=AEST", "Hospital:TimeZone 'AEST' is not an IANA time zone. Use a name such as")]
    [InlineData("Hospital:Closes=07:00", "Hospital:Closes (07:00) must be after Hospital:Opens (08:00).")]
    [InlineData("Hospital:Opens=early", "Hospital:Opens is 'early', and must be a time such as 08:00.")]
    [InlineData("Hospital:Specialties:1:SetupMinutes=-1", "Hospital:Specialties:1:SetupMinutes is -1")]
    [InlineData("Hospital:StaffedTheatres=night", "Hospital:StaffedTheatres has 'night'. Give times and")]
    [InlineData("Hospital:StaffedTheatres=8:00=2,08:00=3", "Hospital:StaffedTheatres gives one time twice.")]
    [InlineData("Hospital:RecoveryBeds=0", "Hospital:RecoveryBeds is 0, and must be from 1")]
    [InlineData("Scheduling:Mode=1", "Scheduling:Mode is '1', and must be one of Advise,")]
    [InlineData("Scheduling:Policy=best", "Scheduling:Policy 'best' is not a policy. Use one of")]
    [InlineData(
        "Scheduling:Policy=UC Scheduling:Reactions:D2:R0=1",
        "Scheduling:Reactions:D2:R0 is not a reaction to D2. Use R1, R2."
    )]
    [InlineData("Scheduling:Brake=0.5", "Scheduling:Brake is a group of settings. Set Scheduling:Brake:Share")]
    [InlineData("ConnectionStrings:Scsp=postgres://a:hush@db", "ConnectionStrings:Scsp is not a PostgreSQL connection string.")]
    [InlineData("Hook:Secret=hush", "Hook:Secret is wrong. Use 16 characters or more")]
    [InlineData("Access:ClientId=scsp", "Access:Authority goes with")]
    [InlineData("Access:ClientId=scsp Access:Authority=http://login.example", "Access:Authority is plain HTTP")]
    [InlineData("Urls=http://0.0.0.0:80", "without sign-in Scsp listens on loopback only")]
    [InlineData("Kestrel:Endpoints:Web:Url=http://*:80", "without sign-in Scsp listens on loopback only")]
    public void A_wrong_setting_is_refused_with_its_name_and_the_remedy_and_no_secret(string given, string expected)
    {
        var message = Assert.Throws<ScspException>(() => Start(Pairs(given))).Message;
        Assert.Contains(expected, message);
        Assert.DoesNotContain("hush", message);
    }

    [Fact]
    public void Plain_HTTP_and_other_addresses_can_be_allowed()
    {
        var settings = Start(
            Pairs(
                "Fhir:BaseUrl=http://ehr.example/fhir/ Fhir:AllowInsecureHttp=true Urls=http://*:80 Access:Authority=https://login.example Access:Audience=scsp"
            )
        );
        Assert.Equal("http://ehr.example/fhir", settings.Contract.Base);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_file_may_have_a_byte_order_mark_comments_trailing_commas_and_any_case(string encoding)
    {
        File.WriteAllText(
            _file,
            "{\r\n// Ours\r\n\"hospital\": { \"timezone\": \" Europe/Oslo \", \"opens\": \"7:30\", },\r\n}",
            Encoding.GetEncoding(encoding)
        );
        var calendar = Start(SettingSources.ReadFile(new(_file))).Contract.Calendar;
        Assert.Equal(("Europe/Oslo", new TimeOnly(7, 30)), (calendar.TimeZone, calendar.Opens));
    }

    [Fact]
    public void A_file_that_is_not_JSON_is_refused_with_its_line_and_is_not_quoted()
    {
        File.WriteAllText(_file, "{\n\"Hook\": { \"Secret\": hush } }");
        var message = Assert.Throws<ScspException>(() => SettingSources.ReadFile(new(_file))).Message;
        Assert.Contains("is not valid JSON at line 2", message);
        Assert.DoesNotContain("hush", message);
    }

    [Fact]
    public void The_manual_names_every_setting()
    {
        var manual = File.ReadAllText(Path.Combine(Machine.Root, "docs", "settings.md"));
        var settings = Start([]);
        (string, object)[] sections =
        [
            ("Fhir", settings.Contract.Fhir),
            ("Hospital", settings.Contract.Hospital),
            ("Hospital", settings.Contract.Limits),
            ("Scheduling", settings.Contract.Bookings),
            ("Scheduling", settings.Service),
            ("Scheduling", settings.Engine.Settings),
            ("Storage", settings.Storage),
            ("Hook", settings.Hook),
            ("Access", settings.Access),
        ];
        var names =
            from section in sections
            from member in section.Item2.GetType().GetProperties()
            where member.CanWrite
            select $"`{section.Item1}:{member.Name}";
        Assert.All(names, name => Assert.Contains(name, manual));
    }

    public void Dispose() => File.Delete(_file);

    private static IEnumerable<KeyValuePair<string, string?>> Pairs(string text) =>
        text.Split(' ').Select(pair => pair.Split('=', 2)).Select(pair => KeyValuePair.Create(pair[0], (string?)pair[1]));

    /// <summary>All that is checked at start-up. Nothing is contacted.</summary>
    private static ScspSettings Start(IEnumerable<KeyValuePair<string, string?>> given)
    {
        var all = Pairs("Fhir:BaseUrl=https://ehr.example/fhir Hospital:TimeZone=UTC").Concat(given);
        var settings = new ScspSettings(SettingSources.Merge(all.GroupBy(setting => setting.Key).Select(same => same.Last())));
        RequestGuard.CheckListening(settings.Configuration, settings.Access);
        new CycleHost(settings, TimeProvider.System).Dispose();
        return settings;
    }
}
