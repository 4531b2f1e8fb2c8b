using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Time;
using Scsp.Service;
using Scsp.Service.Admissions;
using Scsp.Service.Cycles;
using Scsp.Web.Access;
using Scsp.Web.Board;

namespace Scsp.Web.Api;

/// <summary>Small enough to ask for every second.</summary>
/// <param name="Edition">Changes when the board does; null until the EHR has been read.</param>
/// <param name="IsStale">The EHR has not been read for so long that the board must not be trusted.</param>
/// <param name="Failure">Why the last cycle failed, if it did.</param>
/// <param name="ReconciliationFailure">Why the last reconciliation failed, if it did. A deletion may have gone unseen.</param>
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
    string? ReconciliationFailure,
    PauseView? Pause,
    bool PlansWeeks,
    UserView User,
    DemoView? Demo
)
{
    public static StatusView Of(
        HttpContext context,
        CycleRunner runner,
        ReconciliationHealth reconciliations,
        CycleState state,
        Boards boards,
        ServiceSettings settings,
        PlanningSettings planning,
        Engine engine,
        HospitalCalendar calendar,
        HospitalClock clock,
        RoleReader roles
    )
    {
        var user = context.User;
        var pause = settings.Mode == Mode.Automatic ? state.Status.Pause : null;
        return new StatusView(
            calendar.Local(Moment.Floor(clock.Time.GetUtcNow())),
            calendar.TimeZone,
            settings.Mode,
            engine.Settings.Policy,
            boards.Latest?.Edition,
            IsStale: !(runner.SinceLastGood < settings.StaleAfter),
            runner.Failure switch
            {
                null => null,
                ScspException known => known.Message,
                _ => "The cycle failed. The service's log says why.",
            },
            reconciliations.Failure,
            pause is not null ? new PauseView(pause.By, calendar.Local(pause.Since)) : null,
            planning.Enabled,
            new UserView(
                user.Identity?.IsAuthenticated == true ? user.AuditName() : null,
                roles.Has(user, Roles.Coordinator),
                roles.Has(user, Roles.Administrator)
            ),
            context.RequestServices.GetService<IDemo>()?.Describe(runner)
        );
    }
}

internal sealed record PauseView(string By, DateTimeOffset Since);

/// <param name="Name">Null where there is no sign-in.</param>
internal sealed record UserView(string? Name, bool IsCoordinator, bool IsAdministrator);

/// <param name="Speed">How many times faster than life; zero while paused.</param>
/// <param name="IsWaiting">The clock has slowed to real time, because options wait for a person.</param>
internal sealed record DemoView(double Speed, bool IsWaiting, bool IsOver);

/// <summary>Registered only when the service is playing the demo.</summary>
internal interface IDemo
{
    DemoView Describe(CycleRunner runner);
}
