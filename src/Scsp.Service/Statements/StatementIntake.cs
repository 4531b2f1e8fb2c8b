using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Records.Statements;
using Scsp.Service.Requests;

namespace Scsp.Service.Statements;

/// <summary>Decides whether what a person says can be so, and makes the statement that records it.</summary>
internal sealed class StatementIntake(HospitalView view, WhatIf whatIf)
{
    /// <summary>Each is read in every cycle, so a program that has gone wrong must not add them for ever.</summary>
    private const int MostStatements = 2000;

    private readonly Snapshot _snapshot = view.Snapshot;
    private readonly List<Statement> _standing = StatementFacts.In(view);

    public Answer Consider(StatementRequest request) =>
        request switch
        {
            WithdrawStatement withdrawal => Withdraw(withdrawal.Id),
            _ when _standing.Count >= MostStatements => Refused.NotNow($"{MostStatements} statements stand. Withdraw some first"),
            StateProgress progress => new ProgressIntake(view, _standing).Consider(progress),
            CloseTheatre closure => Close(closure),
            StateAbsence absence => Excuse(absence),
            ExpectEmergency expected => Hold(expected.Emergency),
            TickOffCall call => TickOff(call.Case),
            _ => throw new InvalidOperationException($"Nothing attends to {request.GetType().Name}."),
        };

    /// <param name="replaced">What it corrects.</param>
    public static Done Record(Statement statement, IEnumerable<Statement> replaced) =>
        new(statement.Text) { Consequences = new() { Said = [statement], Withdrawn = [.. replaced.Select(old => old.Id)] } };

    private Answer Withdraw(string id) =>
        _standing.Find(statement => statement.Id == id) is { } found
            ? new Done($"Withdrew the statement \"{found.Text}\"") { Consequences = new() { Withdrawn = [id] } }
            : Refused.NotFound("There is no such statement. It may have given way to the EHR");

    private Answer Close(CloseTheatre request)
    {
        if (_snapshot.Hospital.Find(request.Theatre) is not { } theatre)
        {
            return Refused.NotFound("There is no such theatre");
        }

        var time = new Window(request.From ?? _snapshot.Now, request.Until);
        var text = $"{theatre.Name} is closed {Describe(time)}";
        return TakeOut(new Statement(StatementKind.TheatreClosed, time, text) { Theatre = theatre.Id });
    }

    private Answer Excuse(StateAbsence request)
    {
        var staff = view.Record.Staff;
        if (_snapshot.Hospital.Find(request.Person) is null && !staff.IsAnaesthetist(request.Person))
        {
            return Refused.NotFound("There is no such person");
        }

        var time = new Window(request.From ?? _snapshot.Now, request.Until);
        var text = $"{staff.NameOf(request.Person)} is away {Describe(time)}";
        return TakeOut(new Statement(StatementKind.PersonAway, time, text) { Person = request.Person });
    }

    private Answer TakeOut(Statement statement)
    {
        var time = statement.Time;
        var now = _snapshot.Now;
        if (time.Start < now - Conventions.Day)
        {
            return Refused.Invalid("from", $"is {_snapshot.Describe(time.Start)}, and must be within the last day or later");
        }

        if (time.End <= Moment.Max(time.Start, now) || time.End > now + Conventions.LookAhead)
        {
            var soonest = _snapshot.Describe(Moment.Max(time.Start, now));
            var range = $"after {soonest} and within {Conventions.LookAhead / Conventions.Day} days";
            return Refused.Invalid("until", $"is {_snapshot.Describe(time.End)}, and must be {range}");
        }

        var holder = StatementFacts.HolderOf(statement);
        return Record(statement, _standing.Where(old => StatementFacts.HolderOf(old) == holder && old.Time.Overlaps(time)));
    }

    private string Describe(Window time) =>
        time.Start == _snapshot.Now
            ? $"until {_snapshot.Describe(time.End)}"
            : $"from {_snapshot.Describe(time.Start)} until {_snapshot.Describe(time.End)}";

    private Answer Hold(ImagineEmergency request)
    {
        var answer = whatIf.Arrives(request);
        if (answer is not Imagined { Emergency: { } emergency } imagined)
        {
            return answer;
        }

        if (imagined.Outcome.Decision.Plan.Of(emergency.Id) is not { } place)
        {
            return Refused.NotNow("No theatre and surgeon could take such an emergency, so no place can be held");
        }

        var known = view.Files.Values.Where(file => file.Order.IsNonElective).Select(file => file.Id);
        var text = $"An emergency of {emergency.Duration} min is coming, to start by {_snapshot.Describe(emergency.Due)}";
        var statement = new Statement(StatementKind.EmergencyComing, new(_snapshot.Now, emergency.Due), text)
        {
            Hold = new HeldPlace(emergency, place, [.. known]),
        };
        return Record(statement, []);
    }

    private Answer TickOff(CaseId id) =>
        new OwedCalls(view).After([]).Find(call => call.Case == id) switch
        {
            { } call => Record(OwedCalls.AsMade(call), []),
            _ when view.Files.ContainsKey(id) => Refused.NotNow("No call is owed about this case"),
            _ => Refused.NotFound("There is no such case"),
        };
}
