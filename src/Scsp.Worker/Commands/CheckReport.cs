using Scsp.Fhir.Writing;
using Scsp.Records.Describing;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>All that <c>check</c> found. Its members are those of <c>check --json</c>.</summary>
/// <param name="Limits">How many there are of each kind of limited resource.</param>
/// <param name="Faults">Settings that the record contradicts. With any, the command fails.</param>
internal sealed record CheckReport(
    string Mode,
    string Policy,
    string TimeZone,
    ServerCheck Server,
    RecordCounts Counts,
    IReadOnlyDictionary<string, int> Limits,
    Understanding Understood,
    IReadOnlyList<CheckRemark> SetAside,
    FirstCycle FirstCycle,
    IReadOnlyList<string> Faults
)
{
    public static CheckReport Of(
        ScspSettings settings,
        ServerCheck server,
        HospitalView view,
        Understanding understood,
        Revision revision
    )
    {
        var orders = view.Files.Values.Count(file => file.Order is { State: OrderState.Active, IsStandIn: false });
        var created = revision.Transactions.SelectMany(entries => entries).Where(entry => entry.Replaces is null);
        var firstCycle = new FirstCycle(
            view.Snapshot.Cases.Count,
            [.. revision.Moves.Select(move => new CheckRemark($"{move.File.Order.Key}", move.Reason!))],
            [.. revision.Flags.Select(flag => new CheckRemark($"{CaseFile.KeyOf(flag.Case)}", flag.Reason))],
            created.CountBy(entry => entry.Key.Type).ToDictionary()
        );
        return new CheckReport(
            $"{settings.Service.Mode}",
            settings.Engine.Settings.Policy,
            settings.Contract.Calendar.TimeZone,
            server,
            new RecordCounts(understood.Theatres.Count, understood.Surgeons.Count, orders, view.Bookings.Count),
            view.Snapshot.Hospital.Resources.GroupBy(each => $"{each.Kind}")
                .ToDictionary(kind => kind.Key, kind => kind.Sum(each => each.Capacity)),
            understood,
            [.. view.SetAside.Select(aside => new CheckRemark($"{aside.Key}", aside.Reason))],
            firstCycle,
            [.. SettingFaults.In(view)]
        );
    }
}

internal sealed record RecordCounts(int Theatres, int Surgeons, int ActiveOrders, int Bookings);

internal sealed record CheckRemark(string Resource, string Reason);

/// <summary>What a first cycle would do if it were allowed to write.</summary>
/// <param name="Creates">How many resources of each type it would create.</param>
internal sealed record FirstCycle(
    int CasesToPlan,
    IReadOnlyList<CheckRemark> Changes,
    IReadOnlyList<CheckRemark> NeedsAPerson,
    IReadOnlyDictionary<string, int> Creates
);
