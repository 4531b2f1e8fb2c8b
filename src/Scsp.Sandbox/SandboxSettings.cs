using Scsp.Core.Limits;
using Scsp.Simulation.Scenarios;

namespace Scsp.Sandbox;

/// <summary>
/// What the service must be told about a scenario's hospital. A figure that differs by case is given as its specialty's usual
/// one.
/// </summary>
internal static class SandboxSettings
{
    public static int UsualSetup(Scenario scenario) => scenario.AllCases().Select(@case => @case.Setup).FirstOrDefault(15);

    public static Dictionary<string, string?> For(Scenario scenario, Staging staging)
    {
        var days = scenario.ElectiveDays.Select(day => $"{staging.At(day * Scenario.MinutesPerDay).ToDateTimeOffset():ddd}");
        Dictionary<string, object?> hospital = new()
        {
            ["TimeZone"] = staging.Hospital.Calendar.TimeZone,
            ["Opens"] = Clock(scenario.Opens),
            ["Closes"] = Clock(scenario.Closes),
            ["ElectiveDays"] = string.Join(',', days),
            ["ReservedTheatres"] = string.Join(',', scenario.Rooms.Where(room => room.Reserved).Select(room => room.Id)),
            ["SetupMinutes"] = UsualSetup(scenario),
            ["AlternatingSurgeons"] = string.Join(
                ',',
                scenario.Surgeons.Where(each => each.Alternates == true).Select(each => each.Id)
            ),
            ["SessionReleaseMinutes"] = Usual(
                scenario.Rooms.SelectMany(room => room.Sessions ?? []),
                each => each.From - each.Release
            ),
        };
        foreach (var specialty in scenario.AllCases().GroupBy(@case => @case.Specialty))
        {
            hospital[$"Specialties:{specialty.Key}:SetupMinutes"] = Usual(specialty, @case => @case.Setup);
            hospital[$"Specialties:{specialty.Key}:CleanupMinutes"] = Usual(specialty, @case => @case.Cleanup);
            hospital[$"Specialties:{specialty.Key}:RecoveryMinutes"] = Usual(specialty, @case =>
                @case.Ward is null or ScenarioWardName.Recovery ? @case.Stay : null
            );
        }

        AddLimits(scenario, hospital);
        return hospital
            .Where(setting => setting.Value is not null)
            .ToDictionary(setting => $"Hospital:{setting.Key}", setting => (string?)$"{setting.Value}");
    }

    private static void AddLimits(Scenario scenario, Dictionary<string, object?> hospital)
    {
        var limits = scenario.Limits ?? new();
        var cases = scenario.AllCases().ToList();
        hospital["ScheduleAnaesthetists"] = limits.Anaesthetists is not null;
        hospital["StaffedTheatres"] = string.Join(
            ',',
            (limits.StaffedTheatres ?? []).Select(level => $"{Clock(level.From)}={level.Theatres}")
        );
        hospital["WaitUntilReady"] = cases.Exists(@case => @case.Ready is not null);
        foreach (var device in limits.Equipment ?? [])
        {
            hospital[$"Equipment:{device.Type}:TurnaroundMinutes"] = device.Turnaround;
        }

        AddWard("Recovery", LimitResources.Recovery, limits.Recovery);
        AddWard("IntensiveCare", LimitResources.IntensiveCare, limits.IntensiveCare);
        if (cases.Exists(@case => @case.Place is ListPlace.Early or ListPlace.Last))
        {
            hospital["EarlyCodes"] = LimitResources.Early;
            hospital["InfectiousCodes"] = LimitResources.Infectious;
            hospital["InfectiousCleanupMinutes"] = Usual(cases, @case => @case.Place == ListPlace.Last ? @case.Cleanup : null);
        }

        void AddWard(string name, string location, ScenarioWard? ward)
        {
            if (ward is { Minutes: > 0 })
            {
                hospital[$"{name}Beds"] = ward.Beds;
                hospital[$"{name}Location"] = location;
                hospital[$"{name}Minutes"] = Math.Min(ward.Minutes, Scenario.MinutesPerDay * (name == "Recovery" ? 1 : 2));
            }
        }
    }

    private static int? Usual<T>(IEnumerable<T> items, Func<T, int?> figure) =>
        items
            .Select(figure)
            .OfType<int>()
            .CountBy(value => value)
            .OrderByDescending(count => count.Value)
            .Select(count => (int?)count.Key)
            .FirstOrDefault();

    private static string Clock(int minute) => $"{TimeOnly.MinValue.AddMinutes(minute):HH:mm}";
}
