using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Statements;

namespace Scsp.Service.Requests;

/// <summary>
/// What we must remember once a request is granted and whatever it writes has landed. Its members are stored by name.
/// </summary>
internal sealed record Consequences
{
    public IReadOnlyList<CasePin> Pins { get; init; } = [];

    /// <summary>The cases that a person has put outside someone's hours on purpose.</summary>
    public IReadOnlyList<CaseId> Waived { get; init; } = [];

    public IReadOnlyList<Statement> Said { get; init; } = [];

    /// <summary>The ids of statements.</summary>
    public IReadOnlyList<string> Withdrawn { get; init; } = [];

    /// <summary>The bookings that were changed, as they were before.</summary>
    public IReadOnlyList<PriorBooking> Changed { get; init; } = [];

    public bool CanBeUndone { get; init; } = true;
}

internal sealed record CasePin(CaseId Case, bool IsPinned);

/// <param name="FirstGiven">It changes only if a person rebooks the case in the EHR.</param>
internal sealed record PriorBooking(string Appointment, Case Case, Booking Before, AppointmentStatus Status, Moment FirstGiven)
{
    public bool WasCancelled { get; init; }
}

/// <summary>The last thing that a person did, for as long as it can be undone.</summary>
/// <param name="Reversal">What undoing it comes to.</param>
internal sealed record LastAction(string Id, string By, Moment At, string Text, CaseId? Case, Consequences Reversal)
{
    /// <summary>After this long, the day has moved on and people have acted on it.</summary>
    private const int UndoMinutes = 120;

    public bool IsRecent(Moment now) => now - At <= UndoMinutes;
}
