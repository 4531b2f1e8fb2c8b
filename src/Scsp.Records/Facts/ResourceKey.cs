namespace Scsp.Records.Facts;

/// <summary>Names one entry of the hospital's record, whichever version.</summary>
internal readonly record struct ResourceKey(string Type, string Id)
{
    /// <summary>It names somebody or somewhere by an <see cref="Alias"/>, and so cannot be read or written by id.</summary>
    public bool IsAlias => Alias.Is(Id);

    public override string ToString() => $"{Type}/{Id}";
}
