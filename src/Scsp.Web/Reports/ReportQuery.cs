using Scsp.Reporting.Facts;
using Scsp.Reporting.Measures;
using Scsp.Web.Api;

namespace Scsp.Web.Reports;

/// <summary>What a report is asked for. A form sends the fields that were left blank too, and those mean nothing.</summary>
/// <param name="From">The first date, as 2027-03-01. By default the report covers four weeks.</param>
/// <param name="To">The last date. By default it is today.</param>
/// <param name="Grace">The minutes by which a start or finish may miss its time and be on time.</param>
internal sealed record ReportQuery(
    string? From,
    string? To,
    string? Site,
    string? Theatre,
    string? Specialty,
    string? Surgeon,
    string? Grace
)
{
    private const int UsualDays = 28;
    private const int MostDays = 3660;
    private const int LongestName = 200;

    /// <exception cref="InvalidFieldException">A field cannot be used.</exception>
    public ReportFilter ToFilter(DateOnly today)
    {
        var to = IsBlank(To) ? today : RequestValidation.Date(To!, "to");
        var from = IsBlank(From) ? to.AddDays(1 - UsualDays) : RequestValidation.Date(From!, "from");
        if (from > to || to.DayNumber - from.DayNumber >= MostDays)
        {
            throw new InvalidFieldException("from", $"from is {from:O}, and must be in the {MostDays} days up to {to:O}.");
        }

        return new ReportFilter
        {
            From = from,
            To = to,
            Site = Name(Site, "site"),
            Theatre = Name(Theatre, "theatre"),
            Specialty = Name(Specialty, "specialty"),
            Surgeon = Name(Surgeon, "surgeon"),
        };
    }

    /// <exception cref="InvalidFieldException">It is not a number of minutes that can be used.</exception>
    public int GraceMinutes()
    {
        if (IsBlank(Grace))
        {
            return TheatreReport.DefaultGraceMinutes;
        }

        return int.TryParse(Grace, out var minutes)
            ? RequestValidation.Between(minutes, 0, TheatreReport.MostGraceMinutes, "grace")
            : throw new InvalidFieldException("grace", "grace must be a whole number of minutes.");
    }

    private static bool IsBlank(string? field) => string.IsNullOrWhiteSpace(field);

    private static string? Name(string? text, string field) =>
        IsBlank(text) ? null : RequestValidation.Line(text, LongestName, field);
}
