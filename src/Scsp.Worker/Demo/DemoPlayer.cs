using Scsp.Core.Time;
using Scsp.Core.Updates;
using Scsp.Sandbox;
using Scsp.Service.Cycles;
using Scsp.Web.Api;

namespace Scsp.Worker.Demo;

/// <summary>
/// Moves the sandbox and the service on together, a minute at a time, so that a slow machine changes only the pace.
/// </summary>
internal sealed class DemoPlayer(SandboxHospital hospital, SetClock clock) : IDemo
{
    public const double TopSpeed = 100_000;

    /// <summary>How soon a change of pace takes effect.</summary>
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly Lock _sandbox = new();
    private readonly Mishaps _mishaps = new(hospital);

    /// <summary>How many times faster than life; zero while paused.</summary>
    public double Speed { get; set; } = TopSpeed;

    public bool IsOver { get; private set; }

    /// <summary>While options wait for a person, the clock runs no faster than life, or they would be overtaken unread.</summary>
    public static bool IsWaitingOnPerson(CycleRunner runner) => runner.Latest?.Options.Count > 0;

    public DemoView Describe(CycleRunner runner) => new(Speed, IsWaitingOnPerson(runner), IsOver);

    public async Task PlayAsync(CycleRunner runner, UpdateStrategy updates, CancellationToken cancellation)
    {
        var calendar = hospital.Staging.Hospital.Calendar;
        var tick = hospital.Now;
        var morning = hospital.Staging.OpeningHours(0).Start - HospitalCalendar.StartOfDayLead;
        for (var now = hospital.Now; !IsOver; now += 1)
        {
            // The night before the first lists is hurried through, stopping only for news.
            var isHurried = now < morning || Speed >= TopSpeed;
            var began = TimeProvider.System.GetTimestamp();
            if (Advance(now) || now >= tick || !isHurried)
            {
                await runner.RunAsync(new("demo"), cancellation);
                tick = updates.NextAfter(now, calendar);
            }

            lock (_sandbox)
            {
                hospital.BeginSetups();
                IsOver = hospital.IsOver;
            }

            double Unhindered() => isHurried ? double.MaxValue : Speed;
            await SeeOutMinuteAsync(began, () => IsWaitingOnPerson(runner) ? Math.Min(Speed, 1) : Unhindered(), cancellation);
        }
    }

    /// <inheritdoc cref="Mishaps.Cause"/>
    public string? Cause(Mishap mishap)
    {
        lock (_sandbox)
        {
            return IsOver ? null : _mishaps.Cause(mishap);
        }
    }

    private static async Task SeeOutMinuteAsync(long began, Func<double> pace, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        for (var left = 1.0; ;)
        {
            var speed = pace();
            var now = TimeProvider.System.GetTimestamp();
            left = left - (TimeProvider.System.GetElapsedTime(began, now).TotalMinutes * speed);
            began = now;
            if (left <= 0)
            {
                return;
            }

            await Task.Delay(TimeSpan.FromMinutes(Math.Min(left / speed, Glance.TotalMinutes)), cancellation);
        }
    }

    private bool Advance(Moment now)
    {
        lock (_sandbox)
        {
            var isNews = hospital.AdvanceTo(now);
            clock.Set(now.ToDateTimeOffset());
            return isNews;
        }
    }
}
