using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.History.Replays;

/// <summary>When each theatre and surgeon really finishes the last case that it has taken on.</summary>
internal sealed class FreeTimes
{
    private readonly Dictionary<TheatreId, Moment> _theatres = [];
    private readonly Dictionary<SurgeonId, Moment> _surgeons = [];

    public Moment Of(TheatreId theatre) => _theatres.GetValueOrDefault(theatre, Moment.DistantPast);

    public Moment For(Booking booking) => Moment.Max(Of(booking.Theatre), Of(booking.Surgeon));

    public void Take(Booking booking, Moment end)
    {
        _theatres[booking.Theatre] = Moment.Max(end, Of(booking.Theatre));
        _surgeons[booking.Surgeon] = Moment.Max(end, Of(booking.Surgeon));
    }

    private Moment Of(SurgeonId surgeon) => _surgeons.GetValueOrDefault(surgeon, Moment.DistantPast);
}
