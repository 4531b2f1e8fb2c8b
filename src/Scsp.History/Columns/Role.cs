namespace Scsp.History.Columns;

/// <summary>
/// What a column can mean. The names are those of <c>--map</c>; the order is that in which columns are claimed.
/// </summary>
internal enum Role
{
    Booked,
    Actual,
    BookedStart,
    BookedEnd,
    SessionStart,
    SessionEnd,
    Arrival,
    Deadline,
    Start,
    End,
    Date,
    Code,
    Procedure,
    Surgeon,
    Specialty,
    Urgency,
    Theatre,
    Site,
    CancelDate,
    CancelReason,
    Status,
    Id,
}

internal static class ColumnRoles
{
    public static string Name(this Role role) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(role.ToString());

    /// <summary>Whether it holds dates, times of day or both.</summary>
    public static bool IsTime(this Role role) => role is (>= Role.BookedStart and <= Role.Date) or Role.CancelDate;
}
