using Scsp.Core.Model;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Settings;

namespace Scsp.Records.Describing;

/// <summary>Settings that the record contradicts, with which the service could not do its work.</summary>
internal static class SettingFaults
{
    /// <summary>Each names the setting and the remedy.</summary>
    public static IEnumerable<string> In(HospitalView view)
    {
        var conventions = view.Record.Conventions;
        var hospital = view.Snapshot.Hospital;
        var facts = view.Record.Facts;
        if (hospital.Theatres.Count == 0 && conventions.TheatreIds.Count + conventions.SiteIds.Count == 0)
        {
            yield return $"No Location has the type {conventions.Theatre.Text}. "
                + "Set Fhir:Codes:Theatre to the EHR's code for a theatre, or name the theatres in Hospital:Theatres.";
        }

        var named = conventions
            .TheatreIds.Select(id => (Setting: "Hospital:Theatres", Id: id))
            .Concat(
                HospitalSettings
                    .IdsIn(conventions.Hospital.ReservedTheatres)
                    .Select(id => (Setting: "Hospital:ReservedTheatres", Id: id))
            )
            .Concat(
                conventions.Hospital.Sessions.Select(each =>
                    (Setting: $"Hospital:Sessions:{each.Key}:Theatre", Id: each.Value.Theatre.Split('/')[^1])
                )
            );
        foreach (var (setting, id) in named.Where(each => hospital.Find(new TheatreId(each.Id)) is null))
        {
            yield return $"{setting} names '{id}', which is not the id of a theatre.";
        }

        var emptySites = conventions.SiteIds.Where(id =>
            !hospital.Theatres.Any(theatre => view.Record.Sites.IsWithin(theatre.Id, id))
        );
        foreach (var id in emptySites)
        {
            yield return $"Hospital:Sites names '{id}', and no theatre is part of a Location or Organization with that id.";
        }

        foreach (var id in conventions.Limits.SiteLimits.Keys.Except(view.Record.Sites.Ours.Select(site => site.Value)))
        {
            yield return $"Hospital:SiteLimits names '{id}', which is not one of the sites that were found.";
        }

        if (hospital.Surgeons.Count == 0)
        {
            yield return "No active PractitionerRole or booking names a surgeon. Check what this client may read.";
        }

        if (conventions.Limits.ScheduleAnaesthetists && !view.Record.Staff.Anaesthetists.Any())
        {
            yield return "Hospital:ScheduleAnaesthetists is on, "
                + $"and no PractitionerRole has the specialty {conventions.Anaesthetics.Text}.";
        }

        foreach (var type in conventions.Limits.Equipment.Keys.Except(facts.All<DeviceFact>().Select(device => device.Type)))
        {
            yield return $"Hospital:Equipment names '{type}', which is not the type of any Device.";
        }
    }
}
