using Scsp.Records.Reading;
using Scsp.Service.Cycles;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Figures;

/// <summary>A cycle's last step: take note of what happened, for reports.</summary>
internal sealed class FigureKeeper(CycleState state, FigureStore store, ServiceSettings settings)
{
    private HospitalView? _lastKept;

    /// <summary>Changes <see cref="CycleState.Followed"/>, which is then to be saved.</summary>
    public async Task KeepAsync(CycleReport report, CancellationToken cancellation)
    {
        if (ReferenceEquals(report.After, _lastKept))
        {
            return;
        }

        var trails = new BookingTrails(state.Followed.Trails);
        foreach (var view in new[] { report.View, report.After }.Distinct<HospitalView>(ReferenceEqualityComparer.Instance))
        {
            trails.Follow(view);
        }
        new AdviceFollower(state.Followed).Follow(report.After, Proposals(report));

        var figures = new DayFigures(report.After, state.Followed);
        await store.ReviseAsync(figures.Dates, figures.On, cancellation);
        _lastKept = report.After;
    }

    private List<DecisionOutcome> Proposals(CycleReport report) =>
        settings.Mode == Mode.Advise ? [report.Outcome] : [.. report.Options.Select(option => option.Outcome)];
}
