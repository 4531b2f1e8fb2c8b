using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Simulation.Playing;

/// <summary>The beds as they really fill: first come, first served, whatever the plan had in mind for them.</summary>
internal sealed class Wards(Hospital hospital, IEnumerable<Commitment> occupancy)
{
    private readonly List<Commitment> _stays = [.. occupancy];

    /// <summary>Gives the next free bed to a patient whose surgery has just ended.</summary>
    /// <returns>When the patient can leave the theatre.</returns>
    public Moment Admit(Case @case, Moment now)
    {
        if (@case.Needs.FirstOrDefault(need => need.Stay is not null) is not { OneOf: [var ward], Stay: { } minutes })
        {
            return now;
        }

        _stays.RemoveAll(stay => stay.Time.End <= now);
        var stays = _stays.Where(stay => stay.Resource == ward).Select(stay => stay.Time).ToList();
        var free = stays
            .Select(stay => stay.End)
            .Append(now)
            .Order()
            .First(moment => stays.Count(stay => stay.Contains(moment)) < hospital.Find(ward)!.Capacity);
        _stays.Add(new Commitment(new(free, free + minutes), Resource: ward));
        return free;
    }
}
