using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Settings;

namespace Scsp.Records.Reading;

/// <summary>Time that is taken by things that the engine does not plan.</summary>
internal sealed class Commitments(FactSet facts, Conventions conventions, Staff staff, Moment now)
{
    /// <param name="bookings">Those among them that are not planned, under way or cancelled keep their setup and clean-up clear.</param>
    /// <param name="patients">Only these patients' other appointments can matter.</param>
    public List<Commitment> All(IReadOnlyList<BookedCase> bookings, IReadOnlySet<PatientId> patients)
    {
        var booked = bookings.ToDictionary(booking => booking.Appointment.Key);
        var horizon = new Window(now - Conventions.Day, now + Conventions.LookAhead);
        var ofAppointments = facts
            .All<AppointmentFact>()
            .Where(appointment =>
                appointment.IsLive
                && booked.GetValueOrDefault(appointment.Key)?.State is null or BookingState.Later or BookingState.LeftAlone
            )
            .SelectMany(appointment => Of(appointment, booked.GetValueOrDefault(appointment.Key)?.Case, patients));
        return
        [
            .. ofAppointments
                .Concat(facts.All<ProgressFact>().Select(Unexplained).OfType<Commitment>())
                .Where(commitment => commitment.Time.Overlaps(horizon))
                .OrderBy(commitment => commitment.Time.Start),
        ];
    }

    private IEnumerable<Commitment> Of(AppointmentFact appointment, Case? @case, IReadOnlySet<PatientId> patients)
    {
        var time = new Window(
            appointment.Start!.Value,
            appointment.End ?? appointment.Start.Value + (@case?.Duration ?? conventions.Hospital.DefaultMinutes)
        );
        var isSurgery =
            appointment.Orders.Count > 0 && appointment.Participants.Any(party => facts.LastKnown(party.Actor) is TheatreFact);
        var held = !isSurgery
            ? time
            : new Window(
                time.Start - (@case?.Setup ?? conventions.Hospital.SetupMinutes),
                time.End + (@case?.Cleanup ?? conventions.Hospital.CleanupMinutes)
            );
        foreach (var need in @case?.Needs.Where(need => need.IsPooled) ?? [])
        {
            yield return new Commitment(
                need.Stay is { } stay ? new Window(time.End, time.End + stay) : held,
                Resource: need.OneOf[0]
            );
        }

        foreach (var party in appointment.Participants)
        {
            var actor = party.Actor;
            if (facts.LastKnown(actor) is TheatreFact)
            {
                yield return new Commitment(held, Theatre: new(actor.Id));
            }
            else if ((staff.ResourceOf(party) ?? conventions.WardAt(actor)) is { } resource)
            {
                var turnaround = facts.LastKnown(actor) is DeviceFact device
                    ? conventions.Limits.Equipment[device.Type].TurnaroundMinutes
                    : 0;
                yield return new Commitment(held with { End = held.End + turnaround }, Resource: resource);
            }
            else if (staff.PersonOf(actor) is { } person && staff.Roles.Contains(person))
            {
                yield return new Commitment(held, Surgeon: person);
            }
            else if (patients.Contains(new(actor.ToString())))
            {
                yield return new Commitment(time, Patient: new(actor.ToString()));
            }
        }
    }

    // Someone is on the table, though no case of ours says who. The theatre is taken all the same.
    private Commitment? Unexplained(ProgressFact progress)
    {
        var orders = progress.Orders.Concat(
            progress.Appointments.SelectMany(id => facts.Find<AppointmentFact>(id)?.Orders ?? [])
        );
        if (
            progress is not { IsOver: false, Theatre: { } theatre, Start: { } start }
            || now - start > Charting.LongestOverrun
            || orders.Any(order => facts.Find<OrderFact>(order) is not null)
        )
        {
            return null;
        }

        var end = start + ((Math.Max(0, now - start) / Surgery.OverrunStep) + 1) * Surgery.OverrunStep;
        var surgeon = progress
            .Performers.Select(staff.PersonOf)
            .FirstOrDefault(person => person is { } known && staff.IsSurgeon(known));
        var team = conventions.Staffing.Count > 0 ? ResourceId.StaffedTheatres : (ResourceId?)null;
        return new Commitment(new Window(start, end + conventions.Hospital.CleanupMinutes), new(theatre.Id), surgeon, Resource: team);
    }
}
