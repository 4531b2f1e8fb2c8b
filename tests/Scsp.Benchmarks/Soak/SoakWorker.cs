using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Scsp.Service.Cycles;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Benchmarks.Soak;

/// <summary>The service as <c>scsp serve</c> hosts it, but with the hospital's time read from a file, so that a day can pass in minutes.</summary>
internal sealed class SoakWorker(string clockFile) : TimeProvider, ICycleListener
{
    private CycleRunner? _runner;

    public async Task RunAsync()
    {
        var settings = new ScspSettings(new ConfigurationBuilder().AddEnvironmentVariables().Build());
        await using var app = await ServiceHost.StartAsync(
            settings,
            this,
            services => services.AddSingleton<ICycleListener>(this),
            default
        );
        _runner = app.Services.GetRequiredService<CycleRunner>();
        Console.WriteLine($"listening {app.Urls.First()}");

        // Any line asks for the size of the heap, and the end of input means that the soak has gone.
        while (await Task.Run(Console.ReadLine) is not null)
        {
            Console.WriteLine($"heap {GC.GetTotalMemory(forceFullCollection: true)}");
        }

        await app.StopAsync(TimeSpan.FromSeconds(1));
    }

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.Parse(File.ReadAllText(clockFile), CultureInfo.InvariantCulture);

    public void Completed(CycleReport report) => Tell("good");

    public void Failed(Exception failure) => Tell(failure is Core.ScspException ? "failed" : "defect");

    private void Tell(string outcome) =>
        Console.WriteLine($"{outcome} {(_runner is null ? 0 : (DateTime.UtcNow - _runner.SinceLastBegan).Ticks)}");
}
