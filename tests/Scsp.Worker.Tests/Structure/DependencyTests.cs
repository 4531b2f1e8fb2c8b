using System.Reflection;

namespace Scsp.Worker.Tests.Structure;

/// <summary>Dependencies point inward, as docs/architecture.md draws them.</summary>
public class DependencyTests
{
    [Theory]
    [InlineData("Core", "")]
    [InlineData("Records", "Core")]
    [InlineData("Admissions", "Core")]
    [InlineData("Fhir", "Core Records")]
    [InlineData("Storage", "Core")]
    [InlineData("Service", "Core Admissions Records Fhir Storage Reporting")]
    [InlineData("Web", "Core Admissions Records Fhir Storage Reporting Service")]
    [InlineData("Simulation", "Core")]
    [InlineData("Exact", "Core")]
    [InlineData("Reporting", "Core")]
    [InlineData("History", "Core Simulation")]
    [InlineData("Sandbox", "Core Records Fhir Simulation")]
    public void A_project_uses_only_the_projects_beneath_it(string project, string allowed)
    {
        var ours = References(project).Where(name => name.StartsWith("scsp", StringComparison.OrdinalIgnoreCase));
        Assert.Empty(ours.Except(allowed.Split(' ').Select(name => $"Scsp.{name}")));
    }

    [Theory]
    [InlineData("Core", "Hl7 System.Net Microsoft")]
    [InlineData("Records", "Hl7 System.Net System.Text.Json Microsoft")]
    [InlineData("Service", "Microsoft.AspNetCore Hangfire")]
    [InlineData("Web", "Hangfire")]
    public void A_project_knows_nothing_of_the_technology_around_it(string project, string banned) =>
        Assert.DoesNotContain(
            References(project),
            name => banned.Split(' ').Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
        );

    private static IEnumerable<string> References(string project) =>
        Assembly.Load($"Scsp.{project}").GetReferencedAssemblies().Select(reference => reference.Name!);
}
