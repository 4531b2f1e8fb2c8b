using Hl7.Fhir.Model;
using Scsp.Core.Model;
using Scsp.Simulation.Scenarios;

namespace Scsp.Sandbox;

/// <summary>A week of empty sessions after a scenario's own days, with their staff rostered, for the planner to fill.</summary>
internal sealed class NextWeek(Scenario scenario, Staging staging)
{
    public const int FirstDay = 7;

    private const int Weekdays = 5;
    private const int SessionsEachDay = 8;

    private readonly int _setup = SandboxSettings.UsualSetup(scenario);

    public IEnumerable<Resource> Resources()
    {
        var waiting = scenario.Cases.Where(@case => @case.Kind == ScenarioCaseKind.Waiting).ToLookup(@case => @case.Surgeons[0]);
        var minutesLeft = waiting.ToDictionary(own => own.Key, own => own.Sum(@case => @case.Expected));
        foreach (var day in Enumerable.Range(FirstDay, Weekdays))
        {
            var hours = staging.OpeningHours(day);
            HashSet<string> rostered = [];
            foreach (var room in scenario.Rooms.Where(room => !room.Reserved).Take(SessionsEachDay))
            {
                var suited = waiting.Where(own =>
                    !rostered.Contains(own.Key) && room.Specialties.Contains(own.First().Specialty)
                );
                if (suited.MaxBy(own => minutesLeft[own.Key])?.Key is { } surgeon)
                {
                    rostered.Add(surgeon);
                    minutesLeft[surgeon] -= hours.Minutes / 2;
                    var session = new Session(hours) { Surgeons = [new(surgeon)] };
                    yield return OrganisationResources.Session(new(room.Id), session, $"-day{day}");
                }
            }

            var anaesthetists = (scenario.Limits?.Anaesthetists ?? []).Take(SessionsEachDay).Select(each => each.Id);
            var shift = hours with { End = hours.End + _setup };
            foreach (var person in rostered.Concat(anaesthetists))
            {
                yield return HospitalResources.RosterSlot("Practitioner", person, $"day{day}", Slot.SlotStatus.Free, shift);
            }
        }
    }
}
