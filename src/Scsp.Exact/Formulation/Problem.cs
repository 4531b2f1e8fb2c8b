using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Exact.Formulation;

/// <summary>
/// One day's problem, as both models take it. Times are minutes from opening, and every objective is a whole-number score
/// to be maximised.
/// </summary>
internal sealed class Problem
{
    private readonly Hospital _hospital;
    private readonly Window _open;
    private readonly Dictionary<TheatreId, IReadOnlyList<Window>> _hours;
    private readonly Dictionary<CaseId, Job> _byId;

    public Problem(Snapshot snapshot, ExactOptions options)
    {
        var day = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        (Objective, _hospital, _open) = (options.Objective, snapshot.Hospital, day.Open);
        _hours = _hospital.Theatres.ToDictionary(theatre => theatre.Id, theatre => theatre.HoursOn(day));
        var (builder, horizon) = (new JobBuilder(snapshot, day), Horizon(snapshot));
        var waiting = snapshot.AddOnHours.Contains(_open) ? snapshot.Waiting.Cases : [];
        Jobs =
        [
            .. snapshot.Cases.Select(@case => builder.Build(@case, isOptional: false, horizon)).OfType<Job>(),
            .. waiting
                .Select(@case => builder.Build(@case, isOptional: true, horizon))
                .OfType<Job>()
                .Take(options.AddOnCandidates),
        ];
        _byId = Jobs.ToDictionary(job => job.Case.Id);
    }

    public Objective Objective { get; }

    public IReadOnlyList<Job> Jobs { get; }

    /// <summary>For how long any theatre is open. If all keep the hospital's hours, it is the paper's lambda.</summary>
    public int OpenMinutes => Window.Merge(_hours.Values.SelectMany(hours => hours)).Sum(open => open.Minutes);

    /// <summary>A theatre's opening hours on this day.</summary>
    public IReadOnlyList<Window> HoursOf(TheatreId theatre) => _hours[theatre];

    /// <summary>Each stretch of opening hours that a case could use, with the theatres that have it.</summary>
    public ILookup<Window, TheatreId> HoursFor(Job job) =>
        job.Theatres.Keys.SelectMany(HoursOf, (id, open) => (id, open)).ToLookup(each => each.open, each => each.id);

    public bool Alternates(SurgeonId person) => _hospital.Alternates(person);

    /// <summary>For how long a case holds its surgeon or a member of its team.</summary>
    public Reach ReachOf(Job job, SurgeonId person) => job.Reach(Alternates(person));

    public Job JobOf(Booking booking) => _byId[booking.Case];

    public int MinuteOf(Moment moment) => moment - _open.Start;

    public Moment At(long minute) => _open.Start + (int)minute;

    /// <summary>The term of (1) for one case.</summary>
    public int Inside(Job job, TheatreId theatre, int start) => HoursOf(theatre).Sum(job.Case.HeldFrom(At(start)).MinutesShared);

    public int Score(Job job, TheatreId theatre, int start) =>
        Objective switch
        {
            Objective.Utilisation => Inside(job, theatre, start),
            Objective.Overtime => Inside(job, theatre, start) - job.Held,
            Objective.Wait => job.Case.Kind == CaseKind.NonElective ? MinuteOf(job.Case.Listed) - start : 0,
            _ => 1,
        };

    public int Score(Plan plan) => plan.Bookings.Sum(booking => Score(JobOf(booking), booking.Theatre, MinuteOf(booking.Start)));

    /// <summary>The starts in a run among which a case's best score in a theatre is sure to be.</summary>
    public IEnumerable<int> BestStarts(Job job, TheatreId theatre, Run run) =>
        HoursOf(theatre)
            .SelectMany(open => new[] { MinuteOf(open.Start) + job.Case.Setup, MinuteOf(open.End) - job.Tail })
            .Select(start => Math.Clamp(start, run.First, run.Last))
            .Prepend(run.First);

    /// <summary>A bound that needs no solver: each case at its own best time.</summary>
    public int ScoreIfNothingClashed() =>
        Jobs.Sum(job =>
        {
            var best = job.Theatres.Keys.Max(theatre =>
                BestStarts(job, theatre, new(job.Earliest, job.Latest)).Max(start => Score(job, theatre, start))
            );
            return job.IsOptional ? Math.Max(0, best) : best;
        });

    /// <summary>A score as the paper's objective.</summary>
    public double ValueOf(double score) =>
        Objective switch
        {
            Objective.Overtime => 0 - score,
            Objective.Wait => (0 - score) / Math.Max(1, Jobs.Count(job => job.Case.Kind == CaseKind.NonElective)),
            _ => score,
        };

    // Once the last thing that could hold a case up is past, all the cases fit one after another.
    private Moment Horizon(Snapshot snapshot)
    {
        var hospital = snapshot.Hospital;
        IEnumerable<Moment> holdUps =
        [
            snapshot.Now,
            _open.End,
            .. _hours.Values.SelectMany(hours => hours).Select(open => open.End),
            .. hospital.Theatres.SelectMany(theatre => theatre.Available).Select(window => window.Start),
            .. hospital.Theatres.SelectMany(theatre => theatre.Sessions).Select(session => session.Time.End),
            .. snapshot.Cases.SelectMany(@case => new[] { @case.Listed, @case.FirstStart() }),
            .. snapshot.Surgeries.Select(surgery => surgery.HeldAsOf(snapshot.Now).End),
            .. snapshot.Commitments.Select(commitment => commitment.Time.End),
            .. hospital.Theatres.SelectMany(theatre => theatre.Closed).Select(closed => closed.End),
            .. hospital.Surgeons.SelectMany(surgeon =>
                surgeon.Away.Select(away => away.End).Concat(surgeon.Available.Select(shift => shift.Start))
            ),
            .. snapshot.Surgeries.SelectMany(surgery => Use.Of(surgery, snapshot)).Select(use => use.Time.End),
            .. hospital.Resources.SelectMany(resource => resource.Closures).Select(closure => closure.Time.End),
            .. hospital.Resources.SelectMany(resource => resource.Available).Select(shift => shift.Start),
        ];
        var turnaround = hospital.Resources.Select(resource => resource.Turnaround).DefaultIfEmpty().Max();
        int Afterwards(Case @case) => @case.Needs.Select(need => need.Stay ?? 0).Append(@case.Cleanup).Max() + turnaround;
        return holdUps.Where(moment => moment < Moment.DistantFuture).Max()
            + snapshot.Waiting.Cases.Select(Afterwards).DefaultIfEmpty().Max()
            + snapshot.Cases.Sum(@case => @case.Setup + @case.Duration + Afterwards(@case));
    }
}
