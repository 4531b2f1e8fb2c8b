using Hangfire;
using Scsp.Core.Time;
using Scsp.Service.Admissions;
using Scsp.Service.Cycles;
using Scsp.Service.Days;
using Scsp.Storage.Decisions;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Jobs;

/// <summary>
/// The jobs in the dashboard. They take no arguments, since the dashboard shows those, and are never retried, since they recur.
/// </summary>
[AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete, LogEvents = false)]
[ShortHistory]
internal sealed class RecurringJobs(
    CycleRunner runner,
    Reconciler reconciler,
    WeekPlanKeeper weeks,
    DecisionLog log,
    ScspSettings settings,
    HospitalClock clock
)
{
    public static void Schedule(IRecurringJobManager jobs, ScspSettings settings)
    {
        var calendar = settings.Contract.Calendar;
        var updates = settings.Engine.Updates;
        var local = new RecurringJobOptions
        {
            TimeZone = TimeZoneInfo.TryFindSystemTimeZoneById(calendar.TimeZone, out var zone) ? zone : TimeZoneInfo.Utc,
        };
        var startOfDay = calendar.Opens.AddMinutes(-HospitalCalendar.StartOfDayLead);
        var hours = updates.OpeningHoursOnly ? $"{calendar.Opens.Hour}-{calendar.Closes.AddMinutes(-1).Hour}" : "*";
        var periodic = updates.Period is { } period ? $"{calendar.Opens.Minute % period}/{period} {hours} * * *" : Cron.Never();

        jobs.AddOrUpdate<RecurringJobs>(
            "poll",
            job => job.PollAsync(default),
            $"{Every(settings.Service.PollSeconds)} * * * * *"
        );
        jobs.AddOrUpdate<RecurringJobs>("periodic-update", job => job.UpdateAsync(default), periodic, local);
        jobs.AddOrUpdate<RecurringJobs>(
            "start-of-day",
            job => job.StartDayAsync(default),
            Cron.Daily(startOfDay.Hour, startOfDay.Minute),
            local
        );
        jobs.AddOrUpdate<RecurringJobs>(
            "reconcile",
            job => job.ReconcileAsync(default),
            $"{Every(settings.Service.ReconcileMinutes)} * * * *"
        );
        jobs.AddOrUpdate<RecurringJobs>("clean-up", job => job.CleanUpAsync(default), Cron.Daily(3, 30), local);
        if (settings.Planning.Enabled)
        {
            jobs.AddOrUpdate<RecurringJobs>("plan-weeks", job => job.PlanWeeksAsync(default), Cron.Daily(4), local);
        }
        else
        {
            jobs.RemoveIfExists("plan-weeks");
        }

        static string Every(int step) => step == 60 ? "0" : $"*/{step}";
    }

    [JobDisplayName("Poll the EHR and react to its news")]
    public async Task<string> PollAsync(CancellationToken cancellation) =>
        JobOutcome.Of(await runner.PollAsync("poll", cancellation));

    [JobDisplayName("Update the plan (periodic, under UP1-UP4)")]
    public async Task<string> UpdateAsync(CancellationToken cancellation) =>
        JobOutcome.Of(await runner.RunAsync(new("periodic") { Force = true }, cancellation));

    [JobDisplayName("Start the day: draw up today's lists")]
    public async Task<string> StartDayAsync(CancellationToken cancellation)
    {
        // The lists are drawn up even if this fails. Readiness and the board say so.
        await reconciler.RunAsync("reconcile", cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var report = await runner.RunAsync(new("start-of-day") { Force = true }, cancellation);
        return $"Drew up the lists. {JobOutcome.Of(report)}";
    }

    [JobDisplayName("Reconcile: read all of surgery afresh")]
    public async Task<string> ReconcileAsync(CancellationToken cancellation)
    {
        await reconciler.RunAsync("reconcile", cancellation);
        return $"Read everything. {JobOutcome.Of(runner.Latest)}";
    }

    [JobDisplayName("Plan the weeks ahead from the waiting list")]
    public async Task<string> PlanWeeksAsync(CancellationToken cancellation) =>
        JobOutcome.Of(await weeks.PlanAsync(cancellation));

    [JobDisplayName("Clean up decisions past their retention")]
    public async Task<string> CleanUpAsync(CancellationToken cancellation)
    {
        var cutOff = clock.Time.GetUtcNow().AddDays(-settings.Storage.RetentionDays);
        var entries = await log.RemoveBeforeAsync(cutOff, cancellation);
        var days = await new KeptDays(settings.Database).RemoveBeforeAsync(
            DateOnly.FromDateTime(cutOff.UtcDateTime),
            cancellation
        );
        return $"Removed: decisions and audit entries {entries}, days {days}";
    }
}
