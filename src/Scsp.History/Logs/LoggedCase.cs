using Scsp.Core.Durations;

namespace Scsp.History.Logs;

/// <summary>One case of a log. Times are on the hospital's clock. Names are as the log first spells them, or empty.</summary>
/// <param name="Minutes">What it took; zero if it was cancelled.</param>
internal sealed record LoggedCase(int Line, CaseTraits Traits, int Minutes, string Specialty, string Theatre)
{
    public string Site { get; init; } = "";

    public string Surgeon { get; init; } = "";

    public string Procedure { get; init; } = "";

    /// <summary>A non-elective's class of urgency.</summary>
    public string Priority { get; init; } = "";

    public DateOnly? Date { get; init; }

    public DateTime? Start { get; init; }

    public DateTime? BookedStart { get; init; }

    /// <summary>When a non-elective's surgery was asked for.</summary>
    public DateTime? Arrival { get; init; }

    /// <summary>By when a non-elective had to start, if the log or the user says.</summary>
    public DateTime? Deadline { get; init; }

    /// <summary>The planned session that the row names.</summary>
    public LoggedSession? Session { get; init; }

    public DateTime? End => Start?.AddMinutes(Minutes);

    public bool IsNonElective => Traits.Urgency == CaseTraits.NonElective;

    /// <summary>Two sites may each have a "Theatre 1".</summary>
    public string SiteAndTheatre => Site.Length == 0 ? Theatre : $"{Site}, {Theatre}";

    public PastCase ToPastCase() => new(Traits, Minutes, PastCase.WeekOf(Date));
}

/// <param name="Reason">Empty if the log gives none.</param>
/// <param name="Date">When it was cancelled, if the log says.</param>
internal sealed record LoggedCancellation(LoggedCase Case, string Reason, DateOnly? Date)
{
    /// <summary>It is taken to be, unless the log shows that it was earlier.</summary>
    public bool WasOnTheDay => !(Date < Case.Date);
}

/// <summary>The time for which a theatre was planned to run a list.</summary>
internal sealed record LoggedSession(string Site, string Theatre, DateTime Start, DateTime End);
