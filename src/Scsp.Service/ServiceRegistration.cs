using Microsoft.Extensions.DependencyInjection;
using Scsp.Core.Decisions;
using Scsp.Fhir;
using Scsp.Fhir.Contract;
using Scsp.Service.Admissions;
using Scsp.Service.Approval;
using Scsp.Service.Cycles;
using Scsp.Service.Days;
using Scsp.Service.Figures;
using Scsp.Service.Publishing;
using Scsp.Service.Requests;
using Scsp.Service.Statements;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Storage.Decisions;

namespace Scsp.Service;

internal static class ServiceRegistration
{
    /// <summary>
    /// Adds the cycle and its parts. The host provides the <see cref="FhirContract"/>, <see cref="ServiceSettings"/>,
    /// <see cref="PlanningSettings"/>, <see cref="Engine"/>, <see cref="ScspDatabase"/> and <see cref="HospitalClock"/>.
    /// </summary>
    public static IServiceCollection AddCycle(this IServiceCollection services) =>
        services
            .AddSingleton(ConnectToEhr)
            .AddSingleton<DecisionLog>()
            .AddSingleton<KeptDays>()
            .AddSingleton<StateStore>()
            .AddSingleton<CycleState>()
            .AddSingleton<CycleClock>()
            .AddSingleton<NewsReader>()
            .AddSingleton<StatementReview>()
            .AddSingleton<SettledReport>()
            .AddSingleton<CoordinatorRequestHandler>()
            .AddSingleton<DateOffering>()
            .AddSingleton<WeekPlanStore>()
            .AddSingleton<WeekPlanKeeper>()
            .AddSingleton<Decider>()
            .AddSingleton(provider => new Brake(provider.GetRequiredService<ServiceSettings>().Brake))
            .AddSingleton<Outbox>()
            .AddSingleton<AdvicePublisher>()
            .AddSingleton<Approvals>()
            .AddSingleton<AutomaticPublisher>()
            .AddSingleton<Publishers>()
            .AddSingleton<FigureStore>()
            .AddSingleton<FigureKeeper>()
            .AddSingleton<ServiceReports>()
            .AddSingleton<Cycle>()
            .AddSingleton<CycleRunner>()
            .AddSingleton<ReconciliationHealth>()
            .AddSingleton<Reconciler>();

    private static Ehr ConnectToEhr(IServiceProvider provider)
    {
        var writes = provider.GetRequiredService<ServiceSettings>().Mode != Mode.Advise;
        return new Ehr(provider.GetRequiredService<FhirContract>(), TimeProvider.System, writes);
    }
}
