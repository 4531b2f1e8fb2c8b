using System.Collections;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using Scsp.Core;

namespace Scsp.Worker.Settings;

/// <summary>
/// Binds settings strictly. .NET's binder passes over a misspelt name in silence, which here could book patients wrongly.
/// </summary>
internal static class SettingsBinder
{
    /// <param name="siblings">Other types that take their settings from the same section.</param>
    /// <exception cref="ScspException">
    /// A name is unknown or a value is wrong. The message names the setting and the remedy.
    /// </exception>
    public static T Bind<T>(IConfiguration configuration, string name, params Type[] siblings)
        where T : new()
    {
        var section = configuration.GetSection(name);
        CheckGroup(section, [.. siblings.Prepend(typeof(T)).Distinct()]);
        var settings = section.Get<T>() ?? new T();
        Validate(settings!, name);
        return settings;
    }

    private static void CheckGroup(IConfigurationSection section, Type[] types)
    {
        var members = types.SelectMany(Members).ToList();
        if (section.Value is not null && section.Path.Contains(':'))
        {
            throw new ScspException($"{section.Path} is a group of settings. Set {section.Path}:{members[0].Name} and the like.");
        }

        foreach (var child in section.GetChildren())
        {
            var member = members.Find(candidate => candidate.Name.Equals(child.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new ScspException(
                    $"{child.Path} is not a setting. {section.Path} has: "
                        + $"{string.Join(", ", members.Select(known => known.Name))}."
                );
            Check(child, Nullable.GetUnderlyingType(member.PropertyType) ?? member.PropertyType);
        }
    }

    private static void Check(IConfigurationSection section, Type type)
    {
        if (IsValue(type))
        {
            if (section.Value is null || !Converts(section.Value, type))
            {
                throw new ScspException(
                    section.Value is null
                        ? $"{section.Path} takes one value, {Expected(type)}. Write a list as one text with commas."
                        : $"{section.Path} is '{section.Value}', and must be {Expected(type)}."
                );
            }
        }
        else if (!type.IsAssignableTo(typeof(IEnumerable)))
        {
            CheckGroup(section, [type]);
        }
        else if (section.Value is not null)
        {
            throw new ScspException($"{section.Path} is a group of settings, not a value.");
        }
        else
        {
            section.GetChildren().ToList().ForEach(entry => Check(entry, type.GetGenericArguments()[^1]));
        }
    }

    private static bool Converts(string text, Type type)
    {
        try
        {
            return TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text) switch
            {
                Enum => Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase),
                Uri address => address.IsAbsoluteUri && address.Scheme is "http" or "https",
                double number => double.IsFinite(number),
                _ => true,
            };
        }
        catch (Exception failure) when (failure is FormatException or ArgumentException)
        {
            return false;
        }
    }

    private static void Validate(object settings, string path)
    {
        foreach (var member in Members(settings.GetType()))
        {
            var value = member.GetValue(settings);
            var name = $"{path}:{member.Name}";
            if (member.GetCustomAttributes<ValidationAttribute>().FirstOrDefault(rule => !rule.IsValid(value)) is { } broken)
            {
                throw new ScspException(
                    broken is RangeAttribute range
                        ? $"{name} is {value}, and must be from {range.Minimum} to {range.Maximum}."
                        : $"{name} is {(value is null ? "missing" : "wrong")}. {broken.ErrorMessage}"
                );
            }

            if (value is IDictionary entries)
            {
                entries
                    .Keys.Cast<string>()
                    .Where(key => entries[key] is { } entry && entry is not IEnumerable && !IsValue(entry.GetType()))
                    .ToList()
                    .ForEach(key => Validate(entries[key]!, $"{name}:{key}"));
            }
            else if (value is not (null or IEnumerable) && !IsValue(value.GetType()))
            {
                Validate(value, name);
            }
        }
    }

    private static IEnumerable<PropertyInfo> Members(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(member => member.CanWrite);

    private static bool IsValue(Type type) => TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string));

    private static string Expected(Type type) =>
        type.Name switch
        {
            _ when type.IsEnum => $"one of {string.Join(", ", Enum.GetNames(type))}",
            nameof(Boolean) => "true or false",
            nameof(TimeOnly) => "a time such as 08:00",
            nameof(Uri) => "an address such as https://ehr.example/fhir",
            nameof(Double) => "a number such as 0.5",
            nameof(String) => "a text",
            _ => "a whole number",
        };
}
