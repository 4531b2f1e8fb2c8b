using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Client;
using Scsp.Storage.Database;

namespace Scsp.Worker.Commands;

/// <summary>What <c>check</c> found of the database and the FHIR server, as opposed to the hospital that they hold.</summary>
/// <param name="Notices">What the server lacks, and what is done instead.</param>
internal sealed record ServerCheck(
    string Database,
    string FhirVersion,
    string BaseUrl,
    string Authorisation,
    IReadOnlyList<string> Notices
)
{
    /// <summary>Leaves the hospital's record in the mirror.</summary>
    /// <exception cref="ScspException">The service could not work.</exception>
    public static async Task<ServerCheck> RunAsync(ScspDatabase database, Ehr ehr, Moment now, CancellationToken cancellation)
    {
        await database.CheckRightsAsync(cancellation);
        var version = (await ehr.Server.CapabilitiesAsync(cancellation)).Text("fhirVersion");
        if (version?.StartsWith("4.", StringComparison.Ordinal) != true)
        {
            throw new ScspException(
                $"The EHR speaks FHIR {version ?? "of no stated version"}. Set Fhir:BaseUrl to its R4 endpoint."
            );
        }

        await ehr.ReconcileAsync([], now, trustDeletions: true, cancellation);
        return new ServerCheck(
            database.Description,
            version,
            ehr.Contract.Base,
            ehr.Credentials.Method,
            ehr.Server.Dialect.Notices
        );
    }

    public void Print(TextWriter output)
    {
        output.WriteLine($"Database       {Database}");
        output.WriteLine($"Connection     FHIR {FhirVersion} at {BaseUrl}");
        output.WriteLine($"Authorisation  {Authorisation}; all that scheduling needs can be read (writing is not tried)");
        ReportPrinter.Section("About the server", Notices, output);
    }
}
