namespace Scsp.Core.Durations;

/// <summary>A case's traits, taken apart into the features of each regression.</summary>
internal sealed class Profile
{
    private readonly List<ulong> _parts;
    private readonly List<ulong> _surgeon;
    private readonly ulong _urgency;

    public Profile(CaseTraits traits)
    {
        Traits = traits;
        _parts = traits.Procedure.Keys(";");
        Words = traits.Procedure.Keys(" ,;");
        Specialty = traits.Specialty.Keys(";");
        _surgeon = traits.Surgeon.Keys(";");
        _urgency = traits.Urgency.Keys("").FirstOrDefault();
        Pieces = [.. _parts.Union(traits.Procedure.Keys(",;")).Union(traits.ProcedureCodes.Keys(";"))];
        Names = [.. traits.Procedure.Keys("").Union(traits.ProcedureCodes.Keys(";")).DefaultIfEmpty()];
    }

    public CaseTraits Traits { get; }

    /// <summary>What the whole procedure goes by. Having no name is a name too.</summary>
    public List<ulong> Names { get; }

    /// <summary>Its parts, their phrases, and its codes.</summary>
    public List<ulong> Pieces { get; }

    public List<ulong> Words { get; }

    public List<ulong> Specialty { get; }

    /// <summary>For the logarithm of the duration, with no regard to the booked length.</summary>
    public List<CaseFeature> Plain()
    {
        var perWord = 1 / Math.Sqrt(Math.Max(1, Words.Count));
        var perPiece = 1 / Math.Sqrt(Math.Max(1, Pieces.Count));
        List<CaseFeature> features = new(64)
        {
            new(Family.Common, 0),
            new(Family.Common, 1, Math.Log(Math.Max(1, _parts.Count))),
            new(Family.Common, 2, Math.Log(Math.Max(1, Pieces.Count))),
            new(Family.Common, 3, Math.Log(1 + Words.Count) - 1),
            new(Family.Urgency, _urgency),
            new(Family.Urgency, Traits.IsLive ? 1UL : 2UL),
            new(Family.FirstPart, _parts.FirstOrDefault()),
        };
        Specialty.ForEach(key =>
            features.AddRange(new(Family.Specialty, key), new(Family.SpecialtyUrgency, CaseFeature.Pair(key, _urgency)))
        );
        _surgeon.ForEach(key =>
            features.AddRange(new(Family.Surgeon, key), new(Family.ProcedureSurgeon, CaseFeature.Pair(key, Names[0])))
        );
        Names.ForEach(key => features.Add(new(Family.Procedure, key)));
        features.Add(new(Family.ProcedureUrgency, CaseFeature.Pair(Names[0], _urgency)));
        Pieces.ForEach(key => features.Add(new(Family.Part, key, perPiece)));
        foreach (var word in Words)
        {
            features.Add(new(Family.Word, word, perWord));
            Specialty.ForEach(key => features.Add(new(Family.SpecialtyWord, CaseFeature.Pair(word, key), perWord)));
        }

        return features;
    }

    /// <summary>For the logarithm of the duration over the booked length.</summary>
    /// <param name="plain">What was predicted from <see cref="Plain"/>.</param>
    /// <param name="novelty">From 1 for a procedure never seen, to 0 for a common one.</param>
    public List<CaseFeature> AgainstBooked(double plain, double novelty)
    {
        var booked = Math.Log(Traits.Booked!.Value);
        var gap = plain - booked;
        var features = Plain();
        features.AddRange(
            new(Family.Common, 4, gap),
            new(Family.Common, 5, gap * novelty),
            new(Family.Common, 6, novelty),
            new(Family.Common, 7, booked - 4.5),
            new(Family.Common, 8, gap - Math.Clamp(gap, -1, 1)),
            new(Family.Length, (ulong)Traits.Booked.Value),
            new(Family.SpecialtySlope, _urgency, gap)
        );
        Specialty.ForEach(key => features.Add(new(Family.SpecialtySlope, key, gap)));
        _surgeon.ForEach(key => features.Add(new(Family.SurgeonSlope, key, gap)));
        return features;
    }

    /// <summary>For how far off a prediction is likely to be.</summary>
    public List<CaseFeature> Uncertainty(double predicted, double novelty) =>
        [
            new(Family.Common, 0),
            new(Family.Length, 1, predicted - 4.5),
            new(Family.Length, 2, novelty),
            new(Family.Urgency, _urgency),
            .. Specialty.Select(key => new CaseFeature(Family.Specialty, key)),
            .. _surgeon.Select(key => new CaseFeature(Family.Surgeon, key)),
            .. Names.Select(key => new CaseFeature(Family.Procedure, key)),
        ];
}
