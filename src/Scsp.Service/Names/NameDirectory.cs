using Scsp.Core.Model;
using Scsp.Fhir;
using Scsp.Fhir.Names;
using Scsp.Records.Facts;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Names;

/// <summary>Gives people the names behind cases, and audits it. Names are held briefly, and in memory only.</summary>
internal sealed class NameDirectory(Ehr ehr, DecisionLog log, HospitalClock clock) : IDisposable
{
    /// <summary>A correction in the EHR shows after this long.</summary>
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(5);

    /// <summary>A page that stays open asks again and again, which is one look and not many.</summary>
    private static readonly TimeSpan OneLook = TimeSpan.FromHours(1);

    private readonly NameReader _reader = new(ehr.Server, ehr.Contract.Base);
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<CaseId, (CaseNames Names, long ReadAt)> _known = [];
    private readonly Dictionary<(string Person, CaseId Case, bool WithDetails), long> _looks = [];

    /// <param name="cases">The caller has made sure that these are ours, so that this is no way into the rest of the EHR.</param>
    /// <param name="withDetails">
    /// Whether to add date of birth, hospital number and telephone. Those are always read afresh.
    /// </param>
    public async Task<Dictionary<CaseId, CaseNames>> ShowAsync(
        IReadOnlyList<CaseId> cases,
        bool withDetails,
        string person,
        FactSet facts,
        CancellationToken cancellation
    )
    {
        // One at a time, so that many pages which all see a new case cause one read.
        await _turn.WaitAsync(cancellation);
        try
        {
            ForgetWhatIsOld();
            var missing = cases.Where(id => withDetails || !_known.ContainsKey(id)).ToList();
            var read = await _reader.ReadAsync(missing, facts, cancellation);
            foreach (var (id, names) in read)
            {
                _known[id] = (
                    names with
                    {
                        Born = null,
                        HospitalNumber = null,
                        Phone = null,
                    },
                    TimeProvider.System.GetTimestamp()
                );
            }

            // Before the answer, so that no look goes unrecorded.
            await AuditAsync(cases, withDetails, person, cancellation);
            return withDetails ? read : cases.ToDictionary(id => id, id => _known[id].Names);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private void ForgetWhatIsOld()
    {
        var time = TimeProvider.System;
        _known
            .Where(entry => time.GetElapsedTime(entry.Value.ReadAt) > Freshness)
            .ToList()
            .ForEach(old => _known.Remove(old.Key));
        _looks.Where(look => time.GetElapsedTime(look.Value) > OneLook).ToList().ForEach(old => _looks.Remove(old.Key));
    }

    private async Task AuditAsync(IReadOnlyList<CaseId> cases, bool withDetails, string person, CancellationToken cancellation)
    {
        var unseen = cases.Where(id => !_looks.ContainsKey((person, id, withDetails))).ToList();
        if (unseen.Count == 0)
        {
            return;
        }

        var what = withDetails ? "name and details" : "name";
        var ids = string.Join(", ", unseen.Select(id => id.Value).Order(StringComparer.Ordinal));
        var action =
            unseen.Count == 1
                ? $"Looked at the patient's {what}"
                : $"Looked at each patient's {what} for {unseen.Count} cases: {ids}";
        await log.AuditAsync(clock.Time.GetUtcNow(), person, action, unseen is [var only] ? only : null, cancellation);
        unseen.ForEach(id => _looks[(person, id, withDetails)] = TimeProvider.System.GetTimestamp());
    }
}
