using Scsp.Core.Disruptions;
using Scsp.Core.Reactions;
using Scsp.Fhir.Writing;
using Scsp.Records.Facts;

namespace Scsp.Worker.Tests.Profiles;

public class DefinitionTests
{
    [Fact]
    public void Every_definition_and_example_is_valid()
    {
        var files = Directory.GetFiles(Conformance.Folder, "*.json", SearchOption.AllDirectories);
        Assert.True(files.Length > 20);
        Conformance.AssertValid(files.Select(Conformance.Read).Concat(Conformance.ExampleHospital()));
    }

    [Theory]
    [InlineData("theatre-1", "type")]
    [InlineData("case-1", "authoredOn")]
    [InlineData("booking-1", "end")]
    public void What_R4_allows_and_a_profile_does_not_is_refused(string id, string element)
    {
        var resource = Conformance.ExampleHospital().Single(example => example.Id == id);
        resource.Remove(element);
        Assert.NotEmpty(Conformance.Errors(resource));
    }

    [Fact]
    public void The_code_systems_hold_exactly_the_codes_that_we_write()
    {
        Assert.Equal(TaskEntries.AllCodes, Conformance.CodesOf("task"));
        Assert.Equal(
            Enum.GetValues<DisruptionKind>().Select(Disruption.CodeOf).Order(),
            Conformance.CodesOf("disruption").Order()
        );
        Assert.Equal([.. Enum.GetNames<Reaction>(), "replan"], Conformance.CodesOf("reaction"));
    }
}
