using Microsoft.AspNetCore.DataProtection;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Scsp.Core;
using Scsp.Fhir;
using Scsp.Service.Cycles;
using Scsp.Service.Monitoring;
using Scsp.Web.Access;
using Scsp.Web.Api;
using Scsp.Web.Board;
using Scsp.Web.Reports;
using Scsp.Worker.Demo;
using Scsp.Worker.Jobs;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Hosting;

/// <summary>Puts the service together, for <c>serve</c> and for <c>demo</c>.</summary>
internal static class ServiceHost
{
    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Urls"] = "http://127.0.0.1:5080",
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:Scsp"] = "Information",
        ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:Console:LogToStandardErrorThreshold"] = "Trace",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
    };

    /// <param name="add">Adds to the services, as the demo does.</param>
    public static async Task<WebApplication> StartAsync(
        ScspSettings settings,
        TimeProvider clock,
        Action<IServiceCollection>? add,
        CancellationToken cancellation
    )
    {
        // An empty builder reads no setting behind our back, so the address that we check is the one that we listen on.
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "scsp" }
        );
        builder.Configuration.AddInMemoryCollection(Defaults).AddConfiguration(settings.Configuration);
        RequestGuard.CheckListening(builder.Configuration, settings.Access);
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.Configure(builder.Configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = 1 << 20;
        });
        var gap = builder.Configuration["Logging:Console:FormatterName"] == "simple" ? " " : "";
        builder.Configuration["Logging:Console:FormatterOptions:TimestampFormat"] ??= $"yyyy-MM-dd'T'HH:mm:ss'Z{gap}'";
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging")).AddConsole();

        var services = CycleHost.Register(builder.Services, settings, clock);
        services.AddRouting().AddProblemDetails().AddSingleton<ICycleListener, CycleMonitor>();
        services
            .AddDataProtection()
            .SetApplicationName("scsp")
            .PersistKeysToFileSystem(new DirectoryInfo(Path.Combine(settings.Storage.Directory, "keys")));
        services.AddAntiforgery();
        services.AddAccess(settings.Access);
        services.AddJobs(settings);
        services.AddApi();
        AddTelemetry(services, builder.Configuration);
        add?.Invoke(services);

        var app = builder.Build();
        var key = app.Services.GetRequiredService<Ehr>().Credentials.Key;
        app.UseExceptionHandler().UseStatusCodePages().UseRouting();
        app.UseAccess(settings.Access);
        app.MapHealth();
        app.MapHook(settings.Hook);
        app.MapPages();
        app.MapReportPage();
        app.MapApi().MapDemo();
        if (key is not null)
        {
            app.MapGet("/.well-known/jwks.json", key.PublicKeySet).AllowAnonymous().ExcludeFromDescription();
        }

        await settings.Database.CheckRightsAsync(cancellation);

        // Under the cycle's lock, so that workers that start together do not race to create the job store's tables.
        await using (await settings.Database.LockAsync(cancellation))
        {
            app.MapJobs(settings);
        }

        try
        {
            await app.StartAsync(cancellation);
            return app;
        }
        catch (Exception failure) when (failure is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            await app.DisposeAsync();
            throw new ScspException(
                $"Cannot listen on {builder.Configuration["Urls"]}: {failure.Message} Choose another address with --urls."
            );
        }
    }

    // HTTP instrumentation is left out on purpose: its spans carry addresses, and those carry ids.
    private static void AddTelemetry(IServiceCollection services, ConfigurationManager configuration)
    {
        if (configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is not null)
        {
            services
                .AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService(configuration["OTEL_SERVICE_NAME"] ?? "scsp"))
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime"))
                .WithTracing(traces => traces.AddSource(Telemetry.Name).SetSampler(new AlwaysOnSampler()))
                .UseOtlpExporter();
        }
    }
}
