using System.IO.Compression;
using System.Text;
using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Logs;

namespace Scsp.History.Tests;

public class FileFormTests : LogTest
{
    private const string Plain = "Procedure,Surgeon,Duration\n\"Hernia, open\",Müller,45\nCataract,Ng,20\n";

    [Theory]
    [InlineData("Procedure;Surgeon;Duration\r\nHernia, open;Müller;45,0\r\nCataract;Ng;20,0")]
    [InlineData("sep=;\nProcedure;Surgeon;Duration;\nHernia, open;Müller;45;\nCataract;Ng;20;\n;;;\n")]
    [InlineData("PROCEDURE \tSURGEON\tDURATION_MINS\rHernia, open\tMu\u0308ller\t45\rCataract\tNg\t20\r")]
    [InlineData("Duration|Procedure|Surgeon\n45 min|Hernia,\u00a0open|MÜLLER\n２０|Cataract|Ng")]
    [InlineData(
        "Theatre report, March\nSurgeon,All\n\nProcedure, Surgeon, Duration\n,,(min)\n \"Hernia, open\", Müller, "
            + "45\n\nCataract, Ng, 20\nTotal,,65"
    )]
    public void A_file_as_people_save_it_reads_like_a_clean_one(string text) => AssertPlain(Read(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("iso-8859-1")]
    public void Its_encoding_does_not_matter(string encoding) =>
        AssertPlain(TheatreLog.Read(Write(Plain, Encoding.GetEncoding(encoding)), new()));

    [Fact]
    public void Another_code_page_is_noted_and_can_be_named()
    {
        var path = Write("Surgeon,Duration,Procedure\nИванов,45,x", CodePagesEncodingProvider.Instance.GetEncoding(1251));
        Assert.Contains("--encoding", Assert.Single(TheatreLog.Read(path, new()).Notes));
        Assert.Equal(Wording.OfNames("Иванов"), TheatreLog.Read(path, new() { Encoding = "cp1251" }).Cases[0].Traits.Surgeon);
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_cases_with_its_own_dates_times_and_numbers()
    {
        object[][] cover =
        [
            ["Theatre report"],
        ];
        object[][] cases =
        [
            ["Date", "Procedure", "Start", "End", "Booked hours"],
            [(46447, 14), "Hernia", (0.34375, 20), (0.375, 20), (1.125, 0)],
        ];
        var path = Workbook([cover, cases]);
        var @case = Assert.Single(TheatreLog.Read(path, new()).Cases);
        Assert.Equal((new DateTime(2027, 3, 1, 8, 15, 0), 45, 68), (@case.Start, @case.Minutes, @case.Traits.Booked));
        Assert.Contains(
            "'Sheet1', 'Sheet2'",
            Assert.Throws<ScspException>(() => TheatreLog.Read(path, new() { Sheet = "Cases" })).Message
        );
    }

    [Fact]
    public void A_workbook_that_counts_its_dates_from_1904_has_the_same_dates_and_times()
    {
        object[][] sheet =
        [
            ["Date", "Start", "End", "Booked"],
            [(46447 - 1462, 14), (0.34375, 20), (0.375, 21), (0.0625, 20)],
        ];
        var @case = Assert.Single(TheatreLog.Read(Workbook([sheet], countsFrom1904: true), new()).Cases);
        Assert.Equal((new DateTime(2027, 3, 1, 8, 15, 0), 45, 90), (@case.Start, @case.Minutes, @case.Traits.Booked));
    }

    [Theory]
    [InlineData("Ingreep;Geslacht;Tijdsduur\nLiesbreuk;V;60\nGalblaas;M;95")]
    [InlineData("Ingreep;Soort;Tijdsduur\nLiesbreuk;Emergency;1:00\nSurgery;Urgent;")]
    [InlineData("Overzicht\nIngreep;Eenheid;Tijdsduur\nLiesbreuk;min;60\nGalblaas;min;95")]
    public void A_patients_row_is_never_taken_for_the_header(string text)
    {
        Assert.Contains("has 'Ingreep', ", Refusal(text));
        Assert.DoesNotContain("Liesbreuk", Refusal(text));
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("Procedure,Duration\n", "no rows below the header")]
    [InlineData("Eingriff,Dauer\nHernie,45", "Line 1 has 'Eingriff', 'Dauer'. Name them, as in --map")]
    [InlineData("Hernia,Mrs Pemberton,45", "No row looks like a header")]
    [InlineData("Procedure,Duration\nHernia,NULL", "Line 2, for one: has no duration")]
    [InlineData("Procedure,Surgeon,Duration\n\"Hernia,Ng,45\nCataract,Ng,20\n", "line 2 has a quotation mark that is not closed")]
    [InlineData("PK\u0003\u0004 and no more", "not an Excel workbook")]
    public void What_cannot_be_read_is_refused_with_its_cause(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    private void AssertPlain(TheatreLog log) =>
        Assert.Equal(Read(Plain).Cases.Select(@case => @case.ToPastCase()), log.Cases.Select(@case => @case.ToPastCase()));

    /// <summary>A cell is text, or a number with one of Excel's own formats.</summary>
    private string Workbook(object[][][] sheets, bool countsFrom1904 = false)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var (path, numbers) = (Path.Combine(Folder, "log.xlsx"), Enumerable.Range(1, sheets.Length).ToList());
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add(
            "workbook.xml",
            $"<workbook {Main} xmlns:r='{Office}'><workbookPr date1904='{(countsFrom1904 ? 1 : 0)}'/>"
                + $"<sheets>{Each(numbers, n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>"
        );
        var formats = Each(Enumerable.Range(0, 23), id => $"<xf numFmtId='{id}' applyNumberFormat='1'/>");
        Add("styles.xml", $"<styleSheet {Main}><cellXfs>{formats}</cellXfs></styleSheet>");
        Add(
            "_rels/workbook.xml.rels",
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"{Each(numbers, n => $"<Relationship Id='r{n}' Type='{Office}/worksheet' Target='sheet{n}.xml'/>")}"
                + $"<Relationship Id='s' Type='{Office}/styles' Target='styles.xml'/></Relationships>"
        );
        numbers.ForEach(n =>
            Add(
                $"sheet{n}.xml",
                "<worksheet "
                    + $"{Main}><sheetData>{Each(sheets[n - 1], row => $"<row>{Each(row, Cell)}</row>")}</sheetData></worksheet>"
            )
        );
        return path;

        static string Each<T>(IEnumerable<T> items, Func<T, string> write) => string.Concat(items.Select(write));

        static string Cell(object cell) =>
            cell is System.Runtime.CompilerServices.ITuple number
                ? $"<c s='{number[1]}'><v>{number[0]}</v></c>"
                : $"<c t='inlineStr'><is><t>{cell}</t></is></c>";

        void Add(string name, string xml)
        {
            using var entry = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
            entry.Write(xml);
        }
    }
}
