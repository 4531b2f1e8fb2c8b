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

internal readonly record struct ResourceId(string Value)
{
    public static ResourceId StaffedTheatres => new("staffed-theatres");

    public static ResourceId RecoveryBeds => new("recovery-beds");

    public static ResourceId IntensiveCareBeds => new("intensive-care-beds");

    public override string ToString() => Value;
}
