using Scsp.Core.Model;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation;

/// <summary>How a theatre's list for today will probably end, clean-up included.</summary>
/// <param name="PlannedFinish">If every case takes as long as expected.</param>
/// <param name="LikelyFinish">The median over the sampled days.</param>
/// <param name="ChanceOfOverrun">The share of those days on which it ends after closing.</param>
internal sealed record TheatreOutlook(TheatreId Theatre, Moment PlannedFinish, Moment LikelyFinish, double ChanceOfOverrun)
{
    /// <summary>One for each theatre that has a surgery under way, or a booking before the next day's lists begin.</summary>
    internal static List<TheatreOutlook> Of(Timetable table)
    {
        var today = table.Problem.Today;
        List<TheatreOutlook> outlooks = [];
        foreach (var theatre in table.Problem.Theatres)
        {
            if (table.ListOf(theatre).LastOrDefault(job => table[job].Place.Start < today.Span.End.Minutes) is { } last)
            {
                Add(theatre, table[last].Place.Start - last.Setup + last.Length, table[last].Late);
            }
            else if (theatre.BusyUntil is { } end)
            {
                Add(theatre, end, theatre.Late);
            }
        }

        return outlooks;

        void Add(Diary theatre, int end, Samples late)
        {
            var closing = theatre.Theatre!.OpenOn(today).End.Minutes;
            outlooks.Add(new(new(theatre.Id), new(end), new(end + late.Median()), late.ShareAbove(closing - end)));
        }
    }
}
