using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Planning;

// Finds when a case can start.
internal sealed partial class Draft
{
    /// <summary>The first start at or after <paramref name="from"/> that breaks no rule of time; null if there is none.</summary>
    /// <param name="theatre">Null asks only when all else could start.</param>
    public Moment? EarliestStart(Case @case, TheatreId? theatre, Surgeon surgeon, Moment from)
    {
        var room = theatre is { } id ? Snapshot.Hospital.Find(id) : null;
        if (room is not null && surgeon.Sites.Count > 0 && !surgeon.MayEnter(room, @case))
        {
            return null;
        }

        from = Moment.Max(from, @case.FirstStart());
        if (@case.Kind == CaseKind.NonElective)
        {
            from = Moment.Max(from, @case.Listed + @case.Setup);
        }

        var usual = FirstFit(@case, room, surgeon, Moment.Max(from, Snapshot.Now + @case.Setup), @case.Allowed.End);
        return Turnover.Concerns(@case.Id) ? OnTheHeels(@case, room, surgeon, Moment.Max(from, Snapshot.Now), usual) : usual;
    }

    /// <summary>The first start behind all that is on a theatre's list for today.</summary>
    public Moment StartAfterList(Case @case, TheatreId theatre, Timeline list) =>
        Turnover.Concerns(@case.Id) ? StartAfterPartners(@case, theatre, list) : list.Release(Today.Span.End) + @case.Setup;

    /// <summary>Picks out the holders whose turnover a case may overlap, because people booked them so.</summary>
    public Predicate<object?>? PartnersOf(Case @case, TheatreId? theatre, Moment start) =>
        Turnover.Concerns(@case.Id) ? PartnersOf(new TimedCase(@case.Id, theatre, @case.SurgeryFrom(start))) : null;

    private Predicate<object?> PartnersOf(TimedCase own) =>
        holder => TimingOf(holder) is { } other && (Turnover.Follows(own, other) || Turnover.Follows(other, own));

    private Moment StartAfterPartners(Case @case, TheatreId theatre, Timeline list)
    {
        var start = Moment.DistantPast;
        var today = list.Claims.Where(claim => claim.By is Booking or Surgery && claim.Time.Start < Today.Span.End);
        foreach (var (time, by) in today)
        {
            var usual = time.End + @case.Setup;
            var booked = TimingOf(by) is { } ahead ? Turnover.StartAfter(ahead, @case.Id, theatre) : null;
            start = Moment.Max(start, Moment.Min(usual, booked ?? usual));
        }

        return start;
    }

    // Skipping past what is in the way also skips the start just behind a partner, so the search begins again at each of those.
    private Moment? OnTheHeels(Case @case, Theatre? theatre, Surgeon surgeon, Moment from, Moment? best)
    {
        var staysInTheatre = theatre is null || Snapshot.Published.Of(@case.Id)?.Theatre == theatre.Id;
        foreach (var partner in Turnover.AheadOf(@case.Id).Keys)
        {
            var hasBegun = _begun.TryGetValue(partner, out var begun);
            var ahead = hasBegun ? begun : TimingOf(BookingOf(partner));
            if (ahead is null || Turnover.StartAfter(ahead.Value, @case.Id, theatre?.Id) is not { } start || start < from)
            {
                continue;
            }

            var isSetUp = start >= Snapshot.Now + @case.Setup;
            if (isSetUp || (hasBegun && staysInTheatre))
            {
                var before = best ?? @case.Allowed.End;
                best = FirstFit(@case, theatre, surgeon, start, isSetUp ? before : Moment.Min(before, start + 1)) ?? best;
            }
        }

        return best;
    }

    private Moment? FirstFit(Case @case, Theatre? theatre, Surgeon surgeon, Moment start, Moment before)
    {
        var room = theatre is null ? null : Of(theatre.Id);
        var operating = Of(surgeon.Id);
        var patient = Of(@case.Patient);
        var hasPartners = Turnover.Concerns(@case.Id);
        while (Window.FirstIn(surgeon.Available, start - @case.Setup) is { } setup && setup + @case.Setup < before)
        {
            start = setup + @case.Setup;
            var held = @case.HeldFrom(start);
            var surgery = @case.SurgeryFrom(start);
            var partners = hasPartners ? PartnersOf(@case, theatre?.Id, start) : null;
            var forPeople = Math.Max(operating.Delay(surgeon.Alternates ? surgery : held, partners), patient.Delay(surgery));
            int? delay = Math.Max(room?.Delay(held, partners) ?? 0, Math.Max(forPeople, DelayForTeam(@case, surgery, partners)));
            if (delay == 0 && theatre is not null)
            {
                delay = DelayForHours(@case, theatre, surgeon.Id, held);
            }

            if (delay == 0 && @case.Needs.Count > 0)
            {
                delay = Allocator.Delay(@case, theatre?.Id, start);
            }

            if (delay is not > 0)
            {
                return start + delay;
            }

            start += delay.Value;
        }

        return null;
    }

    private int DelayForTeam(Case @case, Window surgery, Predicate<object?>? partners)
    {
        var delay = 0;
        for (var index = 0; index < @case.Team.Count; index++)
        {
            var member = @case.Team[index];
            delay = Math.Max(delay, Of(member).Delay(Snapshot.Hospital.TimeOf(member, @case, surgery), partners));
        }

        return delay;
    }

    // Null if the theatre never opens again.
    private int? DelayForHours(Case @case, Theatre theatre, SurgeonId surgeon, Window held)
    {
        var mayBeKeptOut = theatre.Sessions.Count > 0 && @case.Kind != CaseKind.NonElective;
        if (mayBeKeptOut && EndOfSession(@case, theatre, surgeon, held) is { } end)
        {
            return end - held.Start;
        }

        return Window.FirstIn(theatre.Available, held.Start) - held.Start;
    }

    private Moment? EndOfSession(Case @case, Theatre theatre, SurgeonId surgeon, Window held) =>
        theatre.SessionsClosedTo(@case, surgeon, Snapshot.Now).FirstOrDefault(session => session.Time.Overlaps(held))?.Time.End;

    private TimedCase? TimingOf(object? holder) =>
        holder switch
        {
            Booking booking => new(booking.Case, booking.Theatre, CaseOf(booking).SurgeryFrom(booking.Start)),
            Surgery surgery => new(surgery.Case.Id, surgery.Theatre, surgery.TimeAsOf(Snapshot.Now)),
            _ => null,
        };
}
