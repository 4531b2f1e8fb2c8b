using Scsp.Fhir.Contract;
using Scsp.Storage;
using Scsp.Storage.Database;

namespace Scsp.Service.Admissions;

/// <summary>The latest plan of the weeks ahead, where every worker finds it.</summary>
internal sealed class WeekPlanStore(ScspDatabase database, FhirContract contract)
{
    private const string Name = "weeks-ahead";

    private readonly PackedDocuments _documents = new(database);

    public Task SaveAsync(WeekPlan plan, CancellationToken cancellation) => _documents.SaveAsync(Name, plan, cancellation);

    /// <returns>Null if there is none about this EHR.</returns>
    public async Task<WeekPlan?> FindAsync(CancellationToken cancellation)
    {
        var plan = await _documents.FindAsync<WeekPlan>(Name, cancellation);
        return plan?.Source == contract.Base ? plan : null;
    }
}
