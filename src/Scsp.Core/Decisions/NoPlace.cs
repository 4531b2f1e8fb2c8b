using Scsp.Core.Model;
using Scsp.Core.Planning;
using Scsp.Core.Rules;
using Scsp.Core.Time;

namespace Scsp.Core.Decisions;

/// <summary>Finds the rule that leaves a case with no place, when no limited resource is the cause.</summary>
internal static class NoPlace
{
    public static (string Rule, string Why) Why(Case @case, Snapshot snapshot, Plan plan) =>
        Unsuited(@case, snapshot.Hospital)
        ?? Absent(@case, snapshot)
        ?? KeptOut(@case, snapshot, plan)
        ?? (nameof(SurgeonAvailable), "no surgeon who may operate is available when a suitable theatre and the patient are free");

    // What no amount of waiting would change.
    private static (string, string)? Unsuited(Case @case, Hospital hospital)
    {
        if (!hospital.Theatres.Any(theatre => theatre.IsEquippedFor(@case)))
        {
            var what = @case.OtherSpecialties.Count == 0 ? "its specialty" : "every part of it";
            return (nameof(TheatreEquipped), $"no theatre is equipped for {what}");
        }

        var theatres = hospital.TheatresFor(@case);
        if (theatres.Count == 0)
        {
            return (nameof(AtOneSite), "no theatre at its site is equipped for it");
        }

        if (!@case.Surgeons.Any(id => hospital.Find(id) is not null))
        {
            return (nameof(SurgeonQualified), "no active surgeon may operate on it");
        }

        return hospital.SurgeonsFor(@case).Any(surgeon => theatres.Any(theatre => surgeon.MayEnter(theatre, @case)))
            ? null
            : (nameof(AtOneSite), "no surgeon who may operate works at its site");
    }

    private static (string, string)? Absent(Case @case, Snapshot snapshot)
    {
        var chance = @case.Allowed with { Start = Moment.Max(@case.Allowed.Start, snapshot.Now) };
        var surgeons = snapshot.Hospital.SurgeonsFor(@case).ToList();
        bool CanCome(Surgeon surgeon) =>
            surgeon.Available.Any(shift => shift.Overlaps(chance) && !surgeon.Away.Any(away => away.Contains(shift)));
        if (!surgeons.Exists(CanCome))
        {
            return (nameof(SurgeonAvailable), "no surgeon who may operate is available");
        }

        var staffed = chance with { End = surgeons.SelectMany(surgeon => surgeon.Available).Max(shift => shift.End) };
        bool IsOutOfUse(Theatre theatre) =>
            theatre.Closed.Any(closed => closed.MinutesShared(chance) >= staffed.MinutesShared(chance));
        return snapshot.Hospital.TheatresFor(@case).All(IsOutOfUse)
            ? (nameof(TheatreInUse), "every theatre equipped for it is out of use")
            : null;
    }

    // Lifts one rule after another, and names the one after which the case would have a place.
    private static (string, string)? KeptOut(Case @case, Snapshot snapshot, Plan plan)
    {
        var hospital = snapshot.Hospital;
        bool Fits(Case variant, Func<Theatre, Theatre> change)
        {
            List<Theatre> theatres = [.. hospital.Theatres.Select(change)];
            var changed = snapshot with { Hospital = new(hospital.Calendar, theatres, hospital.Surgeons, hospital.Resources) };
            return Openings.FirstGap(Draft.Holding(changed, plan.Bookings), variant, snapshot.Now) is not null;
        }

        static Theatre Released(Theatre theatre) => theatre with { Sessions = [] };
        static Theatre Open(Theatre theatre) => Released(theatre) with { Available = [Window.Always] };
        if (hospital.HasSessions && Fits(@case, Released))
        {
            return (nameof(SessionRespected), "the only time left in a suitable theatre is kept for another's session");
        }

        var hasHours = hospital.Theatres.Any(theatre => theatre.Available is not [var only] || only != Window.Always);
        if (hasHours && Fits(@case, Open))
        {
            return (nameof(TheatreAvailable), "no suitable theatre is open and free when a surgeon who may operate is");
        }

        if (@case.Team.Count > 0 && Fits(@case with { Team = [] }, Open))
        {
            var missed = @case.Team.Where(member => !Fits(@case with { Team = [member] }, Open)).Select(hospital.NameOf);
            return (nameof(TeamPresent), $"{missed.FirstOrDefault() ?? "someone"} of its team is not free when all else is");
        }

        return @case.Site is not null && Fits(@case with { Site = null }, Open)
            ? (nameof(AtOneSite), "no theatre and surgeon at its site are free together")
            : null;
    }
}
