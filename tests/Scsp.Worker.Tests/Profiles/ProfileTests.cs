using Scsp.Worker.Tests.Faults;

namespace Scsp.Worker.Tests.Profiles;

public class ProfileTests : FaultTest
{
    [Theory]
    [InlineData("UC", false)]
    [InlineData("balanced", true)]
    public async Task All_that_we_write_for_the_example_hospital_is_valid_and_all_that_we_ask_is_declared(
        string policy,
        bool withLimits
    )
    {
        (Settings["Scheduling:Policy"], Reactions["D6"]) = (policy, "R1");
        Conformance.Limits.Where(_ => withLimits).ToList().ForEach(limit => Settings.Add(limit.Key, limit.Value));
        Assert.Empty((await SyncAsync("10:00")).View.SetAside);
        await Hospital.ChangeAsync("ServiceRequest/case-4", new { status = "revoked" });
        await Task.WhenAll(Hospital.BreakDownAsync("theatre-1"), Hospital.BreakDownAsync("theatre-3"));
        await PollAsync("10:01");

        var written = Ehr.Calls.SelectMany(call => call.Written).ToList();
        var types = written.Select(resource => $"{resource["resourceType"]}").Distinct().Order();
        Assert.Equal($"Appointment {(withLimits ? "List " : "")}Provenance Schedule Slot Task", string.Join(' ', types));
        Assert.All(written, resource => Assert.NotNull(resource["meta"]!["profile"]));
        Conformance.AssertValid(written);

        var declared =
            from needed in Conformance.Read("CapabilityStatement.json")["rest"]![0]!["resource"]!.AsArray()
            from parameter in needed!["searchParam"]?.AsArray() ?? []
            select $"{needed["type"]} {parameter!["name"]}";
        var asked =
            from search in Ehr.Calls.Where(call => call.IsSearch).Select(call => call.Path.Split('?', '&'))
            from parameter in search.Skip(1).Select(pair => pair.Split('=', ':')[0]).Except(["_count", "_sort"])
            select $"{search[0]} {parameter}";
        Assert.Subset(declared.ToHashSet(), asked.ToHashSet());
    }

    protected override Task ArrangeAsync() =>
        Hospital.SendAsync(HttpMethod.Post, Hospital.BaseUrl, Conformance.Read("examples/hospital.json"));
}
