using Scsp.Core.Time;
using Scsp.Core.Updates;
using Scsp.Sandbox;
using Scsp.Worker.Cycles;

namespace Scsp.Worker.Demo;

/// <summary>Moves the sandbox and the service on together, a minute at a time, so that a slow machine changes only the pace.</summary>
internal sealed class DemoPlayer(SandboxHospital hospital, SetClock clock)
{
    public const double TopSpeed = 100_000;

    /// <summary>How many times faster than life.</summary>
    public double Speed { get; set; } = TopSpeed;

    public async Task PlayAsync(CycleRunner runner, UpdateStrategy updates, CancellationToken cancellation)
    {
        var calendar = hospital.Staging.Hospital.Calendar;
        var (tick, morning) = (hospital.Now, hospital.Staging.OpeningHours(0).Start - HospitalCalendar.StartOfDayLead);
        for (var now = hospital.Now; !hospital.IsOver; now += 1)
        {
            // The night before the first lists is hurried through, stopping only for news.
            var isHurried = now < morning || Speed >= TopSpeed;
            var pace = Task.Delay(isHurried ? TimeSpan.Zero : TimeSpan.FromMinutes(1 / Speed), cancellation);
            var isNews = hospital.AdvanceTo(now);
            clock.Set(now.ToDateTimeOffset());
            if (isNews || now >= tick || !isHurried)
            {
                await runner.RunAsync(new("demo"), cancellation);
                tick = updates.NextAfter(now, calendar);
            }

            hospital.BeginSetups();
            await pace;
        }
    }
}
