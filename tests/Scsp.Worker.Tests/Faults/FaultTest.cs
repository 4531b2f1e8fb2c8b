using Scsp.Fhir.Client;

namespace Scsp.Worker.Tests.Faults;

/// <summary>The ordinary day, which the service reaches only through WireMock.</summary>
public abstract class FaultTest : HospitalTest
{
    protected const string MovedToT3 = "a t3 gen1 08:15, b t3 gen1 10:15, c t3 gen1 12:15";

    protected FaultyEhr Ehr { get; private set; } = null!;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        Ehr = new FaultyEhr(Hospital.BaseUrl);
        Settings["Fhir:BaseUrl"] = Ehr.BaseUrl;
    }

    public override ValueTask DisposeAsync()
    {
        Ehr?.Dispose();
        GC.SuppressFinalize(this);
        return base.DisposeAsync();
    }

    protected static Func<EhrCall, Task<EhrAnswer>> Answer(int status, params (string, string)[] headers) =>
        _ => Task.FromResult(new EhrAnswer(status, """{"resourceType":"OperationOutcome","id":"Private words"}""", headers));

    /// <summary>The message with which a sync fails.</summary>
    protected async Task<string> FailureAsync(string clock) =>
        (await Assert.ThrowsAsync<EhrException>(() => SyncAsync(clock))).Message;
}
