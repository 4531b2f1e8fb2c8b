namespace Scsp.Fhir.Client;

/// <summary>Something that R4 describes, and that a server may refuse or get wrong.</summary>
/// <param name="Notice">What an integrator is told once we have found so: what is wrong, and what we do instead.</param>
/// <param name="SpoilsAnswers">Whether its lack means that earlier searches may have missed something.</param>
internal sealed record Feature(string Notice, bool SpoilsAnswers = false)
{
    public static Feature Sorting { get; } =
        new("The EHR refuses _sort=_lastUpdated, so searches are sent unsorted and checked by reading them again.");

    public static Feature Lists { get; } =
        new("A search for a list of values misses what each finds alone, so each is asked for alone.", SpoilsAnswers: true);

    public static Feature Changes { get; } =
        new(
            "A search by _lastUpdated misses a change, so each poll reads surgery in full. "
                + "Consider a longer Scheduling:PollSeconds."
        );

    public static Feature Missing { get; } =
        new("The EHR does not search with :missing, so leave is found only if it began in the last three months.");

    public static Feature Profiles { get; } =
        new(
            "The EHR refuses our meta.profile, so resources are written without it. Load fhir-profiles/ into the EHR to have it."
        );

    public static Feature ClientIds { get; } =
        new("The EHR refuses ids that a client chooses, so new resources are created conditionally, one at a time.");

    public static Feature Reading(string type) =>
        new(
            $"This client may not read {type}, so {(type == "Patient" ? "a death or a merged record" : "one who has left")} "
                + $"is not noticed. Grant it system/{type}.rs."
        );

    public static Feature Parameter(string type, string name) =>
        new(
            $"A search of {type} by {name} misses what it should find, so a wider one is sent and filtered here.",
            SpoilsAnswers: true
        );

    /// <summary>Lists are proved for each parameter, but one that fails counts against <see cref="Lists"/>.</summary>
    public static Feature ListOf(string type, string name) => new($"A search of {type} by a list for {name} misses resources.");

    public static Feature Ids(string type) =>
        new($"The EHR does not search {type} by _id, so some changes to one are seen only at the next reconciliation.");

    public static Feature Identifiers(string type) =>
        new($"The EHR does not search {type} by identifier, so one that is named only in that way may stay unknown.");

    public static Feature SecondOpinion(string type, string name) =>
        new($"The EHR does not search {type} by {name}, so an empty answer about our theatres cannot be checked that way.");

    public static Feature Spelling(string type, string name, string spelling) =>
        new($"The EHR has no search of {type} for {spelling} in {name}. That matters only if records are written so.");
}
