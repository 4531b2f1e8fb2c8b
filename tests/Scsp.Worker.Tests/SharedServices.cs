[assembly: AssemblyFixture(typeof(Scsp.Worker.Tests.SharedServices))]

namespace Scsp.Worker.Tests;

/// <summary>Stops the one shared service that would outlive the tests.</summary>
public sealed class SharedServices : IAsyncDisposable
{
    public ValueTask DisposeAsync() => Postgres.StopSharedAsync();
}
