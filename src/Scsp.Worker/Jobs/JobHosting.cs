using Hangfire;
using Hangfire.PostgreSql;
using Scsp.Service.Admissions;
using Scsp.Service.Cycles;
using Scsp.Web.Access;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Jobs;

internal static class JobHosting
{
    public static void AddJobs(this IServiceCollection services, ScspSettings settings)
    {
        services
            .AddSingleton<RecurringJobs>()
            .AddSingleton<Waker>()
            .AddHostedService(provider => provider.GetRequiredService<Waker>())
            .AddHostedService<ReconciliationRetries>();
        if (settings.Planning.Enabled)
        {
            services.AddSingleton<ICycleListener>(provider => provider.GetRequiredService<WeekPlanKeeper>());
            services.AddHostedService<WeekPlanning>();
        }

        services.AddHangfire(hangfire =>
        {
            hangfire
                .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
                .UseSimpleAssemblyNameTypeSerializer()
                .UseRecommendedSerializerSettings();
            if (!settings.Database.IsPostgres)
            {
                hangfire.UseInMemoryStorage();
                return;
            }

            // Its locks are rows that outlive a crash, so they must expire soon. Cycles are guarded by a lock of our own.
            hangfire.UsePostgreSqlStorage(
                storage => storage.UseNpgsqlConnection(settings.Database.ConnectionString),
                new PostgreSqlStorageOptions
                {
                    EnableLongPolling = true,
                    QueuePollInterval = TimeSpan.FromSeconds(1),
                    DistributedLockTimeout = TimeSpan.FromSeconds(10),
                    InvisibilityTimeout = TimeSpan.FromMinutes(5),
                    UseSlidingInvisibilityTimeout = true,
                }
            );
        });
        services.AddHangfireServer(server =>
        {
            server.SchedulePollingInterval = TimeSpan.FromMilliseconds(500);
            server.WorkerCount = 3;
        });
    }

    public static void MapJobs(this WebApplication app, ScspSettings settings)
    {
        var options = new DashboardOptions
        {
            Authorization = [],
            DashboardTitle = "Scsp jobs",
            DisplayStorageConnectionString = false,
        };
        app.MapHangfireDashboard("/hangfire", options).RequireAuthorization(Roles.Administrator);
        RecurringJobs.Schedule(app.Services.GetRequiredService<IRecurringJobManager>(), settings);
    }
}
