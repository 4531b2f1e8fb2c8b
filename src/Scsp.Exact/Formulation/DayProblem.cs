using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Exact.Formulation;

/// <summary>
/// One day's problem, as both models take it. Times are minutes from opening, and every objective is a whole-number score
/// to be maximised.
/// </summary>
internal sealed class DayProblem
{
    private readonly Hospital _hospital;
    private readonly Window _open;
    private readonly Dictionary<TheatreId, IReadOnlyList<Window>> _hours;
    private readonly Dictionary<CaseId, CaseOptions> _byId;

    public DayProblem(Snapshot snapshot, ExactOptions exact)
    {
        var day = snapshot.Hospital.Calendar.DayOf(snapshot.Now);
        Objective = exact.Objective;
        _hospital = snapshot.Hospital;
        _open = day.Open;
        _hours = _hospital.Theatres.ToDictionary(theatre => theatre.Id, theatre => theatre.HoursOn(day));
        var builder = new CaseOptionsBuilder(snapshot, day);
        var horizon = Horizon(snapshot);
        var waiting = snapshot.AddOnHours.Contains(_open) ? snapshot.Waiting.Cases : [];
        Cases =
        [
            .. snapshot.Cases.Select(@case => builder.Build(@case, isOptional: false, horizon)).OfType<CaseOptions>(),
            .. waiting
                .Select(@case => builder.Build(@case, isOptional: true, horizon))
                .OfType<CaseOptions>()
                .Take(exact.AddOnCandidates),
        ];
        _byId = Cases.ToDictionary(options => options.Case.Id);
    }

    public Objective Objective { get; }

    public IReadOnlyList<CaseOptions> Cases { get; }

    /// <summary>For how long any theatre is open. If all keep the hospital's hours, it is the paper's lambda.</summary>
    public int OpenMinutes => Window.Merge(_hours.Values.SelectMany(hours => hours)).Sum(open => open.Minutes);

    /// <summary>A theatre's opening hours on this day.</summary>
    public IReadOnlyList<Window> HoursOf(TheatreId theatre) => _hours[theatre];

    /// <summary>Each stretch of opening hours that a case could use, with the theatres that have it.</summary>
    public ILookup<Window, TheatreId> HoursFor(CaseOptions options) =>
        options.Theatres.Keys.SelectMany(HoursOf, (id, open) => (id, open)).ToLookup(each => each.open, each => each.id);

    public bool Alternates(SurgeonId person) => _hospital.Alternates(person);

    /// <summary>For how long a case holds its surgeon or a member of its team.</summary>
    public Reach ReachOf(CaseOptions options, SurgeonId person) => options.Reach(Alternates(person));

    public CaseOptions OptionsOf(Booking booking) => _byId[booking.Case];

    public int MinuteOf(Moment moment) => moment - _open.Start;

    public Moment At(long minute) => _open.Start + (int)minute;

    /// <summary>The term of (1) for one case.</summary>
    public int Inside(CaseOptions options, TheatreId theatre, int start) =>
        HoursOf(theatre).Sum(options.Case.HeldFrom(At(start)).MinutesShared);

    public int Score(CaseOptions options, TheatreId theatre, int start) =>
        Objective switch
        {
            Objective.Utilisation => Inside(options, theatre, start),
            Objective.Overtime => Inside(options, theatre, start) - options.Held,
            Objective.Wait => options.Case.Kind == CaseKind.NonElective ? MinuteOf(options.Case.Listed) - start : 0,
            _ => 1,
        };

    public int Score(Plan plan) =>
        plan.Bookings.Sum(booking => Score(OptionsOf(booking), booking.Theatre, MinuteOf(booking.Start)));

    /// <summary>The starts in a run among which a case's best score in a theatre is sure to be.</summary>
    public IEnumerable<int> BestStarts(CaseOptions options, TheatreId theatre, Run run) =>
        HoursOf(theatre)
            .SelectMany(open => new[] { MinuteOf(open.Start) + options.Case.Setup, MinuteOf(open.End) - options.Tail })
            .Select(start => Math.Clamp(start, run.First, run.Last))
            .Prepend(run.First);

    /// <summary>A bound that needs no solver: each case at its own best time.</summary>
    public int ScoreIfNothingClashed() =>
        Cases.Sum(options =>
        {
            var best = options.Theatres.Keys.Max(theatre =>
                BestStarts(options, theatre, new(options.Earliest, options.Latest)).Max(start => Score(options, theatre, start))
            );
            return options.IsOptional ? Math.Max(0, best) : best;
        });

    /// <summary>A score as the paper's objective.</summary>
    public double ValueOf(double score) =>
        Objective switch
        {
            Objective.Overtime => 0 - score,
            Objective.Wait => (0 - score) / Math.Max(1, Cases.Count(options => options.Case.Kind == CaseKind.NonElective)),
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
