using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

/// <summary>How the heuristics keep cases in their own sessions, and out of other people's.</summary>
internal static class Sessions
{
    public static bool IsBrokenInto(Theatre theatre, Case @case, SurgeonId surgeon, Moment start, Moment now) =>
        theatre.SessionsClosedTo(@case, surgeon, now).Any(session => session.Time.Overlaps(@case.HeldFrom(start)));

    /// <summary>The first place at which an elective's surgery lies inside a session of its own; null if there is none.</summary>
    /// <param name="firstStart">The first start that may be offered in each theatre.</param>
    public static Booking? FirstOwn(Draft draft, Case @case, IEnumerable<Theatre> theatres, Func<Theatre, Moment> firstStart)
    {
        var usual = draft.Snapshot.Published.Of(@case.Id);
        var places =
            from theatre in theatres
            from session in theatre.Sessions
            where session.Time.End > draft.Snapshot.Now && session.Time.Overlaps(@case.Allowed)
            from surgeon in draft.Snapshot.Hospital.SurgeonsFor(@case)
            where session.BelongsTo(@case, surgeon.Id)
            let start = draft.EarliestStart(@case, theatre.Id, surgeon, Moment.Max(firstStart(theatre), session.Time.Start))
            where start + @case.Duration <= session.Time.End
            orderby usual is not null && surgeon.Id != usual.Surgeon, start, theatre.Id != usual?.Theatre
            select new Booking(@case.Id, theatre.Id, surgeon.Id, start!.Value);
        return places.FirstOrDefault();
    }
}
