using System.Globalization;
using System.Text;
using CsvHelper;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Scsp.Core;

namespace Scsp.History.Tables;

/// <summary>A delimited text file or an Excel workbook, told apart by its first bytes and not by its name.</summary>
internal sealed class TableFile
{
    public const int MaxMegabytes = 500;

    private const int MaxRowBytes = 1 << 20;
    private const string Separators = ",;\t|";

    private readonly string _path;
    private readonly Encoding _encoding;
    private readonly bool _isWorkbook;
    private readonly WesternFallback _fallback = new();

    static TableFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="encoding">For text that has no byte-order mark.</param>
    /// <exception cref="ScspException">The file is absent, empty or too large, or the encoding is unknown.</exception>
    public TableFile(string path, string? encoding)
    {
        if (!File.Exists(path))
        {
            throw new ScspException(Directory.Exists(path) ? "it is a folder." : "there is no such file.");
        }

        _path = path;
        using var stream = Open();
        var fault = stream switch
        {
            { CanSeek: false } => "it is a pipe. Save the log as a file.",
            { Length: 0 } => "it is empty.",
            { Length: > MaxMegabytes * 1024L * 1024 } => $"it is larger than {MaxMegabytes} MB. Export fewer years or columns.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ScspException(fault);
        }

        var head = new byte[4];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        _isWorkbook = head is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];
        _encoding = encoding is not null
            ? Named(encoding)
            : head switch
            {
                [0x1F, 0x8B, ..] => throw new ScspException("it is compressed. Unpack it first."),
                [not 0, 0, not 0, 0] => Encoding.Unicode,
                [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
                _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, _fallback),
            };
    }

    /// <summary>Whether any text so far was not UTF-8, and was taken to be Windows-1252.</summary>
    public bool WasGuessed => _fallback.WasUsed;

    public List<Grid> Grids()
    {
        if (!_isWorkbook)
        {
            return [.. Separators.Select(separator => new Grid(null, TextRows(separator)))];
        }

        using var workbook = OpenWorkbook();
        List<Grid> sheets = [];
        do
        {
            sheets.Add(new Grid(workbook.Name, SheetRows(sheets.Count)));
        } while (Guarded(workbook.NextResult));
        return sheets;
    }

    private static Encoding Named(string name)
    {
        try
        {
            var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out var page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new ScspException($"--encoding '{name}' is not known. Use a name such as windows-1251 or shift_jis.");
        }
    }

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault
                    is ExcelReaderException
                        or InvalidDataException
                        or System.Xml.XmlException
                        or FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or NotSupportedException
                        or EndOfStreamException
            )
        {
            throw new ScspException(
                fault is InvalidPasswordException
                    ? "the workbook has a password. Save a copy without one."
                    : "it is damaged, or is not an Excel workbook. Save it as xlsx or CSV.",
                fault
            );
        }
    }

    // Excel keeps a time of day, or a length, as a date at the start of its calendar, which is in 1900 or in 1904.
    private static string TextOf(object? cell) =>
        cell switch
        {
            DateTime { Year: < 1900 } time => TextOf(time.TimeOfDay),
            DateTime { Year: 1900 } time => TextOf(time - new DateTime(1899, 12, 31)),
            DateTime { Year: 1904 } time => TextOf(time - new DateTime(1904, 1, 1)),
            DateTime time => time.AddMilliseconds(500)
                .ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            TimeSpan span when (long)Math.Round(span.TotalSeconds) is var seconds =>
                $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}",

            // A number in a workbook has no thousands mark, and must not look as if it had.
            double number => number.ToString(double.IsInteger(number) ? "0" : "0.0000######", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    // Excel may still have it open.
    private FileStream Open() => new(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    private IExcelDataReader OpenWorkbook() => Guarded(() => ExcelReaderFactory.CreateReader(Open()));

    private IEnumerable<Row> SheetRows(int sheet)
    {
        using var workbook = OpenWorkbook();
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            Guarded(workbook.NextResult);
        }

        for (var line = 1; Guarded(workbook.Read); line++)
        {
            yield return new Row(
                line,
                [.. Enumerable.Range(0, workbook.FieldCount).Select(column => TextOf(workbook.GetValue(column)))]
            );
        }
    }

    private IEnumerable<Row> TextRows(char separator)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = MaxRowBytes,
        };
        using var reader = CsvReader.Create(new StreamReader(Open(), _encoding, detectEncodingFromByteOrderMarks: true), options);
        for (var line = 0; Read(line);)
        {
            yield return new Row(
                line = (int)reader.LineNumber,
                [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)]
            );
        }

        bool Read(int last)
        {
            try
            {
                return reader.Read();
            }
            catch (CsvFormatException)
            {
                throw new ScspException(
                    $"the row after line {last} is longer than 1 MB. Look there for a quotation mark that is not closed."
                );
            }
        }
    }
}
