using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;

namespace Scsp.Records.Statements;

/// <summary>
/// Lays people's statements over the record as the entries that the EHR would have made, so that they are read by the same
/// rules. Each entry has an alias for an id, so none can be read from the EHR or written to it.
/// </summary>
internal static class StatementFacts
{
    /// <summary>Begins the id of each entry that stands for a statement.</summary>
    public const string Prefix = "statement:";

    private static readonly ResourceKey ListKey = new("Statements", Prefix);

    /// <summary>The statements that a view rests on, oldest first.</summary>
    public static List<Statement> In(HospitalView view) =>
        [.. view.Record.Facts.Find<StatementsFact>(ListKey)?.Statements ?? []];

    /// <param name="record">It is left as it is.</param>
    public static FactSet Over(FactSet record, IReadOnlyList<Statement> statements)
    {
        if (statements.Count == 0)
        {
            return record;
        }

        var progress = statements
            .Where(statement => statement.Kind is StatementKind.Began or StatementKind.Ended or StatementKind.NeedsLonger)
            .GroupBy(statement => statement.Appointment)
            .SelectMany(same => Charts([.. same], record));
        var facts = new FactSet(record);
        facts.Set(ListKey, new StatementsFact(statements) { Key = ListKey });
        foreach (var fact in statements.SelectMany(Absence).Concat(progress))
        {
            facts.Set(fact.Key, fact);
        }

        return facts;
    }

    /// <summary>Once filed under their cases, these leave the record, or they would pass for how this hospital charts.</summary>
    public static void TakeChartsOut(FactSet facts)
    {
        foreach (var statement in facts.Find<StatementsFact>(ListKey)?.Statements ?? [])
        {
            facts.Forget(KeyOf("Encounter", statement));
            facts.Forget(KeyOf("Procedure", statement));
        }
    }

    /// <summary>The theatre or person that a statement takes out of use, if it does.</summary>
    public static ResourceKey? HolderOf(Statement statement) =>
        statement.Kind switch
        {
            StatementKind.TheatreClosed => new ResourceKey("Location", statement.Theatre!.Value.Value),
            StatementKind.PersonAway => Staff.KeyOf(statement.Person!.Value),
            _ => null,
        };

    private static ResourceKey KeyOf(string type, Statement statement) => new(type, $"{Prefix}{statement.Id}");

    private static IEnumerable<Fact> Absence(Statement statement)
    {
        if (HolderOf(statement) is { } holder)
        {
            var diary = KeyOf("Schedule", statement);
            yield return new ScheduleFact(IsActive: true, [holder], Horizon: null) { Key = diary };
            yield return new SlotFact(diary, SlotStatus.BusyUnavailable, statement.Time, null) { Key = KeyOf("Slot", statement) };
        }
    }

    // The start goes on an Encounter and the end on a Procedure. Times from two kinds of record are never learned from.
    private static IEnumerable<Fact> Charts(List<Statement> said, FactSet record)
    {
        var booking = new ResourceKey("Appointment", said[0].Appointment!);
        var theatre = new ResourceKey("Location", said[0].Theatre!.Value.Value);
        var start = When(StatementKind.Began);
        var end = When(StatementKind.Ended);
        var chart = new ProgressFact([booking], [], theatre, Start: null, End: null, IsOver: end is not null, []);
        yield return chart with { Key = KeyOf("Encounter", said[0]), Start = start };
        if (end is null)
        {
            yield break;
        }

        yield return chart with { Key = KeyOf("Procedure", said[0]), End = end };
        var order = CaseFile.KeyOf(said[0].Case!.Value);
        var open = record.All<ProgressFact>().Where(each => each is { IsEncounter: false, IsOver: false });
        foreach (var procedure in open.Where(each => each.Orders.Contains(order) || each.Appointments.Contains(booking)))
        {
            yield return procedure with { IsOver = true };
        }

        Moment? When(StatementKind kind) => said.Find(statement => statement.Kind == kind)?.Time.Start;
    }
}
