namespace Scsp.Reporting.Facts;

/// <summary>What a report can be filtered and broken down by. A name that is not known is empty.</summary>
internal sealed record ReportTags(DateOnly? Date, string Site, string Theatre, string Specialty, string Surgeon)
{
    /// <summary>Two sites may each have a "Theatre 1".</summary>
    public string SiteAndTheatre => Site.Length == 0 || Theatre.Length == 0 ? Theatre : $"{Site}, {Theatre}";
}

/// <summary>
/// A finished or cancelled case. It has no place for a patient's or a case's id. Times are on the hospital's clock.
/// </summary>
internal sealed record CaseRecord(ReportTags Tags)
{
    public string Procedure { get; init; } = "";

    public DateTime? BookedStart { get; init; }

    public int? BookedMinutes { get; init; }

    /// <summary>Null if it was cancelled, or if only its length is known.</summary>
    public DateTime? Start { get; init; }

    /// <summary>What it took; zero if it was cancelled.</summary>
    public int Minutes { get; init; }

    /// <summary>Null for an elective.</summary>
    public EmergencyRecord? Emergency { get; init; }

    /// <summary>Null if it was done.</summary>
    public CancellationRecord? Cancellation { get; init; }

    /// <summary>Null unless its bookings were followed, as the service does and a log does not.</summary>
    public BookingChanges? Changes { get; init; }

    public DateTime? End => Start?.AddMinutes(Minutes);
}

/// <param name="WaitMinutes">From the request to the start; null if the request's time is not known.</param>
/// <param name="WasInTime">Null if it had no known deadline.</param>
internal sealed record EmergencyRecord(string Priority, int? WaitMinutes, bool? WasInTime);

/// <param name="Reason">Empty if it is not known.</param>
internal sealed record CancellationRecord(string Reason, bool WasOnTheDay);

/// <summary>How often a case's patient was given another time, or another theatre or surgeon.</summary>
internal sealed record BookingChanges(int Retimings, int Reassignments);
