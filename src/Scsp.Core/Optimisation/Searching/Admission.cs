using System.Runtime.InteropServices;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>What sites, sessions and theatres' own hours mean for one case. Times are minutes since 1970.</summary>
internal sealed class Admission(Case @case, Snapshot snapshot, TheatreDay today)
{
    private readonly Dictionary<(int Theatre, int Surgeon), Access> _known = [];
    private readonly bool _isAddOn = !snapshot.MustTreat(@case.Id);

    private bool? _wantsOwnSession;

    /// <summary>Null if none of them restricts the case, which then costs the search nothing.</summary>
    public static Admission? Of(Case @case, Snapshot snapshot, TheatreDay today)
    {
        var hospital = snapshot.Hospital;
        var mayStray = @case.Site is null && hospital.HasSites;
        var isFitted = hospital.HasOwnHours && !snapshot.MustTreat(@case.Id);
        return hospital.HasSessions || mayStray || isFitted ? new(@case, snapshot, today) : null;
    }

    /// <summary>A start that clears what keeps the case out at another, or <see cref="Diary.Never"/>.</summary>
    public int FirstFrom(int start, Diary theatre, Diary surgeon)
    {
        var access = AccessTo(theatre, surgeon);
        if (access.Starts is { } starts)
        {
            start = Diary.FirstIn(starts, start);
        }

        foreach (var session in @case.Kind == CaseKind.NonElective ? [] : access.Others)
        {
            start = session.Overlaps(@case.HeldFrom(new(start))) ? session.End.Minutes + @case.Setup : start;
        }

        return start;
    }

    /// <summary>How many minutes of other people's sessions the case takes.</summary>
    public int MinutesTaken(in Position place)
    {
        var minutes = 0;
        foreach (var session in AccessTo(place.Theatre, place.Surgeon).Others)
        {
            minutes += session.MinutesShared(@case.HeldFrom(new(place.Start)));
        }

        return minutes;
    }

    /// <summary>
    /// Whether an elective is outside every session of its own although it has one. Where people put it is never astray.
    /// </summary>
    public bool IsAstray(in Position place, in Position? published)
    {
        _wantsOwnSession ??= @case.Kind == CaseKind.Elective && snapshot.Hospital.TheatresFor(@case).Any(HasOwnSession);
        var wasPutOutside = published is { } old && old.Theatre == place.Theatre && !IsAtHome(old);
        return _wantsOwnSession.Value && !wasPutOutside && !IsAtHome(place);
    }

    private bool HasOwnSession(Theatre theatre) =>
        theatre.Sessions.Any(session => IsInReach(session) && @case.Surgeons.Any(surgeon => session.BelongsTo(@case, surgeon)));

    private bool IsInReach(Session session) => session.Time.End > snapshot.Now && session.Time.Overlaps(@case.Allowed);

    private bool IsAtHome(in Position place) =>
        Diary.FirstIn(AccessTo(place.Theatre, place.Surgeon).Own, place.Start) == place.Start;

    private Access AccessTo(Diary theatre, Diary surgeon) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_known, (theatre.Index, surgeon.Index), out _) ??= Find(theatre, surgeon);

    private Access Find(Diary room, Diary surgeon)
    {
        if (room.Theatre is not { } theatre || surgeon.Surgeon?.MayEnter(theatre, @case) == false)
        {
            return new([], [], []);
        }

        var id = new SurgeonId(surgeon.Id);
        var fitting = theatre.HoursOn(today).Select(open => new Window(open.Start + @case.Setup, open.End - @case.Duration + 1));
        var others = theatre.SessionsClosedTo(@case, id, snapshot.Now).Where(session => session.Time.End > snapshot.Now);
        var own = theatre.Sessions.Where(session => IsInReach(session) && session.BelongsTo(@case, id));
        return new(
            _isAddOn ? [.. Window.Merge(fitting)] : null,
            [.. Window.Merge(others.Select(session => session.Time))],
            [.. Window.Merge(own.Select(session => session.Time))]
        );
    }

    /// <param name="Starts">When the case may start in a theatre with a surgeon; null if at any time.</param>
    /// <param name="Others">Other people's sessions there.</param>
    /// <param name="Own">Its own.</param>
    private sealed record Access(Window[]? Starts, Window[] Others, Window[] Own);
}
