namespace Scsp.Records.Facts;

/// <summary>Names one entry of the hospital's record, whichever version.</summary>
internal readonly record struct ResourceKey(string Type, string Id)
{
    public override string ToString() => $"{Type}/{Id}";
}
