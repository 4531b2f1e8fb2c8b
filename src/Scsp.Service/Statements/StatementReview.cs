using Scsp.Core.Decisions;
using Scsp.Core.Model;
using Scsp.Core.Rules;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Records.Statements;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Statements;

/// <summary>A cycle's look at the hospital, with people's statements first brought up to date with the EHR.</summary>
internal sealed class StatementReview(
    Ehr ehr,
    NewsReader news,
    CycleState state,
    DecisionLog log,
    Engine engine,
    HospitalClock clock
)
{
    /// <summary>Who the audit trail names when a statement gives way.</summary>
    private const string Ourselves = "Scsp";

    /// <summary>A held place whose time has passed is put off by this much, so that others are not moved every minute.</summary>
    private const int PutOffMinutes = 30;

    public async Task<HospitalView> LookAsync(Moment now, CancellationToken cancellation)
    {
        var view = news.Look(now);
        while (new Supersession(view, ehr.Mirror.Facts).First() is { } gone)
        {
            ehr.Statements =
            [
                .. ehr.Statements.Where(other => other.Id != gone.Statement.Id).Select(other => After(gone, other)),
            ];
            if (gone.Why is not null)
            {
                await state.SaveAsync(null, cancellation);
                var action = $"The statement \"{gone.Statement.Text}\" gave way. {gone.Why}";
                await log.AuditAsync(clock.Time.GetUtcNow(), Ourselves, action, gone.Case, cancellation);
            }

            view = news.Look(now);
        }

        foreach (var statement in ehr.Statements.Where(statement => statement.Hold is not null))
        {
            if (Replaced(statement.Hold!, view.Snapshot) is { } hold)
            {
                ehr.Statements = [.. ehr.Statements.Select(each => each.Id == statement.Id ? each with { Hold = hold } : each)];
                view = news.Look(now);
            }
        }

        var made = new OwedCalls(view).ClosedInTheEhr();
        ehr.Statements =
        [
            .. ehr.Statements,
            .. made.Select(call => OwedCalls.AsMade(call) with { Id = call.Id, By = "the EHR", SaidAt = now }),
        ];
        return made.Count == 0 ? view : news.Look(now);
    }

    // An order that has taken one held place is not the emergency of another.
    private static Statement After(Superseded gone, Statement other) =>
        gone is { Statement.Hold: not null, Case: { } joined } && other.Hold is { } hold
            ? other with
            {
                Hold = hold with { Known = [.. hold.Known, joined] },
            }
            : other;

    /// <summary>Another place for an emergency, if time, an overrun or a closure has taken the one that is held.</summary>
    private HeldPlace? Replaced(HeldPlace hold, Snapshot snapshot)
    {
        var without = snapshot with { Commitments = [.. snapshot.Commitments.Except(hold.CommitmentsIn(snapshot.Hospital))] };
        var alone = new Plan([hold.Booking]);
        if (RuleChecker.CheckBookings(without with { Cases = [hold.Case], Published = alone }, alone).Count == 0)
        {
            return null;
        }

        var later = hold.Booking.Start < snapshot.Now ? hold.Case with { Ready = snapshot.Now + PutOffMinutes } : hold.Case;
        var decision = engine.Decide(without with { Cases = [.. snapshot.Cases, later] }, state.Memory, force: true);
        return decision.Plan.Of(later.Id) is { } place ? hold with { Booking = place } : null;
    }
}
