using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Searching;

/// <summary>
/// A search by reference may find only those that are spelt <c>Type/id</c>. These ask the same of the other spellings.
/// </summary>
internal sealed class Spellings(Mirror mirror, FhirContract contract)
{
    public IEnumerable<FhirSearch> All(FhirSearch plain) => [Absolute(plain), .. Versioned(plain), ByIdentifier(plain)];

    public FhirSearch Absolute(FhirSearch plain) =>
        Respelt(plain, "an absolute reference", plain.Parameter, [.. plain.Values.Select(value => $"{contract.Base}/{value}")]);

    /// <summary>
    /// Medplum's router knows a reference by identifier only with <c>identifier:</c> in front, so both are sent.
    /// </summary>
    public FhirSearch ByIdentifier(FhirSearch plain)
    {
        var tokens = KeysOf(plain)
            .SelectMany(IdentifiersOf)
            .Distinct()
            .SelectMany(token => new[] { token, $"identifier:{token}" });
        return Respelt(plain, "an identifier", $"{plain.Parameter}:identifier", [.. tokens]);
    }

    private static FhirSearch Respelt(FhirSearch plain, string spelling, string parameter, List<string> values) =>
        new(plain.Type, $"{plain.Name}, {parameter} as {spelling}", parameter, values)
        {
            Filter = plain.Filter,
            Starts = plain.Starts,
            Polled = plain.Polled.Count == 0 ? [] : values,
            Needs = Feature.Spelling(plain.Type, plain.Parameter, spelling),
        };

    // A chained search goes to the resource that is meant, whichever version the reference gives.
    private IEnumerable<FhirSearch> Versioned(FhirSearch plain) =>
        KeysOf(plain)
            .GroupBy(key => key.Type, key => key.Id)
            .Select(type => Respelt(plain, "a versioned reference", $"{plain.Parameter}:{type.Key}._id", [.. type]));

    private IEnumerable<ResourceKey> KeysOf(FhirSearch plain) =>
        plain.Values.Select(value => ResourceKey.From(value, contract.Base)).OfType<ResourceKey>();

    private IReadOnlyList<string> IdentifiersOf(ResourceKey key) =>
        mirror.Find<Fact>(key) switch
        {
            LocationFact place => place.Identifiers,
            PersonFact person => person.Identifiers,
            _ => [],
        };
}
