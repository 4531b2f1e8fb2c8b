using Scsp.Core;
using Scsp.Core.Durations;
using Scsp.History.Columns;

namespace Scsp.History.Tests;

public class ColumnTests : LogTest
{
    [Theory]
    [InlineData(
        "actual",
        "DurationOfSurgeryMinutes,Actual Duration (mins),ACTUAL_MIN,OR minutes,Case length,Duration in minutes,Time in "
            + "room,Minutes,actual"
    )]
    [InlineData("booked", "Booked Time (min),SCHEDULEDMINUTES,Estimated case duration,planned_dur,booked,Expected Duration [h]")]
    [InlineData("start", "Wheels In,IN_OR_DTTM,Time into theatre,Anaesthetic start,Patient in room,Start Time (hh:mm)")]
    [InlineData("end", "Wheels Out,OUT_OR_DTTM,Time out of theatre,Anesthesia End,Finish time")]
    [InlineData("procedure", "ProcedureName,CPT Description,Procedure(s),Primary procedure,Operation")]
    [InlineData("surgeon", "Consultant,Primary Surgeon,surgeon_id")]
    [InlineData("specialty", "Service,TreatmentFunction,Speciality")]
    [InlineData("theatre", "OR,OR Suite,TheatreName,Operating room")]
    [InlineData("", "StartOnTime,LateStart,Patient name,Length of stay,Date of birth,Time,Turnover minutes,index")]
    public void Columns_are_found_by_their_usual_names(string role, string headings) =>
        Assert.All(headings.Split(','), heading =>
            Assert.Equal(role, string.Concat(ColumnMap.None.Find([heading]).Keys.Select(ColumnRoles.Name)))
        );

    [Fact]
    public void Time_in_the_room_is_preferred_and_a_start_is_paired_with_its_own_end()
    {
        Assert.Equal(90, Read("Start Time,Wheels In,End Time,Wheels Out\n13:20,13:00,14:20,14:30").Cases[0].Minutes);
        Assert.Equal(60, Read("Start Time,End Time,Wheels Out\n13:20,14:20,14:30").Cases[0].Minutes);
    }

    [Fact]
    public void A_map_overrules_names_and_may_turn_a_column_off()
    {
        var map = ColumnMap.Parse("procedure=Eingriff, kurz,actual=dauer,surgeon=");
        var @case = Read("Eingriff, kurz;Duration;Dauer;Surgeon\nHernie;10;45;Ng", new() { Map = map }).Cases[0];
        Assert.Equal(new PastCase(new() { Procedure = Wording.OfProcedure("Hernie") }, 45), @case.ToPastCase());
        Assert.Contains(
            "no column 'dauer', which --map gives for actual",
            Refusal("Eingriff, kurz;Duration\nHernie;10", new() { Map = map })
        );
        Assert.Contains("The roles are", Assert.Throws<ScspException>(() => ColumnMap.Parse("length=Mins")).Message);
    }

    [Theory]
    [InlineData("Duration", "90;90.4;9E+01;1:30;01:30:00;90 min;1h30;1 hr 30 mins;1,5 h;PT1H30M", 90)]
    [InlineData("Duration (hours)", "1,5;1.5;1,500", 90)]
    [InlineData("Duration (sec)", "5400;5,400;5 400", 90)]
    [InlineData("Duration", "1.5", 90)]
    [InlineData("Duration", "5400", 90)]
    [InlineData("Duration", "0.0625", 90)]
    [InlineData("Duration", "90,000", 90)]
    [InlineData("Duration", "1200;1,200", 1200, Units.Minute)]
    [InlineData("Duration", "2", 2, Units.Minute)]
    public void A_length_may_be_written_in_many_ways(string heading, string cells, int expected, double? unit = null) =>
        Assert.Equal(
            cells.Split(';').Select(_ => expected),
            Read($"Procedure\t{heading}\nx\t{cells.Replace(";", "\nx\t")}", new() { Unit = unit })
                .Cases.Select(@case => @case.Minutes)
        );

    [Fact]
    public void A_unit_that_is_inferred_is_stated_and_a_mark_that_could_be_either_is_refused()
    {
        Assert.Contains("read as hours", Assert.Single(Read("Procedure,Duration\nx,1.5").Notes));
        Assert.Contains("--unit", Refusal("Procedure;Duration\nx;1,250"));
    }

    [Theory]
    [InlineData("2027-03-14 13:05:00")]
    [InlineData("2027-03-14T13:05:00.000+10:00")]
    [InlineData("3/14/27 1:05 PM")]
    [InlineData("14/03/2027 1:05pm")]
    [InlineData("14.03.2027 13.05")]
    [InlineData("14-Mar-27 13:05")]
    [InlineData("14MAR2027:13:05:00")]
    [InlineData("Sunday, March 14th, 2027 1:05 p.m.")]
    [InlineData("46460.54513889")]
    public void An_instant_may_be_written_in_many_ways(string cell) =>
        Assert.Equal(new DateTime(2027, 3, 14, 13, 5, 0), Read($"Start\tDuration\n{cell}\t60").Cases[0].Start);

    [Theory]
    [InlineData("20270314", "2330", "15", 45)]
    [InlineData("14.03.27", "11:30 AM", "12:15 PM", 45)]
    [InlineData("2027-03-14", "11:30 PM", "12:15 AM", 45)]
    [InlineData("2027-03-14", "2027-03-14 23:15", "2027-03-15", 45)]
    [InlineData("2027-03-14", "2027-03-14T01:30-05:00", "2027-03-14T03:15-04:00", 45)]
    public void A_duration_may_come_from_a_start_and_an_end(string date, string start, string end, int expected)
    {
        var @case = Read($"Date,Start,End\n{date},{start},{end}").Cases[0];
        Assert.Equal((new DateOnly(2027, 3, 14), expected), (@case.Date, @case.Minutes));
    }

    [Fact]
    public void One_date_that_shows_the_order_settles_the_others_and_else_the_flag_must()
    {
        Assert.Equal(new DateOnly(2027, 2, 1), Read("Date,Duration\n01/02/2027,60\n13/02/2027,60").Cases[0].Date);
        Assert.Equal(
            new DateOnly(2027, 1, 2),
            Read("Date,Duration\n01/02/2027,60", new() { DateOrder = DateOrder.Mdy }).Cases[0].Date
        );
        Assert.Contains("'01/02/2027' in 'Date' is ambiguous. Give --date-order", Refusal("Date,Duration\n01/02/2027,60"));
        Assert.Contains("--date-order", Refusal("Date,Duration\n27/03/01,60\n27/03/02,60"));
        Assert.Contains("two orders", Refusal("Date,Duration\n13/02/2027,60\n02/14/2027,60"));
        Assert.Contains("is no date in the order", Refusal("Date,Duration\n13/02/2027,60", new() { DateOrder = DateOrder.Mdy }));
    }

    [Fact]
    public void A_twelve_hour_clock_without_AM_and_PM_is_refused() =>
        Assert.Contains("AM and PM", Refusal("Start,End\n8:00,9:00\n11:30,1:15"));

    [Fact]
    public void A_scheduled_time_of_day_is_not_a_booked_length()
    {
        var @case = Read("Date,Scheduled time,Duration\n2027-03-01,08:30,60").Cases[0];
        Assert.Equal((null, new DateTime(2027, 3, 1, 8, 30, 0)), (@case.Traits.Booked, @case.BookedStart));
    }

    [Theory]
    [InlineData("Priority", "Emergency", true)]
    [InlineData("Priority", "Non-elective", true)]
    [InlineData("Priority", "Non-urgent", false)]
    [InlineData("Emergency", "Y", true)]
    [InlineData("Elective", "0", true)]
    [InlineData("Elective", "yes", false)]
    public void Urgency_is_a_word_or_an_answer(string heading, string cell, bool expected) =>
        Assert.Equal(
            expected ? CaseTraits.NonElective : CaseTraits.Elective,
            Read($"{heading},Duration\n{cell},60").Cases[0].Traits.Urgency
        );

    [Fact]
    public void Cases_that_share_only_a_place_on_a_list_are_not_joined() =>
        Assert.Equal(4, Read("Case No,Procedure,Duration\n1,a,30\n1,b,30\n1,c,30\n1,d,30").Cases.Count);

    [Fact]
    public void Each_row_that_is_skipped_or_doubtful_has_its_line_and_reason()
    {
        var log = Read(
            """
            Case ID,Procedure,Booked,Duration,Status
            1,"Hernia
            open",60,45,Done
            2,Hernia,soon,50,Done
            3,Hernia,60,N/A,Done
            4,Hernia,60,about 45,Done
            5,Hernia,60,0,Done
            6,Hernia,60,1500,Done
            7,Hernia,60,,Cancelled
            8,Hernia, open,60,45,Done
            2,Cystoscopy,60,50,Done
            """
        );
        Assert.Equal(
            [
                "5 has no duration",
                "6 has an unreadable 'Duration'",
                "7 took no time",
                "8 took more than 24 hours",
                "9 cancelled",
                "10 has more cells",
                "11 is a further",
            ],
            log.Skipped.Select(remark => $"{remark.Line} {remark.Reason}"),
            (start, whole) => whole.StartsWith(start, StringComparison.Ordinal)
        );
        Assert.Equal(new(4, "has an unreadable 'Booked'", "'soon'"), Assert.Single(log.Warnings));
        Assert.Equal(Wording.OfProcedure("Hernia; Cystoscopy"), log.Cases[1].Traits.Procedure);
    }
}
