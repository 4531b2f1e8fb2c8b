using Scsp.Core.Decisions;
using Scsp.Fhir.Contract;
using Scsp.Records.Settings;
using Scsp.Service;
using Scsp.Service.Admissions;
using Scsp.Storage;
using Scsp.Storage.Database;
using Scsp.Web.Access;
using static Scsp.Worker.Settings.SettingsBinder;

namespace Scsp.Worker.Settings;

/// <summary>Every setting, checked before anything starts.</summary>
internal sealed class ScspSettings
{
    /// <summary>The <c>Scheduling</c> section is read by three parts of the product.</summary>
    private static readonly Type[] Scheduling = [typeof(ServiceSettings), typeof(EngineSettings), typeof(BookingSettings)];

    /// <summary>Where the live service differs from a simulation.</summary>
    private static readonly Dictionary<string, string?> LiveDefaults = new()
    {
        ["Scheduling:ProtectDeadlines"] = "true",
        ["Scheduling:FreezeMinutes"] = $"{EngineSettings.LiveFreezeMinutes}",
    };

    /// <exception cref="Core.ScspException">A setting is wrong.</exception>
    public ScspSettings(IConfiguration given)
    {
        Configuration = SettingSources.Merge([.. LiveDefaults, .. given.AsEnumerable()]);
        Contract = new FhirContract(
            Bind<FhirSettings>(Configuration, "Fhir"),
            Bind<HospitalSettings>(Configuration, "Hospital", typeof(LimitSettings)),
            Bind<LimitSettings>(Configuration, "Hospital", typeof(HospitalSettings)),
            Bind<BookingSettings>(Configuration, "Scheduling", Scheduling)
        );
        Service = Bind<ServiceSettings>(Configuration, "Scheduling", Scheduling);
        Engine = new Engine(EngineIn(Configuration));
        Storage = Bind<StorageSettings>(Configuration, "Storage");
        Database = DatabaseIn(Configuration);
        Planning = Bind<PlanningSettings>(Configuration, "Planning").Checked();
        Hook = Bind<HookSettings>(Configuration, "Hook");
        Access = Bind<AccessSettings>(Configuration, "Access").Checked();
    }

    public IConfiguration Configuration { get; }

    public FhirContract Contract { get; }

    public ServiceSettings Service { get; }

    public Engine Engine { get; }

    public StorageSettings Storage { get; }

    public ScspDatabase Database { get; }

    public PlanningSettings Planning { get; }

    public HookSettings Hook { get; }

    public AccessSettings Access { get; }

    /// <summary>For a command that needs the engine and no EHR.</summary>
    public static EngineSettings EngineIn(IConfiguration configuration) =>
        Bind<EngineSettings>(configuration, "Scheduling", Scheduling);

    /// <summary>For a command that needs the database and no EHR.</summary>
    public static ScspDatabase DatabaseIn(IConfiguration configuration) =>
        new(Bind<StorageSettings>(configuration, "Storage"), configuration.GetConnectionString("Scsp"), TimeProvider.System);
}
