using System.CommandLine;
using Scsp.Core;
using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Service;
using Scsp.Web.Access;
using Scsp.Worker.Settings;

namespace Scsp.Worker.Commands;

/// <summary>Tries everything that a cycle needs, and writes nothing: not to the EHR, and not to the database.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var now = SyncCommand.NowOption();
        var command = new Command("check", "Test the settings, the connection, authorisation and the data. Writes nothing.")
        {
            now,
        }.WithSettings();
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(
                    new ScspSettings(SettingSources.Read(parsed)),
                    Moment.Floor(parsed.GetValue(now) ?? TimeProvider.System.GetUtcNow()),
                    Console.Out,
                    cancellation
                )
        );
        return command;
    }

    /// <exception cref="ScspException">The service could not work.</exception>
    public static async Task RunAsync(ScspSettings settings, Moment now, TextWriter output, CancellationToken cancellation)
    {
        RequestGuard.CheckListening(settings.Configuration, settings.Access);
        using var ehr = new Ehr(settings.Contract, TimeProvider.System, writes: settings.Service.Mode != Mode.Advise);
        output.WriteLine(
            $"Settings       mode {settings.Service.Mode}, policy {settings.Engine.Settings.Policy}, time zone {settings.Contract.Calendar.TimeZone}"
        );

        var server = await ServerCheck.RunAsync(settings.Database, ehr, now, cancellation);
        server.Print(output);

        var view = ehr.Look(BookingNotes.Empty(), now);
        var (hospital, active) = (view.Snapshot.Hospital, view.Files.Values.Count(file => file.Order.State == OrderState.Active));
        output.WriteLine(
            $"Data           {hospital.Theatres.Count} theatres, {hospital.Surgeons.Count} surgeons, {active} active orders, {view.Bookings.Count} bookings"
        );
        var limits = hospital
            .Resources.GroupBy(resource => resource.Kind)
            .Select(kind => $"{kind.Key} {kind.Sum(resource => resource.Capacity)}");
        output.WriteLine($"Limits         {string.Join(", ", limits.DefaultIfEmpty("none"))}");

        var decision = settings.Engine.Decide(view.Snapshot, EngineMemory.None, force: true);
        output.WriteLine(
            $"Plan           {decision.Plan.Bookings.Count} cases to plan now, of which a first cycle would change {decision.Changes.Count}"
        );
        ReportPrinter.Print([.. decision.Flags, .. view.Flags], output);
        ReportPrinter.Print(view.SetAside, output);
        var fault = Fault(settings.Contract, hospital, ehr.Mirror);
        if (fault is not null)
        {
            throw new ScspException(fault);
        }
    }

    private static string? Fault(FhirContract contract, Hospital hospital, Mirror mirror)
    {
        var reserved = contract.Hospital.ReservedTheatres.Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        return hospital.Theatres.Count == 0
                ? $"No Location has the type {contract.Theatre.Text}. Set Fhir:Codes:Theatre to the EHR's code for a theatre."
            : hospital.Surgeons.Count == 0
                ? "No active PractitionerRole names a Practitioner, so there is no surgeon. Check what this client may read."
            : reserved.FirstOrDefault(id => hospital.Find(new TheatreId(id)) is null) is { } unknown
                ? $"Hospital:ReservedTheatres names '{unknown}', which is not the id of a theatre."
            : contract.Limits.ScheduleAnaesthetists
            && !hospital.Resources.Any(resource => resource.Kind == ResourceKind.Anaesthetist)
                ? $"Hospital:ScheduleAnaesthetists is on, and no PractitionerRole has the specialty {contract.Anaesthetics.Text}."
            : contract.Limits.Equipment.Keys.Except(mirror.All<DeviceFact>().Select(device => device.Type)).FirstOrDefault()
                is { } type
                ? $"Hospital:Equipment names '{type}', which is not the type of any Device."
            : null;
    }
}
