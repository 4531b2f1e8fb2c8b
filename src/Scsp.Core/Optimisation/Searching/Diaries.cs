using Scsp.Core.Foresight;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Costs;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>A snapshot's theatres, surgeons and patients as diaries, each made when first asked for.</summary>
internal sealed class Diaries
{
    private readonly Snapshot _snapshot;
    private readonly SearchResources _resources;
    private readonly BreakInMoments? _breakIns;
    private readonly Dictionary<TheatreId, Diary> _theatres = [];
    private readonly Dictionary<SurgeonId, Diary> _surgeons = [];
    private readonly Dictionary<PatientId, Diary> _patients = [];
    private readonly Dictionary<IReadOnlyList<Theatre>, Diary[]> _suitable = new(ReferenceEqualityComparer.Instance);

    public Diaries(Snapshot snapshot, SearchResources resources, BreakInMoments? breakIns)
    {
        _snapshot = snapshot;
        _resources = resources;
        _breakIns = breakIns;
        foreach (var surgery in snapshot.Surgeries)
        {
            var late = surgery.End is null ? DurationSampler.Remaining(surgery, snapshot.Now) : (Samples?)null;
            var time = surgery.TimeAsOf(snapshot.Now);
            Claim(Of(surgery.Theatre), surgery.HeldAsOf(snapshot.Now), surgery, late);
            foreach (var person in surgery.Surgeon is { } surgeon ? surgery.Case.Team.Prepend(surgeon) : surgery.Case.Team)
            {
                Claim(Of(person), snapshot.Hospital.TimeOf(person, surgery.Case, time), surgery, late);
            }

            Claim(Of(surgery.Case.Patient), time, surgery, late);
        }

        foreach (var commitment in snapshot.Commitments)
        {
            Claim(commitment.Theatre is { } theatre ? Of(theatre) : null, commitment.Time);
            Claim(commitment.Surgeon is { } surgeon ? Of(surgeon) : null, commitment.Time);
            Claim(commitment.Patient is { } patient ? Of(patient) : null, commitment.Time);
        }
    }

    public int Count { get; private set; }

    public Diary Of(TheatreId id)
    {
        if (!_theatres.TryGetValue(id, out var diary))
        {
            var theatre = _snapshot.Hospital.Find(id);
            var isAlwaysOpen = theatre is null || (theatre.Available is [var only] && only == Window.Always);
            diary = new(Count++, id.Value)
            {
                Theatre = theatre,
                Exposure = _breakIns?.Of(id),
                IsReserved = theatre?.Reserved == true,
                Present = _resources.PresentIn(id),
                Shifts = isAlwaysOpen ? null : StillToCome(theatre!.Available),
                Hours = theatre?.Hours is { } own ? new OpeningHours(StillToCome(own)) : null,
            };
            _theatres[id] = Without(theatre?.Closed, diary);
        }

        return diary;
    }

    public Diary Of(SurgeonId id)
    {
        if (!_surgeons.TryGetValue(id, out var diary))
        {
            var surgeon = _snapshot.Hospital.Find(id);
            diary = new(Count++, id.Value)
            {
                Surgeon = surgeon,
                Exposure = _breakIns?.Of(id),
                Shifts = StillToCome(surgeon?.Available ?? []),
                SkipsTurnover = surgeon?.Alternates == true,
            };
            _surgeons[id] = Without(surgeon?.Away, diary);
        }

        return diary;
    }

    public Diary Of(PatientId id) =>
        _patients.TryGetValue(id, out var diary) ? diary : _patients[id] = new(Count++, id.Value) { SkipsTurnover = true };

    /// <summary>Null for a patient with nothing to clash with, who then costs the search nothing.</summary>
    public Diary? Find(PatientId id) => _patients.GetValueOrDefault(id);

    public Diary[] TheatresFor(Case @case)
    {
        var theatres = _snapshot.Hospital.TheatresFor(@case);
        return _suitable.TryGetValue(theatres, out var diaries)
            ? diaries
            : _suitable[theatres] = [.. theatres.Select(theatre => Of(theatre.Id))];
    }

    private Window[] StillToCome(IReadOnlyList<Window> times) =>
        [.. times.Where(time => time.End > _snapshot.Now && time.Minutes > 0)];

    private Diary Without(IReadOnlyList<Window>? times, Diary diary)
    {
        for (var index = 0; index < times?.Count; index++)
        {
            Claim(diary, times[index]);
        }

        return diary;
    }

    private void Claim(Diary? diary, Window time, Surgery? by = null, Samples? late = null)
    {
        if (time.End > _snapshot.Now)
        {
            diary?.Block(time, by);
        }

        if (late is { } samples)
        {
            diary?.Occupy(time, samples, by!);
        }
    }
}
