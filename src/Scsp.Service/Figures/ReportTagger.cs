using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Records.Reading;
using Scsp.Reporting.Facts;

namespace Scsp.Service.Figures;

/// <summary>Names the site, theatre, specialty and surgeon under which something is reported.</summary>
internal static class ReportTagger
{
    public static ReportTags Of(HospitalView view, CaseFile? file, Place place)
    {
        var staff = view.Record.Staff;
        var surgeon = Staff.IsUnnamed(place.Surgeon) ? null : place.Surgeon;
        var specialty = file?.Order.Specialty is { IsEmpty: false } ordered
            ? ordered
            : staff.SpecialtiesOf(surgeon is { } known ? [known] : []);
        return new ReportTags(
            view.Snapshot.Hospital.Calendar.DateOf(place.Start),
            SiteOf(view, place.Theatre),
            place.Theatre is { } theatre ? view.Snapshot.Hospital.NameOf(theatre) : "",
            NameOf(specialty),
            surgeon is { } named ? staff.NameOf(named) : ""
        );
    }

    public static string SiteOf(HospitalView view, TheatreId? theatre) =>
        view.Record.Sites.Of(theatre) is { } site ? view.Record.Sites.NameOf(site) : "";

    public static string NameOf(Codes specialty) => string.Join(", ", specialty.BareCodes);

    /// <summary>
    /// The digest by which an order's procedure is kept. Its wording is not, since that may mention the patient.
    /// </summary>
    public static string ProcedureOf(OrderFact order) =>
        order.Names.ProcedureCodes.IsEmpty ? order.Names.Procedure.Digest : order.Names.ProcedureCodes.Digest;
}
