using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Availability;
using Scsp.Records.Identity;

namespace Scsp.Records.Reading;

/// <summary>
/// Who is held by each booking besides its surgeon. People do book one person into two theatres at once, such as an
/// anaesthetist who supervises both. That moves nobody: one booking holds them, and the rest of the other is a commitment.
/// </summary>
internal sealed class Teams
{
    private readonly HashSet<(string Booking, SurgeonId Member)> _excused = [];

    public Teams(ResolvedRecord record, Rosters rosters, IReadOnlyList<CaseFile> files)
    {
        var live = files
            .SelectMany(file => file.Bookings, (file, booking) => (Case: file.Id, Booking: booking))
            .Where(entry => entry.Booking.Appointment.IsLive && record.Horizon.Contains(entry.Booking.Start))
            .OrderBy(entry => entry.Booking.Start)
            .ToList();
        var leading = live.Select(entry => entry.Booking).ToLookup(booking => booking.Place.Surgeon);
        var members = live.SelectMany(entry => entry.Booking.Team, (entry, member) => (entry, member))
            .GroupBy(each => each.member);
        foreach (var member in members)
        {
            List<Window> held = [.. leading[member.Key].Select(booking => record.TimeOf(booking.Appointment))];
            foreach (var (@case, booking) in member.Select(each => each.entry))
            {
                var time = record.TimeOf(booking.Appointment);
                if (record.Staff.HasLeft(member.Key) || rosters.Away(member.Key).Any(time.Overlaps))
                {
                    _excused.Add((booking.Id, member.Key));
                    Absences.Add(
                        (@case, booking.Start, $"{record.Staff.NameOf(member.Key)} is on its team, and is not available")
                    );
                }
                else if (held.Exists(time.Overlaps))
                {
                    _excused.Add((booking.Id, member.Key));
                    Commitments.AddRange(time.Without(held).Select(rest => new Commitment(rest, Surgeon: member.Key)));
                }
                else
                {
                    held.Add(time);
                }
            }
        }
    }

    /// <summary>The time that people owe to bookings that do not hold them.</summary>
    public List<Commitment> Commitments { get; } = [];

    /// <summary>
    /// The cases that will be short of someone. A person must find who stands in, and the case stays meanwhile.
    /// </summary>
    public List<(CaseId Case, Moment Start, string Reason)> Absences { get; } = [];

    public IReadOnlyList<SurgeonId> Of(TheatreBooking booking) =>
        booking.Team.Count == 0 ? [] : [.. booking.Team.Where(member => !_excused.Contains((booking.Id, member)))];
}
