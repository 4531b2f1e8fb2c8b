using System.Text.Json;
using System.Text.Json.Serialization;
using Scsp.Core.Durations;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;

namespace Scsp.Fhir.Learning;

/// <summary>A case that finished lately.</summary>
/// <param name="Ended">As <see cref="Moment.Minutes"/>.</param>
internal sealed record Lesson(int Ended, int Minutes, CaseTraits Traits)
{
    public PastCase ToPastCase() =>
        new(Traits, Minutes, PastCase.WeekOf(DateOnly.FromDateTime(new Moment(Ended).ToDateTimeOffset().Date)));
}

/// <summary>
/// What the service has learned of durations. Recent cases are read afresh from the mirror at each look, so that a corrected chart
/// corrects its lesson, and none needs an id to be counted once. Older ones are filed in the history for good.
/// </summary>
internal sealed class Experience
{
    /// <summary>The stored document that holds a packed <see cref="CaseHistory"/>. It changes once a day, and at an import.</summary>
    public const string HistoryDocument = "past-cases";

    private const string RecentDocument = "recent-cases";
    private const string NotesDocument = "booked-lengths";

    /// <summary>How long a chart may still be corrected. The mirror keeps a case for somewhat longer.</summary>
    private const int OpenMinutes = Terms.LookBack * 3 / 4;

    /// <summary>The estimator is made again once one case in this many is new to it: at every case, to begin with.</summary>
    private const int RefitShare = 100;

    /// <summary>
    /// With more cases than this, a refit would hold up a cycle, so the old estimator serves until the new one is ready.
    /// </summary>
    private const int QuickFit = 1000;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new WordingConverter() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    };

    private (CaseHistory Cases, string? Packed) _history = (new([]), null);
    private Recent _recent = new(null, []);
    private DurationEstimator? _estimator;
    private Task<DurationEstimator>? _fitting;

    /// <summary>The recent cases in the latest fit; null if the history has changed since.</summary>
    private HashSet<Lesson>? _fitted;

    /// <summary>By Appointment id.</summary>
    public SortedDictionary<string, LengthNote> Notes { get; private set; } = [];

    /// <summary>All that must be stored, by name.</summary>
    public IEnumerable<KeyValuePair<string, string>> Documents =>
        [
            new(NotesDocument, JsonSerializer.Serialize(Notes, Json)),
            new(RecentDocument, JsonSerializer.Serialize(_recent, Json)),
            .. _history.Packed is { } packed ? [new(HistoryDocument, packed)] : (KeyValuePair<string, string>[])[],
        ];

    /// <summary>Takes up what any worker, or an import, last stored.</summary>
    public void Restore(IReadOnlyDictionary<string, string> documents)
    {
        if (documents.GetValueOrDefault(HistoryDocument) is var packed && packed != _history.Packed)
        {
            (_history, _fitted) = ((packed is null ? new CaseHistory([]) : CaseHistory.Unpack(packed), packed), null);
        }

        _recent = Read<Recent>(RecentDocument) ?? new(null, []);
        Notes = Read<SortedDictionary<string, LengthNote>>(NotesDocument) ?? [];

        T? Read<T>(string name) =>
            documents.TryGetValue(name, out var json) ? JsonSerializer.Deserialize<T>(json, Json) : default;
    }

    /// <param name="charted">Every finished case in the mirror.</param>
    public DurationEstimator Learn(IEnumerable<Lesson> charted, Moment now)
    {
        var closed = (now - OpenMinutes).Minutes;
        var from = _recent is { FiledUntil: null, Lessons: [] }
            ? int.MinValue
            : Math.Max(closed, _recent.FiledUntil ?? int.MinValue);
        List<Lesson> lessons =
        [
            .. _recent.Lessons.Where(lesson => lesson.Ended < from),
            .. charted.Where(lesson => lesson.Ended >= from).OrderBy(lesson => lesson.Ended),
        ];
        _recent = _recent with { Lessons = lessons };
        if (lessons is [var oldest, ..] && oldest.Ended < closed - Terms.Day)
        {
            var filed = new CaseHistory([
                .. _history.Cases.Cases,
                .. lessons.Where(lesson => lesson.Ended < closed).Select(lesson => lesson.ToPastCase()),
            ]);
            (_history, _recent, _fitted) = (
                (filed, filed.Pack()),
                new(closed, lessons.FindAll(lesson => lesson.Ended >= closed)),
                null
            );
        }
        else if (
            _fitted is not null
            && lessons.Except(_fitted).Count() + _fitted.Except(lessons).Count() > _history.Cases.Cases.Count / RefitShare
        )
        {
            _fitted = null;
        }

        return Estimator();
    }

    private DurationEstimator Estimator()
    {
        if (_fitting is { IsCompleted: true } done)
        {
            _fitting = null;
            _estimator = done.GetAwaiter().GetResult();
        }

        if (_fitted is null && _fitting is null)
        {
            List<PastCase> cases = [.. _history.Cases.Cases, .. _recent.Lessons.Select(lesson => lesson.ToPastCase())];
            (_estimator, _fitting) =
                _estimator is null || cases.Count <= QuickFit
                    ? (new DurationEstimator(cases), null)
                    : (_estimator, Task.Run(() => new DurationEstimator(cases)));
            _fitted = [.. _recent.Lessons];
        }

        return _estimator!;
    }

    /// <param name="FiledUntil">Cases that ended before this minute are in the history.</param>
    /// <param name="Lessons">Oldest first.</param>
    private sealed record Recent(int? FiledUntil, List<Lesson> Lessons);

    private sealed class WordingConverter : JsonConverter<Wording>
    {
        public override Wording Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, Wording value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Digest);
    }
}
