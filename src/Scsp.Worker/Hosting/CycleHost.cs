using Scsp.Service;
using Scsp.Service.Cycles;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Hosting;

/// <summary>The cycle with no web server or jobs around it, for a command that runs it once.</summary>
internal sealed class CycleHost : IDisposable
{
    private readonly ServiceProvider _services;
    private readonly Cycle _cycle;

    /// <exception cref="Core.ScspException">The settings for the EHR contradict each other.</exception>
    public CycleHost(ScspSettings settings, TimeProvider clock)
    {
        _services = Register(new ServiceCollection(), settings, clock).BuildServiceProvider();
        _cycle = _services.GetRequiredService<Cycle>();
    }

    /// <summary>Adds the cycle, and the settings that it and the board need.</summary>
    /// <remarks>The hospital's clock is not registered as the TimeProvider, which sign-in needs to be the real one.</remarks>
    public static IServiceCollection Register(IServiceCollection services, ScspSettings settings, TimeProvider clock) =>
        services
            .AddSingleton(settings)
            .AddSingleton(settings.Contract)
            .AddSingleton(settings.Contract.Calendar)
            .AddSingleton(settings.Service)
            .AddSingleton(settings.Planning)
            .AddSingleton(settings.Engine)
            .AddSingleton(settings.Database)
            .AddSingleton(new HospitalClock(clock))
            .AddCycle();

    /// <inheritdoc cref="Cycle.RunAsync"/>
    public Task<CycleReport> RunAsync(CycleRequest request, CancellationToken cancellation) =>
        _cycle.RunAsync(request, cancellation);

    public void Dispose() => _services.Dispose();
}
