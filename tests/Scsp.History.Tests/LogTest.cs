using System.Text;
using Scsp.Core;
using Scsp.History.Logs;

namespace Scsp.History.Tests;

/// <summary>A folder in which to write logs.</summary>
public abstract class LogTest : IDisposable
{
    protected static string ExampleLog { get; } = Path.Combine(AppContext.BaseDirectory, "synthetic-theatre-log.csv");

    protected string Folder { get; } = Directory.CreateTempSubdirectory("scsp-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Write(string text, Encoding? encoding = null)
    {
        var path = Path.Combine(Folder, "log.csv");
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }

    private protected TheatreLog Read(string text, LogOptions? options = null) => TheatreLog.Read(Write(text), options ?? new());

    private protected string Refusal(string text, LogOptions? options = null) =>
        Assert.Throws<ScspException>(() => Read(text, options)).Message;

    /// <summary>
    /// Weekdays in two theatres. Each has three cases from 08:15, booked for 90 minutes, taking about 120 with 20 between.
    /// </summary>
    protected static string Weeks(int count) =>
        string.Join(
            '\n',
            [
                "Date,Theatre,Specialty,Surgeon,Procedure,Booked minutes,Time in,Time out",
                .. from day in Enumerable.Range(0, 7 * count)
                where day % 7 < 5
                from theatre in Enumerable.Range(1, 2)
                from place in Enumerable.Range(0, 3)
                let start = new TimeOnly(8, 15).AddMinutes(140 * place)
                let end = start.AddMinutes(place < 2 ? 120 : 118 + (day % 7))
                let date = new DateOnly(2027, 3, 1).AddDays(day)
                select $"{date:O},T{theatre},General,Surgeon {theatre},Hernia repair,90,{start:HH:mm},{end:HH:mm}",
            ]
        );
}
