using Scsp.Admissions.Model;
using Scsp.Core.Optimisation.Uncertainty;

namespace Scsp.Admissions.Searching;

/// <summary>A problem in indices, and in an order that does not depend on how it was given. Searches share it.</summary>
internal sealed class PlanningModel
{
    private readonly Dictionary<string, int> _sessions;
    private readonly Dictionary<Post, int> _posts = [];

    public PlanningModel(AdmissionProblem problem)
    {
        Problem = problem;
        Z = Normal.Exceeded(problem.OverrunChance);
        var inOrder = problem.Sessions.OrderBy(session => (session.Day, session.Time.Start));
        Sessions = [.. inOrder.ThenBy(session => session.Id, StringComparer.Ordinal)];
        _sessions = Sessions.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Rows = new LedgerRows(problem);
        Eligibility = new Eligibility(problem, Sessions, Z);
        Queues = new Queues(problem.Patients);

        var costs = new CaseCosts(problem, Queues);
        var patients = problem.Patients.OrderBy(patient => patient.Id.Value, StringComparer.Ordinal);
        Cases = [.. patients.Select((patient, index) => costs.Price(Describe(patient, index)))];
        Posts = [.. _posts.OrderBy(entry => entry.Value).Select(entry => entry.Key)];
        var bySurgeonDay = Enumerable.Range(0, Posts.Length).ToLookup(post => (Posts[post].Surgeon, Posts[post].Day));
        Clashes =
        [
            .. Posts.Select(post => bySurgeonDay[(post.Surgeon, post.Day)].Where(other => Clash(post, Posts[other])).ToArray()),
        ];
    }

    public AdmissionProblem Problem { get; }

    /// <summary>The standard normal value that is exceeded with the chance of overrun that is allowed.</summary>
    public double Z { get; }

    public BookableSession[] Sessions { get; }

    public PlannedCase[] Cases { get; }

    public Post[] Posts { get; }

    /// <summary>For each post, those that its surgeon cannot also hold.</summary>
    public int[][] Clashes { get; }

    public LedgerRows Rows { get; }

    public Eligibility Eligibility { get; }

    public Queues Queues { get; }

    private PlannedCase Describe(ListedPatient patient, int index)
    {
        var @case = new PlannedCase(index, patient) { Draws = Rows.DrawsOf(patient), Displacement = DisplacementOf(patient) };
        if (patient.Promise is { } promise && @case.Displacement is null)
        {
            var session = promise.Session is null ? Post.None : _sessions[promise.Session];
            return @case with { PromisedPost = IndexOf(new Post(promise.Day, session, Rows.RowOf(promise.Surgeon))) };
        }

        return patient.Hold is null
            ? @case with
            {
                Posts = [.. PostsFor(@case).OrderBy(post => post.Session).Select(IndexOf)],
            }
            : @case;
    }

    private string? DisplacementOf(ListedPatient patient) =>
        patient.Promise switch
        {
            null => null,
            { Obstacle: { } obstacle } => obstacle,
            { Session: { } session } when !_sessions.ContainsKey(session) => "its session is lost",
            { Day: var day } when patient.UnavailableDays.Contains(day) => "the patient is not available that day",
            _ => null,
        };

    private IEnumerable<Post> PostsFor(PlannedCase @case)
    {
        foreach (var surgeon in @case.Patient.Surgeons.Distinct().OrderBy(id => id.Value, StringComparer.Ordinal))
        {
            var row = Rows.RowOf(surgeon);
            foreach (var session in Eligibility.SessionsOf(@case.Patient, surgeon))
            {
                if (Eligibility.BarTo(@case, surgeon, Sessions[session]) == Bar.None)
                {
                    yield return new Post(Sessions[session].Day, session, row);
                }
            }
        }
    }

    private int IndexOf(Post post) => _posts.TryGetValue(post, out var index) ? index : _posts[post] = _posts.Count;

    private bool Clash(Post one, Post other)
    {
        if (one.Session == other.Session || Post.None == Math.Min(one.Surgeon, Math.Min(one.Session, other.Session)))
        {
            return false;
        }

        var first = Sessions[one.Session];
        var second = Sessions[other.Session];
        var areApart = first.Site is not null && second.Site is not null && first.Site != second.Site;
        return areApart || (first.Time.Overlaps(second.Time) && !Rows.Surgeons[one.Surgeon].Alternates);
    }
}
