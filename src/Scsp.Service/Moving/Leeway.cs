using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Records.Statements;

namespace Scsp.Service.Moving;

/// <summary>
/// Tells what a person may overrule from what nobody can. Hours, sessions, the time that a patient is expected, and how many
/// beds or teams will be free are plans and forecasts. A rule that is broken even without those is a physical clash.
/// </summary>
internal static class Leeway
{
    /// <summary>A pin binds the engine, and not the person who moves the case.</summary>
    public static Snapshot WithoutPins(HospitalView view, IReadOnlyCollection<CaseId> moved)
    {
        var earlier = view.Record.Conventions.Bookings.BringForwardMinutes;
        Case Unpinned(Case @case) =>
            @case.Kind == CaseKind.NonElective
                ? @case with { Pinned = false }
                : @case with { Pinned = false, Allowed = @case.Allowed with { Start = @case.Allowed.Start - earlier } };

        var cases = view.Snapshot.Cases.Select(@case => @case.Pinned && moved.Contains(@case.Id) ? Unpinned(@case) : @case);
        return view.Snapshot with { Cases = [.. cases] };
    }

    /// <summary>One statement for each place in a pool, such as a recovery bed, that some bookings take.</summary>
    public static List<Statement> ExtraPlacesFor(IEnumerable<Booking> bookings, HospitalView view) =>
        [
            .. from booking in bookings
            let @case = view.Snapshot.Find(booking.Case)!
            from use in Use.Of(booking, @case, view.Snapshot.Hospital)
            let need = @case.Needs.FirstOrDefault(each => each.IsPooled && each.OneOf.Contains(use.Resource.Id))
            where need is not null
            let text = $"One more {need.Name} will be found at {view.Snapshot.Describe(use.Time.Start)}"
            select new Statement(StatementKind.ExtraPlace, use.Time, text) { Case = booking.Case, Pool = use.Resource.Id },
        ];

    /// <summary>The hospital with every plan and forecast set aside for some cases.</summary>
    public static Snapshot Granted(Snapshot snapshot, IReadOnlyCollection<CaseId> moved, IEnumerable<Statement> extraPlaces)
    {
        var hospital = StatementEffects.WithExtraPlaces(snapshot.Hospital, extraPlaces);
        var theatres = hospital.Theatres.Select(theatre => theatre with { Available = [Window.Always], Sessions = [] });
        var surgeons = hospital.Surgeons.Select(surgeon => surgeon with { Available = [Window.Always] });

        // Past the horizon other bookings are not known, so nobody could say that a time there is free.
        var known = new Window(Moment.DistantPast, snapshot.Now + Conventions.LookAhead - Conventions.Day);
        return snapshot with
        {
            Hospital = new Hospital(hospital.Calendar, [.. theatres], [.. surgeons], hospital.Resources),
            Cases = [.. snapshot.Cases.Select(@case => moved.Contains(@case.Id) ? @case with { Allowed = known } : @case)],
        };
    }
}
