using Scsp.Fhir.Mirroring;
using Scsp.Fhir.Writing;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Publishing;

/// <summary>
/// What the EHR kept of a cycle's interrupted revisions. The next plan starts from those, and so does not tell of them.
/// </summary>
internal sealed class LandedChanges
{
    private readonly List<BookingChange> _changes = [];
    private (DecisionOutcome Outcome, ProvenanceDraft Draft)? _inFlight;

    public IReadOnlyList<BookingChange> All => _changes;

    public void Expect(DecisionOutcome outcome, ProvenanceDraft? draft) => _inFlight = draft is null ? null : (outcome, draft);

    /// <summary>The revision was written to its end, and its own report tells of it.</summary>
    public void NoteWhole() => _inFlight = null;

    /// <summary>To be called once the mirror shows what became of the last revision.</summary>
    public void Collect(Mirror mirror)
    {
        if (_inFlight is var (outcome, draft))
        {
            var landed = draft
                .Targets.Where(target => (draft with { Targets = [target] }).Landed(mirror).Targets.Count > 0)
                .Select(target => target.Appointment)
                .ToHashSet();
            _changes.AddRange(outcome.Changes.Where(change => landed.Contains(change.Appointment)));
            _inFlight = null;
        }
    }

    /// <summary>The report with one change for each booking, from where the cycle found it to where it left it.</summary>
    public CycleReport AddTo(CycleReport report)
    {
        if (_changes.Count == 0 || report.Status != DecisionStatus.Written)
        {
            return report;
        }

        var changes = _changes
            .Concat(report.Outcome.Changes)
            .GroupBy(change => change.Case)
            .Select(steps => steps.Last() with { Before = steps.First().Before });
        return report with { IsNews = true, Outcome = report.Outcome with { Changes = [.. changes] } };
    }
}
