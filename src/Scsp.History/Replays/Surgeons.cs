using Scsp.Core.Model;
using Scsp.History.Logs;

namespace Scsp.History.Replays;

/// <summary>Decides who must be free for each logged case.</summary>
internal sealed class Surgeons
{
    private readonly HashSet<(string Surgeon, DateOnly? Date)> _inTwoTheatres = [];

    /// <param name="cases">In order of start.</param>
    public Surgeons(IEnumerable<LoggedCase> cases, int turnover)
    {
        foreach (var own in cases.Where(@case => @case.Surgeon.Length > 0).GroupBy(@case => @case.Surgeon))
        {
            var latest = own.First();
            foreach (var @case in own.Skip(1))
            {
                if (@case.SiteAndTheatre != latest.SiteAndTheatre && @case.Start < latest.End?.AddMinutes(turnover))
                {
                    _inTwoTheatres.Add((own.Key, latest.Date));
                    _inTwoTheatres.Add((own.Key, @case.Date));
                }

                latest = @case.End > latest.End ? @case : latest;
            }
        }
    }

    /// <summary>
    /// A consultant who is named in two theatres at once had a team in each, and a list with no name has its own.
    /// </summary>
    public SurgeonId Of(LoggedCase @case)
    {
        if (@case.Surgeon.Length == 0)
        {
            return new($"{(@case.IsNonElective ? "On call" : "Surgeon")} in {@case.SiteAndTheatre}");
        }

        var hasTeams = _inTwoTheatres.Contains((@case.Surgeon, @case.Date));
        return new(hasTeams ? $"{@case.Surgeon} in {@case.SiteAndTheatre}" : @case.Surgeon);
    }
}
