using System.Text;
using Scsp.Core;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Tests.Scenarios;

public sealed class ScenarioFileTests : IDisposable
{
    private static readonly string Sound = ScenarioFile.ToJson(
        new Script()
            .Booked("a")
            .Waiting("é", notice: 120)
            .Emergency("x", at: 600)
            .Cancel("a", 450)
            .Break("R2", 420, 1440)
            .Scenario
    );

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        var json = ScenarioFile.ToJson(Script.Eventful(1));
        Assert.Equal(json, ScenarioFile.ToJson(ScenarioFile.Parse(json)));
    }

    [Fact]
    public void A_word_may_be_typed_in_any_case() =>
        Assert.Equal(Sound, ScenarioFile.ToJson(ScenarioFile.Parse(Sound.Replace("\"waiting\"", "\" WAITING \""))));

    [Theory]
    [InlineData("scenario/1", "trace/1", "format must be 'scsp-scenario/1', but is 'scsp-trace/1'.")]
    [InlineData("\"days\":1,", "", "days is missing.")]
    [InlineData("\"days\":1", "\"days\":367", "days must be from 1 to 366, but is 367.")]
    [InlineData("\"opens\":480", "\"opens\":\"08:00\"", "opens must be a number, but is \"08:00\".")]
    [InlineData("\"closes\":1080", "\"closes\":480", "closes must be from 481 to 1439, but is 480.")]
    [InlineData("\"id\":\"R2\"", "\"id\":\"R1\"", "rooms[1].id is 'R1', which is used twice.")]
    [InlineData("\"reserved\":false", "\"reserved\":0", "rooms[0].reserved must be true or false, but is 0.")]
    [InlineData("[[0,20000]]", "[[0]]", "surgeons[0].available[0] must be two times, [from, to].")]
    [InlineData("\"expected\":60", "\"expected\":60.5", "cases[0].expected must be a whole number, but is 60.5.")]
    [InlineData("\"room\":\"R1\"", "\"room\":\"R9\"", "cases[0].booking.room is 'R9', which is not in rooms.")]
    [InlineData("\"notice\":120", "\"notice\":null", "cases[1].notice is missing.")]
    [InlineData(
        "\"notice\":120",
        "\"at\":5",
        "cases[1].at is 5, but a case that arrives after minute 0 belongs in future.arrivals."
    )]
    [InlineData(
        "\"nonElective\"",
        "\"urgent\"",
        "future.arrivals[0].kind must be one of booked, waiting, nonElective, but is \"urgent\"."
    )]
    [InlineData("[\"H2\"]", "[\"H3\"]", "future.arrivals[0].surgeons[0] is 'H3', which is not in surgeons.")]
    [InlineData(",\"x\":60", "", "future.durations has no entry for case 'x'.")]
    [InlineData("\"a\":450", "\"b\":450", "future.cancellations.b is not a case in cases or future.arrivals.")]
    [InlineData("\"to\":1440", "\"to\":420", "future.breakdowns[0].to must be from 421 to 1054080, but is 420.")]
    public void A_fault_is_named_with_its_path(string sound, string faulty, string message) =>
        Assert.Equal(message, Assert.Throws<ScspException>(() => ScenarioFile.Parse(Sound.Replace(sound, faulty))).Message);

    [Theory]
    [InlineData("", "It is empty")]
    [InlineData("{\n\"days\": 1 2}", "not valid JSON at line 2, column 11")]
    [InlineData("{\"days\": 1, \"days\": 2}", "'days'")]
    [InlineData("{\"format\": \"\\ud800\"}", "not valid JSON")]
    [InlineData("[]", "the top level must be an object")]
    public void What_is_no_scenario_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ScspException>(() => ScenarioFile.Parse(text)).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_file_as_an_editor_saves_it_reads_like_a_clean_one(string encoding)
    {
        var edited = $"// Monday\r\n{Sound[..^1].Replace("\\u00E9", "é").Replace(":480", ":480.0")}, \"note\": \"ours\",\r\n}}";
        File.WriteAllText(_path, edited, Encoding.GetEncoding(encoding));
        Assert.Equal(Sound, ScenarioFile.ToJson(ScenarioFile.Load(_path)));
    }

    [Fact]
    public void A_legacy_code_page_is_not_guessed_at()
    {
        File.WriteAllText(_path, Sound.Replace("\\u00E9", "é"), Encoding.Latin1);
        Assert.Equal(
            $"{_path}: the file is not UTF-8 text. Save it as UTF-8.",
            Assert.Throws<ScspException>(() => ScenarioFile.Load(_path)).Message
        );
    }

    [Fact]
    public void A_file_past_the_limit_is_refused()
    {
        using (var file = File.OpenWrite(_path))
        {
            file.SetLength(65 << 20);
        }

        Assert.EndsWith("larger than the limit of 64 MB.", Assert.Throws<ScspException>(() => ScenarioFile.Load(_path)).Message);
    }
}
