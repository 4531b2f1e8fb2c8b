using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;

namespace Scsp.Records.Revising;

/// <summary>
/// What one case takes up in the record, wherever it is put: its theatre, its people, its equipment and its patient.
/// </summary>
internal sealed record Occupation(Case Case, Place Place, IReadOnlyList<ResourceId> Resources)
{
    private Window Surgery => Case.SurgeryFrom(Place.Start);

    private IEnumerable<SurgeonId> People => Place.Surgeon is { } surgeon ? Case.Team.Append(surgeon) : Case.Team;

    /// <summary>Whether the two would be a double booking.</summary>
    public bool ClashesWith(Occupation other, Snapshot snapshot)
    {
        var (first, second) = Place.Start <= other.Place.Start ? (this, other) : (other, this);
        return first.LeastGapBefore(second, snapshot) > second.Place.Start - first.Surgery.End;
    }

    /// <summary>
    /// The minutes that must pass between this surgery's end and the start of a later one. Null if they share nothing.
    /// </summary>
    private int? LeastGapBefore(Occupation next, Snapshot snapshot)
    {
        var hospital = snapshot.Hospital;
        var booked = snapshot.BookedGaps.FirstOrDefault(gap => gap.Ahead == Case.Id && gap.Behind == next.Case.Id)?.Minutes;
        var usual = Case.Cleanup + next.Case.Setup;
        int?[] gaps =
        [
            Case.Patient == next.Case.Patient ? 0 : null,
            Place.Theatre is not null && Place.Theatre == next.Place.Theatre ? (booked >= 0 ? booked : usual) : null,
            .. People
                .Intersect(next.People)
                .Select(person => Math.Min(booked ?? usual, hospital.Find(person)?.Alternates == true ? 0 : usual)),
            .. Resources.Intersect(next.Resources).Select(id => booked ?? usual + (hospital.Find(id)?.Turnaround ?? 0)),
        ];
        return gaps.Max();
    }
}
