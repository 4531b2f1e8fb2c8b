using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Statements;

namespace Scsp.Web.Board;

/// <summary>A stretch of time. Like every time in the API, its ends carry the hospital's offset from UTC.</summary>
internal sealed record Period(DateTimeOffset Start, DateTimeOffset End)
{
    public static Period Of(Window window, HospitalCalendar calendar) =>
        new(calendar.Local(window.Start), calendar.Local(window.End));
}

/// <summary>The frame of the timeline. It identifies no patient and no case.</summary>
/// <param name="AsOf">The minute at which the EHR was read.</param>
/// <param name="Span">From the start of today's lists to the end of the last day that is being planned.</param>
/// <param name="OpeningHours">Of each of those days.</param>
/// <param name="Surgeons">Those who have a case on the timeline, or may take one.</param>
/// <param name="Wards">Recovery and intensive care, where the hospital has set their beds.</param>
internal sealed record DayView(
    DateTimeOffset AsOf,
    Period Span,
    IReadOnlyList<Period> OpeningHours,
    IReadOnlyList<Lane> Theatres,
    IReadOnlyList<Lane> Surgeons,
    IReadOnlyList<WardView> Wards
)
{
    /// <summary>Empty unless the record holds more than one site.</summary>
    public IReadOnlyList<SiteView> Sites { get; init; } = [];

    /// <summary>Empty unless the hospital has us schedule them.</summary>
    public IReadOnlyList<PersonView> Anaesthetists { get; init; } = [];
}

internal sealed record PersonView(string Id, string Name);

internal sealed record SiteView(string Id, string Name);

/// <summary>Time in a theatre that belongs to a surgeon or a specialty.</summary>
/// <param name="IsReleased">What is left of it is open to all.</param>
internal sealed record SessionView(DateTimeOffset Start, DateTimeOffset End, string Owner, bool IsReleased);

/// <param name="Arrivals">Those still to come, in order.</param>
/// <param name="Occupancy">From now on, with no gaps.</param>
internal sealed record WardView(string Name, int Beds, IReadOnlyList<ArrivalView> Arrivals, IReadOnlyList<BedsView> Occupancy);

internal sealed record ArrivalView(DateTimeOffset At, string Theatre);

internal sealed record BedsView(DateTimeOffset Start, DateTimeOffset End, int Patients, int Beds);

/// <summary>An anaesthetist, a piece of equipment or a bed that a case holds.</summary>
internal sealed record ResourceView(ResourceKind Kind, string Name);

/// <summary>A theatre or a surgeon.</summary>
/// <param name="Unavailable">When the theatre is out of use, or the surgeon is away.</param>
/// <param name="Committed">Time owed to something that is not planned here, such as a clinic.</param>
internal sealed record Lane(string Id, string Name, IReadOnlyList<Period> Unavailable, IReadOnlyList<Period> Committed)
{
    /// <summary>A theatre that non-electives are offered first.</summary>
    public bool IsReserved { get; init; }

    /// <summary>Of a theatre's list for today; null if nothing on it is still to end.</summary>
    public ListOutlook? Outlook { get; init; }

    /// <summary>The id of a theatre's site, where there are several.</summary>
    public string? Site { get; init; }

    /// <summary>A theatre's own opening hours; null if it keeps the hospital's.</summary>
    public IReadOnlyList<Period>? Hours { get; init; }

    public IReadOnlyList<SessionView> Sessions { get; init; } = [];
}

/// <param name="ChanceOfOverrun">From 0 to 1: that the list is not over by closing time.</param>
internal sealed record ListOutlook(DateTimeOffset LikelyFinish, double ChanceOfOverrun);

/// <summary>Where and with whom, from the start of anaesthesia to the end of surgery.</summary>
internal sealed record Placement(string? Theatre, string? Surgeon, DateTimeOffset Start, DateTimeOffset End)
{
    public static Placement Of(TheatreId? theatre, SurgeonId? surgeon, Window time, HospitalCalendar calendar) =>
        new(theatre?.Value, surgeon?.Value, calendar.Local(time.Start), calendar.Local(time.End));
}

internal enum Progress
{
    /// <summary>A non-elective that has no booking.</summary>
    Unbooked,

    /// <summary>An add-on whose patient has not answered.</summary>
    Offered,

    Booked,

    /// <summary>Booked, and only a person in the EHR may change it.</summary>
    LeftAlone,

    /// <summary>The order was cancelled or the offer lapsed, and the booking still stands.</summary>
    ToCancel,

    /// <summary>Its start has passed and nothing is charted, so it may be under way or over.</summary>
    NotCharted,

    /// <summary>It is charted in theatre, with a start that is still to come.</summary>
    Starting,

    UnderWay,

    Done,
}

/// <summary>A case as the wall shows it: with nothing that identifies it or its patient.</summary>
/// <param name="Place">As charted, or else as booked. The end of a surgery under way is an estimate.</param>
internal record AnonymousCase(CaseKind Kind, Progress Progress, Placement? Place, int SetupMinutes, int CleanupMinutes)
{
    /// <summary>What was planned: for a case that has begun, its booking; for one still to come, the time first given.</summary>
    public Period? Planned { get; init; }

    /// <summary>When a booked case will probably start. This moves freely, while its booking holds still.</summary>
    public StartView? Outlook { get; init; }

    /// <summary>When a non-elective must start.</summary>
    public DateTimeOffset? Deadline { get; init; }

    public bool IsPinned { get; init; }

    public IReadOnlyList<ResourceView> Resources { get; init; } = [];

    /// <summary>The ids of assistants, second surgeons and whoever else is on it. Each has a lane among the surgeons.</summary>
    public IReadOnlyList<string> Team { get; init; } = [];

    /// <summary>What is known of its progress only from a person's word.</summary>
    public IReadOnlyList<StatementKind> Said { get; init; } = [];
}

internal sealed record BoardCase : AnonymousCase
{
    public BoardCase(AnonymousCase shown, Case @case)
        : base(shown)
    {
        Id = @case.Id.Value;
        Patient = @case.Patient.Value;
        Minutes = @case.Duration;
        Surgeons = [.. @case.Surgeons.Select(surgeon => surgeon.Value)];
        Specialty = @case.Specialty?.Value;
    }

    /// <summary>Of its ServiceRequest, or <c>Appointment:</c> and that of its booking if it has no order.</summary>
    public string Id { get; init; }

    /// <summary>A reference to the Patient.</summary>
    public string Patient { get; init; }

    /// <summary>The expected length of the surgery.</summary>
    public int Minutes { get; init; }

    /// <summary>The ids of those who may operate.</summary>
    public IReadOnlyList<string> Surgeons { get; init; }

    /// <summary>The id of one of the board's specialties.</summary>
    public string? Specialty { get; init; }
}

internal sealed record WallView(DayView Day, IReadOnlyList<AnonymousCase> Cases);

/// <param name="Options">What may be accepted now, the recommended one first.</param>
/// <param name="Advice">In Advise mode, what would be written.</param>
/// <param name="RejectedBy">Who turned down the last options, until others are sought.</param>
/// <param name="Specialties">Those for which an emergency can be imagined.</param>
internal sealed record BoardView(
    DayView Day,
    IReadOnlyList<BoardCase> Cases,
    IReadOnlyList<Concern> Attention,
    IReadOnlyList<OptionView> Options,
    PlanView? Advice,
    string? RejectedBy,
    IReadOnlyList<SpecialtyView> Specialties
)
{
    /// <summary>What people have told us that the EHR does not know yet, oldest first.</summary>
    public IReadOnlyList<StatementView> Statements { get; init; } = [];

    /// <summary>Null if there is nothing to undo.</summary>
    public LastActionView? LastAction { get; init; }
}

/// <param name="Name">Its codes, without their systems.</param>
internal sealed record SpecialtyView(string Id, string Name);

/// <param name="Expected">It is as likely to start before this as after.</param>
/// <param name="LikelyBy">On nine days in ten it would start by this.</param>
internal sealed record StartView(DateTimeOffset Expected, DateTimeOffset LikelyBy);
