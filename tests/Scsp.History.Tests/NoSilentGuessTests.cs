using Scsp.Core;
using Scsp.History.Columns;
using Scsp.History.Logs;

namespace Scsp.History.Tests;

public class NoSilentGuessTests : LogTest
{
    private const string Dutch = """
        Procedure;Priority;Status;Duration;Date;Start;Request time
        a;Electief;Uitgevoerd;60;2027-03-01;09:00;
        a;Spoed;Uitgevoerd;60;2027-03-01;11:00;23:00
        a;Electief;Geannuleerd;60;2027-03-01;;
        a;Acuut < 30 minuten;Uitgevoerd;60;2027-03-01;14:00;13:00
        """;

    [Theory]
    [InlineData("Wheels in,Wheels out", 45, 90)]
    [InlineData("Wheels in,Wheels out", 120, 90)]
    [InlineData("Incision,Closure", 45, 90)]
    [InlineData("Incision,Closure", 120, 120)]
    public void Of_two_durations_that_disagree_the_time_in_the_room_is_used_with_a_note(string times, int stated, int expected)
    {
        var log = Read($"Procedure,{times},Duration\nx,13:00,14:30,{stated}");
        Assert.Equal(expected, log.Cases[0].Minutes);
        Assert.Contains($"{stated} min against 90", Assert.Single(log.Notes));
    }

    [Fact]
    public void A_duration_that_is_named_is_used_and_its_disagreement_is_still_noted()
    {
        var log = Read(
            "Procedure,Wheels in,Wheels out,Duration\nx,13:00,14:30,45",
            new() { Map = ColumnMap.Parse("actual=Duration") }
        );
        Assert.Equal(45, log.Cases[0].Minutes);
        Assert.Contains("'Duration' is used", Assert.Single(log.Notes));
    }

    [Fact]
    public void Durations_that_agree_need_no_note_and_times_fill_a_blank_one()
    {
        var log = Read("Procedure,Wheels in,Wheels out,Duration\nx,13:00,14:30,91\nx,15:00,15:20,");
        Assert.Equal([91, 20], log.Cases.Select(@case => @case.Minutes));
        Assert.Empty(log.Notes);
    }

    [Theory]
    [InlineData("Booked,Scheduled start,Scheduled end", "60,13:00,15:00", "'Booked' disagrees")]
    [InlineData("Date,Start", "2027-04-01,2027-03-01 13:00", "'Date' disagrees")]
    public void Other_columns_that_disagree_are_noted(string headings, string cells, string note) =>
        Assert.Contains(note, Assert.Single(Read($"Procedure,Duration,{headings}\nx,60,{cells}").Notes));

    [Fact]
    public void Values_that_are_not_understood_are_listed_with_the_flags_that_name_them()
    {
        var notes = Read(Dutch).Notes;
        Assert.Contains(notes, note => note.Contains("'Electief' (2), 'Spoed' (1)") && note.Contains("--non-elective"));
        Assert.Contains(notes, note => note.Contains("'Geannuleerd' (1)") && note.Contains("--cancelled"));
    }

    [Fact]
    public void Values_that_are_named_are_understood_with_their_deadlines()
    {
        var options = new LogOptions
        {
            NonElective = new("spoed=6h, Acuut < 30 minuten"),
            Elective = new("Electief"),
            Cancelled = new("Geannuleerd", "Afgezegd"),
            Completed = new("Uitgevoerd"),
        };
        var log = Read(Dutch, options);
        Assert.Equal([null, new(2027, 3, 1, 5, 0, 0), new(2027, 3, 1, 13, 30, 0)], log.Cases.Select(@case => @case.Deadline));
        Assert.Equal(4, Assert.Single(log.Cancellations).Case.Line);
        Assert.Equal("--cancelled names 'Afgezegd', which no row has in 'Status'.", Assert.Single(log.Notes));
        Assert.Contains("a minute to a year", Assert.Throws<ScspException>(() => new NamedValues("Spoed=0")).Message);
    }

    [Fact]
    public void A_foreign_no_under_a_heading_that_asks_about_cancellation_cancels_nothing()
    {
        var log = Read("Procedure,Duration,Cancelled\nx,60,Nee\nx,60,Ja");
        Assert.Equal(2, log.Cases.Count);
        Assert.Contains("'Nee' (1), 'Ja' (1)", Assert.Single(log.Notes));
    }

    [Theory]
    [InlineData("Cancellation reason")]
    [InlineData("Cancelled")]
    public void A_reason_alone_marks_a_cancellation(string heading) =>
        Assert.Equal("No bed", Assert.Single(Read($"Duration,{heading}\n60,\n60,No bed").Cancellations).Reason);

    [Theory]
    [InlineData("surgery_id")]
    [InlineData("Operation ID")]
    [InlineData("ProcedureID")]
    public void An_id_joins_a_cases_rows_and_is_not_stored(string heading)
    {
        var log = Read($"{heading},Procedure,Start,End\n900,a,13:00,14:00\n900,b,13:00,14:00\n901,a,15:00,16:00");
        Assert.Equal(2, log.Cases.Count);
        Assert.All(log.Cases, @case => Assert.True(@case.ToPastCase().Traits.ProcedureCodes.IsEmpty));
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(5, false)]
    public void A_column_of_codes_is_an_id_if_none_comes_twice(int distinct, bool isId)
    {
        var rows = Enumerable.Range(0, 40).Select(row => $"X{100 + (row % distinct)},{30 + row}");
        var log = Read($"Procedure code,Duration\n{string.Join('\n', rows)}");
        Assert.All(log.Cases, @case => Assert.Equal(isId, @case.Traits.ProcedureCodes.IsEmpty));
        Assert.Equal(isId, log.Notes.Any(note => note.Contains("taken for an id")));
    }

    [Fact]
    public void Headings_that_were_not_used_are_listed()
    {
        var log = Read("Year,Surgery Team,Arrive at OR,Depart from OR,Ward,\n2027,Gyn,13/03/2027 08:00,13/03/2027 09:00,7,");
        Assert.Equal(("Gyn", 60), (log.Cases[0].Specialty, log.Cases[0].Minutes));
        Assert.Equal(["Year", "Ward"], log.UnusedHeadings);
    }

    [Theory]
    [InlineData("-500,6700", Units.Second, 120)]
    [InlineData("25000,32200", Units.Second, 120)]
    [InlineData("1709539200,1709546400", Units.Second, 120)]
    [InlineData("10,130", Units.Minute, 120)]
    [InlineData("8.5,10.5", Units.Hour, 120)]
    [InlineData("0810,1330", Units.Minute, 320)]
    [InlineData("202703010800,202703011000", Units.Minute, 120)]
    public void Starts_and_ends_may_be_counted_from_an_origin(string cells, double unit, int expected) =>
        Assert.Equal(expected, Read($"Start,End\n{cells}", new() { Unit = unit }).Cases[0].Minutes);

    [Fact]
    public void Offsets_of_no_known_unit_are_refused() => Assert.Contains("--unit", Refusal("anestart,aneend\n-500,6700"));
}
