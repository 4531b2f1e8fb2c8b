namespace Scsp.Core.Model;

internal readonly record struct CaseId(string Value)
{
    public override string ToString() => Value;
}

internal readonly record struct TheatreId(string Value)
{
    public override string ToString() => Value;
}

internal readonly record struct SurgeonId(string Value)
{
    public override string ToString() => Value;
}

internal readonly record struct PatientId(string Value)
{
    public override string ToString() => Value;
}

internal readonly record struct Specialty(string Value)
{
    public override string ToString() => Value;
}

/// <summary>One hospital or campus, of several that share a record.</summary>
internal readonly record struct SiteId(string Value)
{
    public override string ToString() => Value;
}

internal readonly record struct ResourceId(string Value)
{
    public static ResourceId StaffedTheatres => new("staffed-theatres");

    public static ResourceId RecoveryBeds => new("recovery-beds");

    public static ResourceId IntensiveCareBeds => new("intensive-care-beds");

    /// <summary>The id of one site's own share of a pool, such as its recovery beds.</summary>
    public ResourceId At(SiteId? site) => site is null ? this : new($"{Value}@{site}");

    public override string ToString() => Value;
}
