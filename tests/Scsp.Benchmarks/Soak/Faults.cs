using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

/// <summary>
/// Each fault is set before the workers see an upset, and is over when its task is. It gives false if it found nothing to strike.
/// </summary>
internal sealed class Faults(Site site, TestHospital ehr, Staff staff, Random random)
{
    private readonly ConcurrentDictionary<string, JsonObject> _firstSeen = [];

    /// <summary>Seconds from a lock holder's freezing to the end of the other worker's next cycle.</summary>
    public List<double> Takeovers { get; } = [];

    public Dictionary<string, Func<(string Type, string Id), Task<bool>>> All =>
        new()
        {
            ["kill -9"] = _ => StrikeAsync(1, AnyStep(), Around(call => site.KillAsync(Site.CallerOf(call)))),
            ["person's edit"] = _ => StrikeAsync(1, call => Updated(call) is not null, EditFirstAsync),
            ["dropped reply"] = _ =>
                StrikeAsync(
                    1,
                    call => call.IsWrite,
                    async call => await site.Wire.PassAsync(call) with { Status = EhrAnswer.Dropped.Status }
                ),
            ["5xx"] = _ => StrikeAsync(random.Next(1, 6), AnyStep(), Answer(new(random.GetItems([500, 502, 503], 1)[0]))),
            ["EHR's clock"] = _ => SkewAsync(minutes => ehr.SkewClockAsync(minutes * 60)),
            ["late event"] = upset => DuringTwoCyclesAsync(call => site.Wire.PassAsync(Without(upset, call))),
            ["database restart"] = _ => StrikeAsync(1, AnyStep(), Around(RestartDatabaseAsync)),
            ["429"] = _ => StrikeAsync(random.Next(1, 3), AnyStep(), Answer(new(429, "", ("Retry-After", "1")))),
            ["repeated, out-of-order events"] = _ =>
                DistortAsync(
                    (type, found) =>
                        found
                            .Concat(found)
                            .Reverse()
                            .Concat(found.Select(resource => _firstSeen.GetOrAdd($"{type}/{resource.Id}", resource)))
                ),
            ["worker's clock"] = _ => SkewAsync(minutes => Task.Run(() => SetSkew(minutes))),
            ["frozen worker"] = _ => FreezeAsync(),
            ["searches cut short"] = _ => DuringTwoCyclesAsync(site.Wire.CutsSearchesAt(150)),
            ["lists find nothing"] = _ => RestartedUnderAsync(site.Wire.FindsNothingByLists()),
            ["changes never show"] = _ =>
                RestartedUnderAsync(site.Wire.FindingNothing(call => call.Query["_lastUpdated"] is not null)),
            ["offsets end"] = _ => RestartedUnderAsync(site.Wire.RefusesOffsetsFrom(1000)),
            ["forbidden patients"] = _ =>
                DuringTwoCyclesAsync(site.Wire.Refusing(403, call => call.Path.Split('/', '?')[0] == "Patient")),
            ["refused profile"] = _ =>
                DuringTwoCyclesAsync(
                    site.Wire.Refusing(422, call => call.Written.Exists(each => each["meta"]?["profile"] is not null))
                ),
            ["partial transaction"] = _ => StrikeAsync(1, call => Updated(call) is not null, RefuseOneBookingAsync),
        };

    private static Func<EhrCall, Task<EhrAnswer>> Answer(EhrAnswer answer) => _ => Task.FromResult(answer);

    // The server leaves it out, so that every page agrees on the total.
    private static EhrCall Without((string Type, string Id) resource, EhrCall call) =>
        call.Searches(resource.Type) ? call with { Path = $"{call.Path}&_id:not={resource.Id}" } : call;

    private static string? Updated(EhrCall call) =>
        call
            .Written.LastOrDefault(resource =>
                resource["participant"] is not null && resource["meta"]?["versionId"] is not null && resource.IsLive
            )
            ?.Id;

    /// <summary>From some point of a cycle on: one of its searches, the reads before its write, or the write.</summary>
    private Func<EhrCall, bool> AnyStep()
    {
        var (step, searches) = (random.Next(4), random.Next(10));
        var hasBegun = false;
        return call =>
            hasBegun |= step switch
            {
                0 => Interlocked.Decrement(ref searches) < 0,
                1 => !call.IsSearch,
                _ => call.IsWrite,
            };
    }

    /// <summary>Does something just before the server gets a call, or just after.</summary>
    private Func<EhrCall, Task<EhrAnswer>> Around(Func<EhrCall, Task> act)
    {
        var isBefore = random.Next(2) == 0;
        return async call =>
        {
            await (isBefore ? act(call) : Task.CompletedTask);
            var answer = await site.Wire.PassAsync(call);
            await (isBefore ? Task.CompletedTask : act(call));
            return answer;
        };
    }

    private async Task<bool> StrikeAsync(int times, Func<EhrCall, bool> isStruck, Func<EhrCall, Task<EhrAnswer>> fault)
    {
        var hasStruck = false;
        var over = site.Wire.Next(times, isStruck, call =>
        {
            hasStruck = true;
            return fault(call);
        });
        await site.CyclesAsync(2, thenClose: false, unless: over);
        site.Wire.Heal();
        await (hasStruck && times == 1 ? over : Task.CompletedTask);
        return hasStruck;
    }

    // It stays frozen until the other worker has taken over and finished a cycle, and then wakes in the middle of its own.
    private async Task<bool> FreezeAsync()
    {
        var (victim, clock) = (0, new Stopwatch());
        var hasStruck = await StrikeAsync(
            1,
            AnyStep(),
            Around(call =>
            {
                clock.Start();
                return site[victim = Site.CallerOf(call)].SignalAsync("STOP");
            })
        );
        if (hasStruck)
        {
            await site.AnyGoodCycleAsync();
            Takeovers.Add(clock.Elapsed.TotalSeconds);
            await site[victim].SignalAsync("CONT");
        }

        return hasStruck;
    }

    private Task<bool> DistortAsync(Func<string, List<JsonObject>, IEnumerable<JsonObject>> change) =>
        DuringTwoCyclesAsync(call =>
            site.Wire.Altering(_ => call.IsSearch, answer => answer.Finding(found => change(call.Path.Split('?')[0], found)))(
                call
            )
        );

    private async Task<bool> DuringTwoCyclesAsync(Func<EhrCall, Task<EhrAnswer>> fault)
    {
        site.Wire.Fault = fault;
        await site.CyclesAsync(2, thenClose: false);
        site.Wire.Heal();
        return true;
    }

    // A server has such a fault from the start, which is when a worker looks for it.
    private async Task<bool> RestartedUnderAsync(Func<EhrCall, Task<EhrAnswer>> fault)
    {
        await Task.WhenAll(Enumerable.Range(0, site.Skews.Length).Select(site.KillAsync));
        return await DuringTwoCyclesAsync(fault);
    }

    private Task<EhrAnswer> RefuseOneBookingAsync(EhrCall call) =>
        site.Wire.RefusingWithoutRollback(409, resource => resource["participant"] is not null && resource.Id == Updated(call))(
            call
        );

    // A wrong clock does not pass. It stays wrong, one way or the other, until this fault comes round again.
    private async Task<bool> SkewAsync(Func<int, Task> set)
    {
        await set(random.GetItems([-5, 5], 1)[0]);
        return true;
    }

    private void SetSkew(int minutes)
    {
        site.Skews[random.Next(site.Skews.Length)] = minutes;
        site.SetClocks(staff.Now);
    }

    private async Task<EhrAnswer> EditFirstAsync(EhrCall call)
    {
        await staff.EditAsync(Updated(call)!);
        return await site.Wire.PassAsync(call);
    }

    private async Task RestartDatabaseAsync(EhrCall call)
    {
        await site.Postgres.CrashAsync();
        await site.Postgres.ResumeAsync();
    }
}
