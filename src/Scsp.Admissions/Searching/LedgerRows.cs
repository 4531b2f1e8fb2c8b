using Scsp.Admissions.Model;
using Scsp.Core.Model;

namespace Scsp.Admissions.Searching;

/// <summary>
/// Lays out all that is counted by the day as rows of accounts: each surgeon's minutes, each surgeon's clashes between
/// sessions, each limit, and the time that emergencies need.
/// </summary>
internal sealed class LedgerRows
{
    private const int Unlimited = int.MaxValue / 2;

    private readonly AdmissionProblem _problem;
    private readonly Dictionary<SurgeonId, int> _surgeons;
    private readonly Dictionary<ResourceId, int> _limits;

    public LedgerRows(AdmissionProblem problem)
    {
        _problem = problem;
        Surgeons = [.. problem.Surgeons.OrderBy(surgeon => surgeon.Id.Value, StringComparer.Ordinal)];
        Limits = [.. problem.Limits.OrderBy(limit => limit.Id.Value, StringComparer.Ordinal)];
        _surgeons = Surgeons.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        _limits = Limits.Index().ToDictionary(entry => entry.Item.Id, entry => FirstLimit + entry.Index);
    }

    /// <summary>The first rows are these people's minutes, in this order.</summary>
    public SurgeonTime[] Surgeons { get; }

    public DailyLimit[] Limits { get; }

    public int FirstClash => Surgeons.Length;

    public int FirstLimit => 2 * Surgeons.Length;

    public int Emergencies => FirstLimit + Limits.Length;

    public int Count => Emergencies + 1;

    public int RowOf(SurgeonId? person) => person is { } id ? _surgeons.GetValueOrDefault(id, Post.None) : Post.None;

    public Draw[] DrawsOf(ListedPatient patient)
    {
        var team = patient.Team.Distinct().Select(member => RowOf(member)).Where(row => row != Post.None);
        List<Draw> draws =
        [
            .. team.Select(row => new Draw(row, patient.Minutes, Days: 1)),
            .. patient.Demands.Select(demand => new Draw(_limits[demand.Limit], demand.Amount, demand.Days)),
        ];
        if (_problem.EmergencyMinutes.Count > 0)
        {
            draws.Add(new Draw(Emergencies, patient.Minutes, Days: 1));
        }

        return [.. draws.OrderBy(draw => draw.Row)];
    }

    /// <summary>Row by row and day by day, before any patient has a date.</summary>
    public IEnumerable<Account> Open()
    {
        var days = Enumerable.Range(0, _problem.Days).ToList();
        var sessions = _problem.Sessions.ToLookup(session => session.Day, session => session.Minutes);
        return
        [
            .. Surgeons.SelectMany(surgeon => surgeon.Minutes).Select(Holding),
            .. Surgeons.SelectMany(_ => days).Select(_ => Holding(0)),
            .. Limits.SelectMany(_ => days, OfLimit),
            .. days.Select(day => OfEmergencies(sessions[day].Sum(), _problem.EmergencyMinutes.ElementAtOrDefault(day))),
        ];
    }

    public static Account Holding(int capacity) => new() { Capacity = capacity, Comfortable = capacity };

    private Account OfLimit(DailyLimit limit, int day)
    {
        var account = Holding(limit.Capacity?[day] ?? Unlimited) with { Used = limit.Taken.ElementAtOrDefault(day) };
        return limit.Level is { } level && level < account.Capacity
            ? account with
            {
                Comfortable = level,
                Square = (float)(_problem.Aims.BedPeak / Math.Max(AdmissionAims.SmallWard, level)),
            }
            : account;
    }

    private Account OfEmergencies(int offered, int needed) =>
        Holding(Unlimited) with
        {
            Comfortable = Math.Max(0, offered - needed),
            Linear = (float)(_problem.Aims.EmergencyHour / 60),
        };
}
