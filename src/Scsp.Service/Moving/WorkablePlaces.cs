using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Records.Statements;

namespace Scsp.Service.Moving;

/// <summary>Finds where a case could go as things stand, with no rule broken and nothing else moved.</summary>
internal sealed class WorkablePlaces
{
    private const int MostPlaces = 5;

    /// <summary>Starts are on the clock's fives, and leave the person a few minutes to choose.</summary>
    private const int StepMinutes = 5;

    /// <summary>Where beds or anaesthetists are what is short, every gap might be tried in vain.</summary>
    private const int MostChecks = 150;

    private readonly Snapshot _snapshot;
    private readonly Case _case;
    private readonly List<Commitment> _taken;

    /// <param name="id">One of the cases that must be treated.</param>
    public WorkablePlaces(HospitalView view, CaseId id)
    {
        _snapshot = Leeway.WithoutPins(view, [id]);
        _case = _snapshot.Find(id)!;
        var booked = _snapshot.Published.Bookings.Where(booking => booking.Case != id);
        _taken =
        [
            .. _snapshot.Commitments,
            .. booked.SelectMany(booking => BookingCommitments.Of(booking, _snapshot.Find(booking.Case)!, _snapshot.Hospital)),
            .. _snapshot.Surgeries.Select(each => new Commitment(each.HeldAsOf(_snapshot.Now), each.Theatre, each.Surgeon)),
        ];
    }

    /// <summary>
    /// The soonest in each of a few theatres. An elective's are within hours, and its present place is left out.
    /// </summary>
    public List<Booking> Best()
    {
        var hospital = _snapshot.Hospital;
        var gaps =
            from theatre in hospital.TheatresFor(_case)
            from surgeon in hospital.SurgeonsFor(_case)
            from start in Starts(theatre, surgeon)
            let booking = new Booking(_case.Id, theatre.Id, surgeon.Id, start)
            where !IsWhereItIs(booking)
            where _case.Kind == CaseKind.NonElective || hospital.OpenMinutes(theatre.Id, new(start, start + 1)) > 0
            orderby start, theatre.Reserved != (_case.Kind == CaseKind.NonElective)
            select booking;
        var move = new ManualMove(_snapshot, [_case.Id]);
        List<Booking> found = [];
        foreach (var gap in gaps.Where(gap => found.TrueForAll(place => place.Theatre != gap.Theatre)).Take(MostChecks))
        {
            var staffed = move.Staffed([gap]);
            found.AddRange(move.Check(staffed).Count == 0 ? staffed : []);
            if (found.Count == MostPlaces)
            {
                break;
            }
        }

        return found;
    }

    private bool IsWhereItIs(Booking place) =>
        _snapshot.Published.Of(_case.Id) is { } own
        && own.Theatre == place.Theatre
        && Math.Abs(own.Start - place.Start) <= StepMinutes;

    private IEnumerable<Moment> Starts(Theatre theatre, Surgeon surgeon)
    {
        var busy = _taken
            .Where(owed => owed.Theatre == theatre.Id || owed.Surgeon == surgeon.Id)
            .Select(owed => owed.Time)
            .Concat(theatre.Closed)
            .Concat(surgeon.Away)
            .ToList();
        var soonest = Moment.Max(_snapshot.Now + _case.Setup + StepMinutes, _case.FirstStart());
        var opening = theatre.OpenOn(_snapshot.Hospital.Calendar.DayOf(soonest)).Start;
        var freeFrom = busy.Select(time => time.End).Concat(surgeon.Available.Select(shift => shift.Start)).Append(opening);
        return freeFrom
            .Where(moment => moment > _snapshot.Now && moment < _snapshot.Now + Conventions.Day)
            .Select(moment => Moment.Max(soonest, moment + _case.Setup))
            .Append(soonest)
            .Select(start => start + ((StepMinutes - (start.Minutes % StepMinutes)) % StepMinutes))
            .Distinct()
            .Where(start => surgeon.Available.Any(shift => shift.Contains(start - _case.Setup)))
            .Where(start => !busy.Exists(_case.HeldFrom(start).Overlaps));
    }
}
