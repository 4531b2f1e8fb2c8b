using Scsp.Core;
using Scsp.Core.Time;
using Scsp.Worker.Access;
using Scsp.Worker.Board;
using Scsp.Worker.Cycles;
using Scsp.Worker.Demo;
using Scsp.Worker.Hosting;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Api;

/// <summary>Small enough to ask for every second.</summary>
/// <param name="Edition">Changes when the board does; null until the EHR has been read.</param>
/// <param name="IsStale">The EHR has not been read for so long that the board must not be trusted.</param>
/// <param name="Failure">Why the last cycle failed, if it did.</param>
/// <param name="Pause">Null unless automatic writing is paused.</param>
/// <param name="Demo">Null unless this is the demo.</param>
internal sealed record StatusView(
    DateTimeOffset Now,
    string TimeZone,
    Mode Mode,
    string Policy,
    string? Edition,
    bool IsStale,
    string? Failure,
    PauseView? Pause,
    UserView User,
    DemoView? Demo
)
{
    public static StatusView Of(
        HttpContext context,
        CycleRunner runner,
        Cycle cycle,
        Boards boards,
        ScspSettings settings,
        HospitalClock clock,
        RoleReader roles
    )
    {
        var (calendar, user, player) = (settings.Terms.Calendar, context.User, context.RequestServices.GetService<DemoPlayer>());
        return new StatusView(
            calendar.Local(Moment.Floor(clock.Time.GetUtcNow())),
            calendar.TimeZone,
            settings.Service.Mode,
            settings.Engine.Settings.Policy,
            boards.Latest?.Edition,
            IsStale: !(runner.SinceLastGood < Health.StaleAfter(settings.Service)),
            runner.Failure switch
            {
                null => null,
                ScspException known => known.Message,
                _ => "The cycle failed. The service's log says why.",
            },
            cycle.Pause is { } pause ? new PauseView(pause.By, calendar.Local(pause.Since)) : null,
            new UserView(
                user.Identity?.IsAuthenticated == true ? user.AuditName() : null,
                roles.Has(user, Roles.Coordinator),
                roles.Has(user, Roles.Administrator)
            ),
            player is null ? null : new DemoView(player.Speed, DemoPlayer.IsWaitingOnPerson(runner), player.IsOver)
        );
    }
}

internal sealed record PauseView(string By, DateTimeOffset Since);

/// <param name="Name">Null where there is no sign-in.</param>
internal sealed record UserView(string? Name, bool IsCoordinator, bool IsAdministrator);

/// <param name="Speed">How many times faster than life; zero while paused.</param>
/// <param name="IsWaiting">The clock has slowed to real time, because options wait for a person.</param>
internal sealed record DemoView(double Speed, bool IsWaiting, bool IsOver);
