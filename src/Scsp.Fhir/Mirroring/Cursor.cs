using Scsp.Fhir.Client;
using Scsp.Fhir.Searching;

namespace Scsp.Fhir.Mirroring;

/// <summary>How far one resource type has been read, in the server's times and never ours.</summary>
/// <param name="Settled">Every commit stamped at or before this has been seen, late ones included.</param>
/// <param name="Newest">The latest stamp seen.</param>
/// <param name="Unsettled">About how many resources are stamped after <paramref name="Settled"/>.</param>
internal sealed record Cursor(DateTimeOffset Settled, DateTimeOffset Newest, int Unsettled)
{
    public static string After(DateTimeOffset stamp) => $"_lastUpdated=gt{FhirSearch.Stamp(stamp)}";
}

/// <summary>One reading of a type, by all of its searches. Only a finished pass moves a cursor.</summary>
internal sealed class Pass(TimeSpan overlap)
{
    // A server's Date header and its stamps can disagree, so neither is trusted far beyond the other.
    private static readonly TimeSpan Doubt = TimeSpan.FromHours(1);

    /// <summary>A Date header is in whole seconds, and is not taken at quite the same instant as the search.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, DateTimeOffset> _stamps = [];

    /// <summary>The server's clock at the last answer. A sweep's answers are several polls apart.</summary>
    private DateTimeOffset? _lastAnswered;

    public DateTimeOffset? Began { get; private set; }

    public void Add(Found found)
    {
        Began ??= found.Began;
        _lastAnswered = found.Began ?? _lastAnswered;
        foreach (var resource in found.Resources)
        {
            if (resource.LastUpdated() is { } stamp && !(stamp > found.Began + Doubt))
            {
                _stamps[resource.Text("id")!] = stamp;
            }
        }
    }

    /// <summary>After a pass over everything that was unsettled.</summary>
    public Cursor Settle(Cursor? before)
    {
        var newest = _stamps.Values.Append(before?.Newest ?? DateTimeOffset.UnixEpoch).Max();
        var settled = Began is { } began
            ? Later(Earlier(began - overlap, newest), began - overlap - Doubt)
            : Later(newest - overlap, before?.Settled ?? DateTimeOffset.MinValue);
        return new Cursor(
            settled,
            Later(newest, settled),
            ClockIsBehind(newest) ? 0 : _stamps.Values.Count(stamp => stamp > settled)
        );
    }

    /// <summary>After a pass over only what was newer than anything seen.</summary>
    public Cursor Extend(Cursor before) =>
        ClockIsBehind(before.Newest)
            ? before with
            {
                Settled = Earlier(before.Settled, Began!.Value - overlap),
                Unsettled = 0,
            }
            : before with
            {
                Newest = _stamps.Values.Append(before.Newest).Max(),
                Unsettled = before.Unsettled + _stamps.Count,
            };

    // Once a server's clock has been put back, news is stamped before what we have seen, so all of the overlap must be read.
    private bool ClockIsBehind(DateTimeOffset stamp) => stamp > _lastAnswered + Slack;

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    private static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;
}
