using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Availability;

/// <summary>Time that is taken by things that the engine does not plan.</summary>
internal sealed class Commitments(ResolvedRecord record, SlotDiaries diaries, SessionReader sessions, BookedMargins margins)
{
    private readonly FactSet _facts = record.Facts;
    private readonly HospitalSettings _hospital = record.Conventions.Hospital;
    private readonly Dictionary<ResourceKey, ResourceId> _wards = record
        .WardLocations()
        .DistinctBy(ward => ward.Location)
        .ToDictionary();

    /// <param name="bookings">
    /// Those among them that are not planned, under way or cancelled keep their setup and clean-up clear.
    /// </param>
    /// <param name="patients">Only these patients' other appointments can matter.</param>
    /// <param name="ofTeams">What people owe to bookings that do not hold them.</param>
    public List<Commitment> All(
        IReadOnlyList<CaseFile> files,
        IReadOnlyList<BookedCase> bookings,
        IReadOnlySet<PatientId> patients,
        IEnumerable<Commitment> ofTeams
    )
    {
        var booked = bookings.ToDictionary(booking => booking.Appointment.Key);
        var explained = files.SelectMany(file => file.Progress).Select(chart => chart.Key).ToHashSet();
        var ofAppointments =
            from appointment in _facts.All<AppointmentFact>()
            let booking = booked.GetValueOrDefault(appointment.Key)
            where
                booking is null
                    ? appointment.IsLive && !sessions.Includes(appointment)
                    : booking.State is BookingState.Later or BookingState.LeftAlone
            where record.TimeOf(appointment).Overlaps(record.Horizon)
            from commitment in Of(appointment, booking?.Case, patients)
            select commitment;
        var yielding = ofTeams.Concat(diaries.Holders.SelectMany(BusySlots)).Concat(bookings.SelectMany(StillInTheatre));
        var unexplained = _facts.All<ProgressFact>().Where(chart => !explained.Contains(chart.Key)).SelectMany(Unexplained);
        return
        [
            .. ofAppointments
                .Concat(yielding.SelectMany(commitment => Trimmed(commitment, core: null)))
                .Concat(unexplained)
                .OrderBy(commitment => commitment.Time.Start),
        ];
    }

    private IEnumerable<Commitment> Trimmed(Commitment commitment, Window? core)
    {
        var holder = commitment.Theatre as object ?? commitment.Surgeon as object ?? commitment.Resource;
        return holder is null
            ? [commitment]
            : margins.Trim(holder, commitment.Time, core).Select(time => commitment with { Time = time });
    }

    private IEnumerable<Commitment> Of(AppointmentFact appointment, Case? @case, IReadOnlySet<PatientId> patients)
    {
        var time = @case?.SurgeryFrom(appointment.Start!.Value) ?? record.TimeOf(appointment);
        var held = @case?.HeldFrom(time.Start) ?? time;
        foreach (var need in @case?.Needs.Where(need => need.IsPooled) ?? [])
        {
            yield return new Commitment(
                need.Stay is { } stay ? new Window(time.End, time.End + stay) : held,
                Resource: need.OneOf[0]
            );
        }

        // A booking that a refusal has left to a person keeps its theatre and surgeon until that person has seen to it.
        var actors = appointment
            .Participants.Where(party => @case is not null || !party.HasDeclined)
            .Select(party => party.Actor);
        foreach (var actor in actors)
        {
            if (patients.Contains(new($"{actor}")) && !IsStay(appointment))
            {
                yield return new Commitment(time, Patient: new($"{actor}"));
            }

            foreach (var commitment in Holding(actor, held) is { } whole ? Trimmed(whole, core: time) : [])
            {
                yield return commitment;
            }
        }
    }

    // A patient leaves their bed for surgery.
    private bool IsStay(AppointmentFact appointment) =>
        appointment.Minutes >= _hospital.StayMinutes
        && _facts.TheatreIn(appointment) is null
        && !appointment.Participants.Any(party => party.IsPractitioner);

    private Commitment? Holding(ResourceKey actor, Window time)
    {
        if (_facts.IsTheatre(actor))
        {
            return new Commitment(time, Theatre: new(actor.Id));
        }

        if (_facts.LastKnown(actor) is DeviceFact device)
        {
            var turnaround = record.Conventions.Limits.Equipment[device.Type].TurnaroundMinutes;
            return new Commitment(time with { End = time.End + turnaround }, Resource: new($"{actor}"));
        }

        if (_wards.TryGetValue(actor, out var beds))
        {
            return new Commitment(time, Resource: beds);
        }

        return record.Staff.PersonOf(actor) switch
        {
            { } person when record.Staff.IsAnaesthetist(person) => new Commitment(time, Resource: Staff.AsResource(person)),
            { } person => new Commitment(time, Surgeon: person),
            null => null,
        };
    }

    private IEnumerable<Commitment> BusySlots(ResourceKey holder) =>
        diaries.Busy(holder).Select(time => Holding(holder, time)).OfType<Commitment>();

    // The patient came, and nothing says that they have left. That guess moves nobody, but it does keep newcomers out.
    private IEnumerable<Commitment> StillInTheatre(BookedCase booked)
    {
        var place = booked.Booking.Place;
        var now = record.Now;
        var end = place.Start + booked.Case.Duration;
        var isUnfinished = booked is { State: BookingState.Begun, Appointment.HasPatientArrived: true, File.Progress: [] };
        var hasBeenFollowed = isUnfinished && _facts.All<AppointmentFact>().Any(next => IsNextIn(place.Theatre, next, end));
        var isPresumedOver =
            !isUnfinished
            || hasBeenFollowed
            || now < end
            || now > Charting.BeyondBelief(place.Start, booked.Case.Duration, record.Conventions.Bookings);
        if (isPresumedOver)
        {
            return [];
        }

        var time = new Window(end, NextStep(end) + booked.Case.Cleanup);
        return [new Commitment(time, Theatre: place.Theatre), new Commitment(time, Surgeon: place.Surgeon)];
    }

    private bool IsNextIn(TheatreId? theatre, AppointmentFact next, Moment after) =>
        next.HoldsTime && next.Start >= after && next.Start <= record.Now && _facts.TheatreIn(next)?.Actor.Id == theatre?.Value;

    // Someone is on the table, though no case of ours says who. The theatre is taken all the same.
    private IEnumerable<Commitment> Unexplained(ProgressFact chart)
    {
        if (chart is not { IsEncounter: true, Start: { } start } || _facts.TheatreOf(chart) is not { } theatre)
        {
            return [];
        }

        var isForgotten = record.Now > Charting.BeyondBelief(start, _hospital.DefaultMinutes, record.Conventions.Bookings);
        var end = chart.IsOver || isForgotten ? Moment.Min(chart.End ?? start, record.Now) : NextStep(start);
        var time = new Window(start, end + _hospital.CleanupMinutes);
        if (time.End <= record.Now)
        {
            return [];
        }

        var site = record.Sites.Of(theatre);
        var staffed =
            record.Conventions.StaffingAt(site).Count > 0
                ? ResourceId.StaffedTheatres.At(record.Sites.PoolFor(site))
                : (ResourceId?)null;
        var people = chart.Team.Concat(chart.Performers.Take(1)).Distinct().Select(person => Holding(person, time));
        return [new Commitment(time, theatre, Resource: staffed), .. people.OfType<Commitment>()];
    }

    private Moment NextStep(Moment from) =>
        from + ((Math.Max(0, record.Now - from) / Surgery.OverrunStep) + 1) * Surgery.OverrunStep;
}
