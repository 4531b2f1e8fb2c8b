using Scsp.Core.Limits;
using Scsp.Core.Model;

namespace Scsp.Records.Statements;

internal static class BookingCommitments
{
    /// <summary>All that a booking holds, as commitments: its theatre, its whole team, its patient and its resources.</summary>
    public static IEnumerable<Commitment> Of(Booking booking, Case @case, Hospital hospital)
    {
        var surgery = @case.SurgeryFrom(booking.Start);
        var people = @case.Team.Append(booking.Surgeon);
        return
        [
            new(@case.HeldFrom(booking.Start), booking.Theatre),
            new(surgery, Patient: @case.Patient),
            .. people.Select(person => new Commitment(hospital.TimeOf(person, @case, surgery), Surgeon: person)),
            .. Use.Of(booking, @case, hospital).Select(use => new Commitment(use.Time, Resource: use.Resource.Id)),
        ];
    }
}
