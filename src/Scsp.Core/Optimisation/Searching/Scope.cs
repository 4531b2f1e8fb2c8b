using Scsp.Core.Decisions;
using Scsp.Core.Model;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>
/// What the search may take up. Any other case moves only to make way, so a list that no news touches stays as it is.
/// </summary>
/// <param name="Theatres">Their lists are reconsidered, and may take add-ons.</param>
/// <param name="Jobs">Each is reconsidered on its own.</param>
/// <param name="Until">Where those lists end.</param>
internal sealed record Scope(IReadOnlyList<Diary> Theatres, IReadOnlyList<Job> Jobs, int Until)
{
    /// <summary>
    /// The theatres that the news or the repair touches, and the idle ones too while a day's lists are drawn up.
    /// </summary>
    public static HashSet<TheatreId> Touched(Update update, Plan repaired, bool isResequencing)
    {
        var snapshot = update.Snapshot;
        var all = snapshot.Hospital.Theatres.Select(theatre => theatre.Id);
        var electives = repaired.Bookings.Where(booking => snapshot.Find(booking.Case)!.Kind != CaseKind.NonElective).ToList();
        var moved = electives.FindAll(booking => !booking.IsAt(snapshot.Published.Of(booking.Case)));
        var isDrawingUp = update.IsStartOfDay && moved.Exists(booking => snapshot.Published.Of(booking.Case) is null);
        var surgeons = update.Disruptions.Select(disruption => disruption.Surgeon).OfType<SurgeonId>().ToHashSet();
        var idle = isDrawingUp ? all.Except(electives.Select(booking => booking.Theatre)) : [];
        return
        [
            .. isResequencing ? all : idle,
            .. update.Disruptions.Select(disruption => disruption.Theatre).OfType<TheatreId>(),
            .. repaired.Bookings.Where(booking => surgeons.Contains(booking.Surgeon)).Select(booking => booking.Theatre),
            .. moved.Select(booking => booking.Theatre),
        ];
    }

    /// <summary>
    /// Those theatres, with every waiting non-elective and every case that the repair had to move or leave out.
    /// </summary>
    public static Scope Of(Problem problem, HashSet<TheatreId> theatres)
    {
        var until = problem.Today.Span.End.Minutes;
        bool IsOnThoseLists(Job job) =>
            problem.Start[job.Index] is { } place && place.Start < until && theatres.Contains(new(place.Theatre.Id));
        return new(
            [.. problem.Theatres.Where(theatre => theatres.Contains(new(theatre.Id)))],
            [.. problem.Jobs.Where(job => !job.IsOptional && (job.IsUrgent || (!job.Stands && !IsOnThoseLists(job))))],
            until
        );
    }
}
