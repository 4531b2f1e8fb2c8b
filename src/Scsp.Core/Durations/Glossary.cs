namespace Scsp.Core.Durations;

/// <summary>Puts the EHR's procedures in the words of the imported logs, where the two share either a name or a code.</summary>
internal sealed class Glossary
{
    private readonly Dictionary<ulong, (Wording Procedure, Wording Codes)> _logged = [];

    public Glossary(IEnumerable<PastCase> cases)
    {
        var procedures = cases
            .Where(past => !past.Traits.IsLive)
            .CountBy(past => (past.Traits.Procedure, past.Traits.ProcedureCodes));
        foreach (var ((procedure, codes), _) in procedures.OrderByDescending(counted => counted.Value))
        {
            procedure.Keys("").Concat(codes.Keys(";")).ToList().ForEach(key => _logged.TryAdd(key, (procedure, codes)));
        }
    }

    public CaseTraits Translate(CaseTraits traits)
    {
        if (!traits.IsLive || _logged.Count == 0)
        {
            return traits;
        }

        // One code cannot stand for several procedures done together.
        var keys = traits.Procedure.Keys("").Concat(traits.Procedure.Keys(";").Count > 1 ? [] : traits.ProcedureCodes.Keys(";"));
        return _logged.TryGetValue(keys.FirstOrDefault(_logged.ContainsKey), out var logged)
            ? traits with
            {
                Procedure = logged.Procedure,
                ProcedureCodes = logged.Codes,
            }
            : traits;
    }
}
