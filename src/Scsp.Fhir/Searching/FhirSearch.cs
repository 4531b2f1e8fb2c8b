using System.Globalization;
using System.Text.Json;
using Scsp.Core.Time;
using Scsp.Fhir.Client;

namespace Scsp.Fhir.Searching;

/// <summary>One question to the EHR: the resources of a type in which a parameter has any of some values.</summary>
/// <param name="Name">Tells it from other searches of the type, and stays the same while its values and dates change.</param>
/// <param name="Parameter">Empty for a search by its <see cref="Filter"/> alone.</param>
internal sealed record FhirSearch(string Type, string Name, string Parameter, IReadOnlyList<string> Values)
{
    /// <summary>Where a resource holds what each parameter matches, so that a server's answer can be checked.</summary>
    private static readonly Dictionary<string, string> Elements = new()
    {
        ["Appointment?actor"] = "participant.actor.reference",
        ["Appointment?based-on"] = "basedOn.reference",
        ["Device?type"] = "type.coding.code",
        ["Encounter?based-on"] = "basedOn.reference",
        ["Encounter?location"] = "location.location.reference",
        ["Flag?patient"] = "subject.reference",
        ["HealthcareService?location"] = "location.reference",
        ["Location?type"] = "type.coding.code",
        ["PractitionerRole?practitioner"] = "practitioner.reference",
        ["PractitionerRole?specialty"] = "specialty.coding.code",
        ["Procedure?based-on"] = "basedOn.reference",
        ["Schedule?actor"] = "actor.reference",
        ["ServiceRequest?category"] = "category.coding.code",
        ["Slot?schedule"] = "schedule.reference",
    };

    /// <summary>
    /// Further conditions. A poll leaves them out, since a change can be just what stops a resource from meeting them.
    /// </summary>
    public string Filter { get; init; } = "";

    /// <summary>When the resource starts. A poll leaves this out too.</summary>
    public Window? Starts { get; init; }

    /// <summary>The values that a poll asks about. The rest wait for a reconciliation.</summary>
    public IReadOnlyList<string> Polled { get; init; } = Values;

    /// <summary>The values to ask about one by one if nothing has shown that a list of them works.</summary>
    public IReadOnlyList<string> Vital { get; init; } = [];

    /// <summary>What it takes of a server beyond the basics. A server that lacks that is not asked.</summary>
    public Feature? Needs { get; init; }

    /// <summary>Whether it is small enough to be asked without its parameter, of a server that gets that wrong.</summary>
    public bool CanWiden { get; init; } = true;

    public Feature ParameterFeature => Feature.Parameter(Type, Parameter);

    public Feature ListFeature => Feature.ListOf(Parameter == "_id" ? "any type" : Type, Parameter);

    public bool CanBeChecked => Elements.ContainsKey($"{Type}?{Parameter}");

    public static FhirSearch Of(string type, string name, string filter) => new(type, name, "", [""]) { Filter = filter };

    public static string Instant(Moment moment) =>
        moment.ToDateTimeOffset().UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public static string Stamp(DateTimeOffset stamp) =>
        stamp.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static string Join(params IEnumerable<string> conditions) =>
        string.Join('&', conditions.Where(condition => condition.Length > 0));

    /// <summary>A value as a query spells it. A comma or a backslash within it must not be taken for a separator.</summary>
    public static string Escape(string value) =>
        Uri.EscapeDataString(value.Replace(@"\", @"\\").Replace(",", @"\,").Replace("$", @"\$")).Replace("%2F", "/");

    /// <param name="values">None leaves the parameter out.</param>
    public string Query(IReadOnlyList<string> values)
    {
        var list = Parameter.Length == 0 || values.Count == 0 ? "" : $"{Parameter}={string.Join(',', values.Select(Escape))}";
        var date = Type == "Slot" ? "start" : "date";
        var dates = Starts is { } window ? $"{date}=ge{Instant(window.Start)}&{date}=lt{Instant(window.End)}" : "";
        // A server that scans tries the conditions in order, so the long list goes last.
        return Join(Filter, dates, list);
    }

    /// <summary>
    /// What a resource holds for the parameter, as it spells it. Nothing, unless it <see cref="CanBeChecked"/>.
    /// </summary>
    public IEnumerable<string> ValuesIn(JsonElement resource)
    {
        IEnumerable<JsonElement> reached = CanBeChecked ? [resource] : [];
        foreach (var name in Elements.GetValueOrDefault($"{Type}?{Parameter}", "").Split('.'))
        {
            reached = reached.SelectMany(parent => parent.Items(name).DefaultIfEmpty(parent.Child(name)));
        }

        return reached.Where(value => value.ValueKind == JsonValueKind.String).Select(value => value.GetString()!);
    }

    /// <summary>A value that matches nothing, of the same form as one that may.</summary>
    public static string DecoyFor(string value, int number = 1) => $"{value[..(value.LastIndexOf('/') + 1)]}scsp-probe-{number}";
}
