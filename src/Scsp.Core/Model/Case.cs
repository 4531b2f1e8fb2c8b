using Scsp.Core.Limits;
using Scsp.Core.Time;

namespace Scsp.Core.Model;

internal enum CaseKind
{
    /// <summary>Booked ahead for a day.</summary>
    Elective,

    /// <summary>On the waiting list and willing to come at short notice, or already called in that way.</summary>
    AddOn,

    /// <summary>An emergency or urgent case, with a deadline.</summary>
    NonElective,
}

/// <summary>One patient's surgery, still to be done or under way.</summary>
internal sealed record Case
{
    public required CaseId Id { get; init; }

    public required PatientId Patient { get; init; }

    public required CaseKind Kind { get; init; }

    public required Specialty? Specialty { get; init; }

    /// <summary>The specialties of a combined case's other parts. Its theatre must be equipped for these too.</summary>
    public IReadOnlyList<Specialty> OtherSpecialties { get; init; } = [];

    /// <summary>Where the patient is. The theatre and surgeon must be of this site; null if any will do.</summary>
    public SiteId? Site { get; init; }

    /// <summary>
    /// The theatre that people booked it in. For this case that theatre counts as equipped and as of its site, and no
    /// session there keeps the case out.
    /// </summary>
    public TheatreId? ChosenTheatre { get; init; }

    /// <summary>
    /// Assistants, second surgeons and whoever else is on the case. Each is busy for it as its surgeon is, wherever it goes,
    /// and must not be away. Their hours do not bind it. None of them is among <see cref="Surgeons"/>.
    /// </summary>
    public IReadOnlyList<SurgeonId> Team
    {
        get;
        init => field = value.Count < 2 ? value : [.. value.Distinct()];
    } = [];

    /// <summary>
    /// The booking that it had before a wrong record displaced it. It goes back there, or as soon after as it can if that is
    /// sooner than it now stands, and moves no other case to do so.
    /// </summary>
    public Booking? ReturnTo { get; init; }

    /// <summary>Who may operate.</summary>
    public required IReadOnlyList<SurgeonId> Surgeons { get; init; }

    /// <summary>Expected minutes from the start of anaesthesia to the end of surgery.</summary>
    public required int Duration { get; init; }

    /// <summary>The duration is lognormal, with mean <see cref="Duration"/> and this sigma.</summary>
    public double Spread { get; init; } = 0.35;

    public int Setup { get; init; } = 15;

    public int Cleanup { get; init; } = 15;

    /// <summary>When the case was listed, or the non-elective arrived.</summary>
    public required Moment Listed { get; init; }

    /// <summary>The latest start that is on time: a non-elective's deadline, or an elective's due date.</summary>
    public required Moment Due { get; init; }

    /// <summary>Minutes of warning that an add-on needs when first called.</summary>
    public int Notice { get; init; }

    /// <summary>When it may start: an elective's day, less any time for which the patient was not told to come.</summary>
    public Window Allowed { get; init; } = Window.Always;

    /// <summary>Where and with whom an elective was meant to be, for as long as it has no booking.</summary>
    public Block? Block { get; init; }

    /// <summary>Its booking stays as published while feasible, and after that keeps its theatre and surgeon if it can.</summary>
    public bool Pinned { get; init; }

    /// <summary>What it needs besides a theatre and a surgeon.</summary>
    public IReadOnlyList<Need> Needs { get; init; } = [];

    /// <summary>
    /// When the patient will be fasted and ready; null if nothing is known against it. Not even a deadline overrides it.
    /// </summary>
    public Moment? Ready { get; init; }

    public ListPlace Place { get; init; }

    /// <summary>
    /// The hospital has taken back an earlier date of the patient's, so another case is named for postponement.
    /// </summary>
    public bool WasPostponed { get; init; }

    /// <summary>The first start that <see cref="Allowed"/> and <see cref="Ready"/> both permit.</summary>
    public Moment FirstStart() => Moment.Max(Allowed.Start, Ready ?? Moment.DistantPast);

    /// <summary>The patient's time, given a start.</summary>
    public Window SurgeryFrom(Moment start) => new(start, start + Duration);

    /// <summary>The theatre's and the surgeon's time, given a start: setup, surgery and clean-up.</summary>
    public Window HeldFrom(Moment start) => new(start - Setup, start + Duration + Cleanup);
}

/// <summary>An assignment without a time. Either part may be open.</summary>
internal sealed record Block(TheatreId? Theatre, SurgeonId? Surgeon);
