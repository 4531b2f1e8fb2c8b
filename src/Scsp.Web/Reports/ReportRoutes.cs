using System.Text;
using System.Text.Json.Nodes;
using Scsp.Core.Time;
using Scsp.Reporting.Formats;
using Scsp.Reporting.Measures;
using Scsp.Reporting.Pages;
using Scsp.Service.Cycles;
using Scsp.Service.Figures;
using Scsp.Web.Board;

namespace Scsp.Web.Reports;

/// <summary>The theatre report, as a page, as JSON and as CSV.</summary>
internal static class ReportRoutes
{
    private const string Stylesheet = "/report.css";

    public static void MapReportData(this RouteGroupBuilder api)
    {
        var reports = api.MapGroup("").WithTags("Reports").ProducesProblem(StatusCodes.Status400BadRequest);
        reports
            .MapGet("/report", JsonAsync)
            .WithSummary("Utilisation, punctuality, cancellations and more, for some dates, in all and broken down");
        reports
            .MapGet("/report.csv", CsvAsync)
            .Produces<string>(contentType: "text/csv")
            .WithSummary("The same figures as one table");
    }

    public static void MapReportPage(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/report", PageAsync).ExcludeFromDescription();
        routes.MapGet(Stylesheet, () => Results.Text(PageParts.Stylesheet, "text/css", Encoding.UTF8)).ExcludeFromDescription();
    }

    private static async Task<JsonObject> JsonAsync([AsParameters] ReportQuery query, HttpContext http) =>
        ReportJson.Of(await MakeAsync(query, http));

    private static async Task<IResult> CsvAsync([AsParameters] ReportQuery query, HttpContext http)
    {
        var report = await MakeAsync(query, http);

        // Without the mark, Excel reads UTF-8 as a Windows code page.
        var bytes = Encoding.UTF8.GetBytes($"\ufeff{ReportCsv.Of(report)}");
        return Results.File(bytes, "text/csv; charset=utf-8", $"theatres-{report.Filter.From:O}-{report.Filter.To:O}.csv");
    }

    private static async Task<IResult> PageAsync([AsParameters] ReportQuery query, HttpContext http)
    {
        var report = await MakeAsync(query, http);
        var frame = new PageFrame("As charted in the EHR")
        {
            StylesheetUrl = Stylesheet,
            Controls = ReportForm.Of(report, $"{http.Request.QueryString}"),
            Notes =
            [
                "A list's session is the one in the EHR. Where a theatre has none, it is that theatre's opening hours.",
                "A list counts once it is over and all its cases have charted times.",
                "Booked times and lengths are those that stood when the day's lists were drawn up.",
            ],
        };
        http.Response.Headers.ContentSecurityPolicy = Pages.Policy;
        http.Response.Headers.CacheControl = "no-store";
        return Results.Text(ReportPage.Of(report, frame), "text/html", Encoding.UTF8);
    }

    private static Task<TheatreReport> MakeAsync(ReportQuery query, HttpContext http)
    {
        var services = http.RequestServices;
        var now = Moment.Floor(services.GetRequiredService<HospitalClock>().Time.GetUtcNow());
        var filter = query.ToFilter(services.GetRequiredService<HospitalCalendar>().DateOf(now));
        var view = services.GetRequiredService<CycleRunner>().Latest?.After;
        return services.GetRequiredService<ServiceReports>().MakeAsync(filter, query.GraceMinutes(), view, http.RequestAborted);
    }
}
