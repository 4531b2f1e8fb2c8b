namespace Scsp.Core.Durations;

/// <summary>A family of effects. How much its members differ from each other is learned from the data.</summary>
internal enum Family
{
    /// <summary>The few effects that all cases share, which are hardly shrunk.</summary>
    Common,
    Urgency,
    Specialty,
    SpecialtyUrgency,
    Surgeon,
    Procedure,
    Part,
    FirstPart,
    Word,
    ProcedureSurgeon,
    ProcedureUrgency,
    SpecialtyWord,
    Length,
    SpecialtySlope,
    SurgeonSlope,
}

/// <summary>One input of a regression, such as "this surgeon" or "this word".</summary>
internal readonly record struct CaseFeature(Family Family, ulong Key, double Value = 1)
{
    public static ulong Pair(ulong one, ulong other) => (ulong)SeededRandom.Derive((long)one, (long)other);

    public ulong Id => Pair((ulong)Family, Key);
}
