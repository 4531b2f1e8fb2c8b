using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Searching;
using Scsp.Core.Planning;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation;

/// <summary>
/// Works out why each case moved: it could not stay, it made way for another, or the move is of some benefit. A cause names
/// the event that began the chain, and then whatever is in the way.
/// </summary>
/// <param name="before">The simple repair, as a timetable.</param>
/// <param name="repair">The same as a draft, which knows why it moved what it did.</param>
internal sealed class Causes(Update update, Timetable before, Timetable after, Draft repair)
{
    /// <summary>Idle time ahead of a case that was put back is accounted for from this length on.</summary>
    private const int NoticeableMinutes = 10;

    private readonly Snapshot _snapshot = update.Snapshot;
    private readonly Gains _gains = new(update, before, after);

    // What those whom a case holds up are told.
    private readonly Dictionary<CaseId, string> _knockOns = [];

    // For a case that a shortage moved, and for those whom it holds up, the event that brought the shortage about.
    private readonly Dictionary<CaseId, string> _events = [];

    private Plan Plan => field ??= after.ToPlan();

    private Draft Final => field ??= Draft.Holding(_snapshot, Plan.Bookings);

    private Shortages Shortages => field ??= new(_snapshot, update.Promised ?? _snapshot.Published, Plan, WhyMoved);

    public Dictionary<CaseId, string> OfAll()
    {
        var moved = after.Problem.Jobs.Where(job => after[job].IsBooked && HasMoved(job));
        var explained = moved.Where(job => !job.IsUrgent || job.Published is not null).OrderBy(job => after[job].Rank);
        return explained.ToDictionary(job => job.Case.Id, CauseOf);
    }

    private static string Sentence(params string?[] clauses)
    {
        var said = clauses.OfType<string>().Distinct().ToList();
        return string.Join(", and ", said.Skip(1).Select(Bottlenecks.InSentence).Prepend(said[0]));
    }

    private static bool NeedTheSame(Case one, Case other) =>
        one.Needs.SelectMany(need => need.OneOf).Intersect(other.Needs.SelectMany(need => need.OneOf)).Any();

    private bool HasMoved(Job job) => job.Promise?.Start != after[job].Place.Start || IsElsewhere(job);

    private bool IsElsewhere(Job job) => after[job].IsBooked && job.IsReassignedBy(after[job].Place);

    private string CauseOf(Job job)
    {
        var id = job.Case.Id;
        var booking = after.Problem.BookingOf(job, after[job]);
        if (job.IsOptional)
        {
            return $"{NameOf(booking.Theatre)} has time to spare";
        }

        var forced = repair.Causes.GetValueOrDefault(id);
        if (_snapshot.Published.Of(id) is not { } old)
        {
            return forced ?? "The case had no time";
        }

        var obstacle = ObstacleTo(booking.IsAt(old) ? update.Promised?.Of(id) ?? old : old);
        if (booking.Start < old.Start && obstacle?.Passes != false)
        {
            var gain = _knockOns[id] = _gains.Of(job, WhyMoved);
            return forced is null || obstacle is null
                ? gain
                : $"{NameOf(booking.Theatre)} has an earlier gap, and the old time is lost ({Bottlenecks.InSentence(forced)})";
        }

        var emergency = EmergencyAhead(job, old, booking) ?? EmergencyWithItsNeed(job, old, obstacle);
        var slip = forced is null ? null : SlipBehind(forced, obstacle);
        var root = slip ?? forced ?? emergency ?? Inherited(obstacle);
        if (root is null)
        {
            return _knockOns[id] = _gains.Of(job, WhyMoved);
        }

        var allowance = Allowance(job, old, booking);
        var isOwn = forced is null && emergency is null && obstacle!.IsOwn;
        _knockOns[id] = slip ?? repair.KnockOnOf(id) ?? (isOwn ? Obstacles.KnockOn(old, root, _snapshot) : root);
        var lacking = job.Case.Needs.Where(need => Obstacles.Lacking(need) == root).SelectMany(need => need.OneOf);
        var @event = emergency is null ? Shortages.EventBehind(old, lacking) ?? EventAhead(obstacle, root) : null;
        if (@event is not null)
        {
            _events[id] = @event;
        }

        return Sentence(@event, root, emergency, InTheWay(obstacle, job, old), allowance);
    }

    // The repair knows why a case had to move even if its turn to be explained has not come.
    private string? WhyMoved(CaseId id) =>
        _events.GetValueOrDefault(id) ?? Shortages.EventIn(_knockOns.GetValueOrDefault(id) ?? EventInRepair(id));

    private string? EventInRepair(CaseId id)
    {
        var @case = _snapshot.Find(id)!;
        if (@case.Kind == CaseKind.NonElective && _snapshot.Published.Of(id) is null)
        {
            return Deadline(@case);
        }

        var cause = repair.Causes.GetValueOrDefault(id);
        return @case.Needs.Any(need => Obstacles.Lacking(need) == cause) ? null : repair.KnockOnOf(id);
    }

    private string? EventAhead(Obstacle? obstacle, string root) =>
        obstacle?.By?.Claim.By is Booking ahead && _knockOns.GetValueOrDefault(ahead.Case) == root
            ? _events.GetValueOrDefault(ahead.Case)
            : null;

    // What would stop the case from going back, were all else to stay as it now is.
    private Obstacle? ObstacleTo(Booking old)
    {
        var undo = Final.Lift([Final.BookingOf(old.Case)!]);
        var obstacle = Obstacles.InTheWayOf(old, Final);
        undo();
        return obstacle;
    }

    // The repair finds a case that has slipped already in its later place, and can say only that the time is taken.
    private string? SlipBehind(string forced, Obstacle? obstacle)
    {
        if (obstacle?.By?.Claim.By is not Booking ahead || !forced.EndsWith(Obstacles.Taken, StringComparison.Ordinal))
        {
            return null;
        }

        var hasSlipped = update.Promised?.Of(ahead.Case)?.Start < _snapshot.Published.Of(ahead.Case)?.Start;
        return hasSlipped ? Obstacles.LateList(ahead.Theatre, _snapshot) : _knockOns.GetValueOrDefault(ahead.Case);
    }

    private string? Inherited(Obstacle? obstacle) =>
        obstacle?.By?.Claim.By is Booking ahead ? _knockOns.GetValueOrDefault(ahead.Case) ?? AddOn(ahead) : obstacle?.Cause;

    private string? AddOn(Booking ahead) =>
        _snapshot.MustTreat(ahead.Case) ? null : $"A patient from the waiting list is offered time in {NameOf(ahead.Theatre)}";

    // One that has newly gone ahead of the case, in its theatre or with its people.
    private string? EmergencyAhead(Job job, Booking old, Booking booking)
    {
        var place = job.Published.GetValueOrDefault();
        var held = job.Case.HeldFrom(old.Start);
        var lost = IsElsewhere(job) ? held : held with { End = Moment.Max(held.End, booking.Start - job.Setup) };
        var sharing = job.Companions.Append(place.Theatre).Append(place.Surgeon).SelectMany(after.ListOf);
        return EmergencyAmong(sharing.Where(other => other != job && !WasAhead(other)), lost);

        bool WasAhead(Job other) => other.Published?.Start < place.Start && !IsElsewhere(other);
    }

    private string? EmergencyWithItsNeed(Job job, Booking old, Obstacle? obstacle)
    {
        if (!job.Case.Needs.Any(need => Obstacles.Lacking(need) == obstacle?.Cause))
        {
            return null;
        }

        var lacking = job.Case with { Needs = [.. job.Case.Needs.Where(need => Obstacles.Lacking(need) == obstacle!.Cause)] };
        var rivals = after.Problem.Jobs.Where(other => other != job && after[other].IsBooked && HasMoved(other));
        return EmergencyAmong(rivals.Where(other => NeedTheSame(lacking, other.Case)), job.Case.HeldFrom(old.Start));
    }

    private string? EmergencyAmong(IEnumerable<Job> jobs, Window time)
    {
        var urgent = jobs.FirstOrDefault(job => job.IsUrgent && job.Case.HeldFrom(new(after[job].Place.Start)).Overlaps(time));
        return urgent is null ? null : Deadline(urgent.Case);
    }

    private string Deadline(Case urgent) => $"A non-elective case must start by {_snapshot.Describe(urgent.Due)}";

    // A surgery or an emergency in the case's own theatre has been named already.
    private string? InTheWay(Obstacle? obstacle, Job job, Booking old)
    {
        if (obstacle?.By is not var (holder, (time, by)))
        {
            return null;
        }

        if (holder != NameOf(old.Theatre))
        {
            return $"{holder} is not free until {_snapshot.Describe(time.End)}";
        }

        if (by is not Booking other || _snapshot.Find(other.Case) is not { Kind: not CaseKind.NonElective } @case)
        {
            return null;
        }

        var end = !IsElsewhere(job) && after.Ahead(job) is { } ahead
            ? new Moment(after[ahead].Place.Start + ahead.Duration)
            : other.Start + @case.Duration;
        return $"the case ahead in {holder} now ends at {_snapshot.Describe(end)}";
    }

    // A case is put back once, by what is likely, which may be more than is needed so far.
    private string? Allowance(Job job, Booking old, Booking booking)
    {
        if (job.IsUrgent || job.IsReassignedBy(after[job].Place))
        {
            return null;
        }

        var ahead = after.Ahead(job);
        var from = ahead is null ? old.Start : Moment.Max(old.Start, new(after[ahead].Place.Start));
        var undo = Final.Lift([Final.BookingOf(old.Case)!]);
        var soonest = Final.EarliestStart(job.Case, booking.Theatre, _snapshot.Hospital.Find(booking.Surgeon)!, from);
        undo();
        var spare = booking.Start - soonest;
        return spare >= NoticeableMinutes ? $"{spare} min are allowed for further delay" : null;
    }

    private string NameOf(TheatreId theatre) => _snapshot.Hospital.NameOf(theatre);
}
