using System.IO.Compression;

namespace Scsp.Core.Durations;

/// <summary>
/// The past cases that a hospital's estimates rest on: the latest <see cref="Capacity"/>, in an order that only they decide.
/// </summary>
internal sealed class CaseHistory
{
    public const int Capacity = 40_000;

    private const byte Format = 1;

    // Among cases of one week, or of none, a hash decides, because a log may be sorted by duration.
    public CaseHistory(IEnumerable<PastCase> cases) =>
        Cases = [.. cases.OrderBy(past => (past.Week, Shuffled(past))).TakeLast(Capacity)];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<PastCase> Cases { get; }

    /// <exception cref="ScspException">It is damaged, or from a later version.</exception>
    public static CaseHistory Unpack(string packed)
    {
        try
        {
            using var reader = new BinaryReader(
                new GZipStream(new MemoryStream(Convert.FromBase64String(packed)), CompressionMode.Decompress)
            );
            if (reader.ReadByte() != Format)
            {
                throw new InvalidDataException();
            }

            List<Wording> known = [];
            return new CaseHistory([
                .. Enumerable
                    .Range(0, Number())
                    .Select(_ => new PastCase(
                        new CaseTraits
                        {
                            Procedure = Name(),
                            ProcedureCodes = Name(),
                            Surgeon = Name(),
                            Specialty = Name(),
                            Urgency = Name(),
                            Booked = Number(),
                            IsLive = reader.ReadBoolean(),
                        },
                        Minutes: Number(),
                        Week: Number()
                    )),
            ]);

            int Number() => reader.Read7BitEncodedInt();

            Wording Name()
            {
                var index = Number();
                if (index == known.Count)
                {
                    known.Add(new Wording(reader.ReadString()));
                }

                return known[index];
            }
        }
        catch (Exception fault)
            when (fault is FormatException or InvalidDataException or IOException or ArgumentOutOfRangeException)
        {
            throw new ScspException(
                "The stored past cases cannot be read. Restore a backup, or run: scsp history import FILE --replace",
                fault
            );
        }
    }

    /// <summary>
    /// Adds a log's cases, less those that are here already, so that the same or an overlapping log is not counted twice.
    /// </summary>
    public CaseHistory Merge(IEnumerable<PastCase> log)
    {
        var unmatched = Cases.CountBy(past => past).ToDictionary();
        return new CaseHistory([
            .. Cases,
            .. log.Where(past => !unmatched.TryGetValue(past, out var left) || (unmatched[past] = left - 1) < 0),
        ]);
    }

    /// <summary>As text for a database, with each name written once.</summary>
    public string Pack()
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(bytes, CompressionLevel.Optimal))))
        {
            Dictionary<Wording, int> known = [];
            writer.Write(Format);
            writer.Write7BitEncodedInt(Cases.Count);
            foreach (var (traits, minutes, week) in Cases)
            {
                foreach (var name in NamesIn(traits))
                {
                    var isNew = known.TryAdd(name, known.Count);
                    writer.Write7BitEncodedInt(known[name]);
                    if (isNew)
                    {
                        writer.Write(name.Digest);
                    }
                }

                writer.Write7BitEncodedInt(traits.Booked ?? 0);
                writer.Write(traits.IsLive);
                writer.Write7BitEncodedInt(minutes);
                writer.Write7BitEncodedInt(week);
            }
        }

        return Convert.ToBase64String(bytes.ToArray());
    }

    private static Wording[] NamesIn(CaseTraits traits) =>
        [traits.Procedure, traits.ProcedureCodes, traits.Surgeon, traits.Specialty, traits.Urgency];

    private static long Shuffled(PastCase past) =>
        NamesIn(past.Traits)
            .Aggregate(SeededRandom.Derive(past.Minutes, past.Traits.Booked ?? 0), (hash, name) =>
                SeededRandom.Derive(hash, Wording.Hash(name.Digest))
            );
}
