using Scsp.Core.Decisions;
using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Records.Facts;
using Scsp.Records.Identity;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Requests;

/// <summary>Asks the engine about a hospital that differs from the real one in a single thing. Nothing is kept.</summary>
internal sealed class WhatIf(Snapshot snapshot, EngineMemory memory, Engine engine, ResolvedRecord record)
{
    /// <summary>No FHIR id has a space in it, so this is no real case.</summary>
    private static readonly CaseId Imaginary = new("New emergency");

    /// <summary>Every case that the engine has been told of, which is where the hospital's specialties are learnt.</summary>
    public static IEnumerable<Case> KnownCases(Snapshot snapshot) =>
        snapshot.Cases.Concat(snapshot.Surgeries.Select(surgery => surgery.Case)).Concat(snapshot.Waiting.Cases);

    public Answer Closes(ImagineClosure request)
    {
        var hospital = snapshot.Hospital;
        if (hospital.Find(request.Theatre) is not { } theatre)
        {
            return Refused.NotFound("There is no such theatre");
        }

        var closure = new Window(snapshot.Now, snapshot.Now + request.Minutes ?? Moment.DistantFuture);
        var closed = theatre with { Closed = Window.Merge([.. theatre.Closed, closure]) };
        var theatres = hospital.Theatres.Select(each => each.Id == closed.Id ? closed : each);
        var until = request.Minutes is null ? "" : $", until {snapshot.Describe(closure.End)}";
        var changed = new Hospital(hospital.Calendar, [.. theatres], hospital.Surgeons, hospital.Resources);

        // A closure with no end is drawn, and can be applied, as far as the end of the day's lists.
        var shown = request.Minutes is null ? closure with { End = hospital.Calendar.DayOf(snapshot.Now).Span.End } : closure;
        var answer = Ask($"What if {theatre.Name} closes now{until}", snapshot with { Hospital = changed });
        return answer with { Closure = (theatre.Id, shown) };
    }

    public Answer Arrives(ImagineEmergency request)
    {
        if (KnownCases(snapshot).Where(@case => @case.Specialty == request.Specialty).ToList() is not [var example, ..] alike)
        {
            return Refused.NotFound("No case of that specialty is booked or waiting, so it is not known where one could go");
        }

        var sites = record.Sites.Ours;
        if (request.Site is { } given ? !sites.Contains(given) : sites.Count > 1)
        {
            return Refused.Invalid(
                "site",
                sites.Count == 0 ? "is not needed here" : $"must be one of {string.Join(", ", sites)}"
            );
        }

        var site = request.Site ?? example.Site;
        var here = alike.FindAll(@case => @case.Site == site);
        var qualified = record.Staff.OfSpecialty(Codes.Parse(request.Specialty.Value));
        var emergency = new Case
        {
            Id = Imaginary,
            Patient = new(Imaginary.Value),
            Kind = CaseKind.NonElective,
            Specialty = request.Specialty,
            Surgeons = [.. qualified.Union(here.SelectMany(@case => @case.Surgeons)).Where(id => !Alias.Is(id.Value))],
            Site = site,
            Duration = request.Minutes,
            Setup = example.Setup,
            Cleanup = example.Cleanup,
            Needs = UsualNeeds(here.Count > 0 ? here : [.. KnownCases(snapshot).Where(@case => @case.Site == site)]),
            Listed = snapshot.Now,
            Due = snapshot.Now + request.Within,
        };
        var question =
            $"What if an emergency of {request.Minutes} min arrives now, to start by {snapshot.Describe(emergency.Due)}";
        return Ask(question, snapshot with { Cases = [.. snapshot.Cases, emergency] }) with { Emergency = emergency };
    }

    // What most such cases need: an anaesthetist and a bed, say, but not the robot that a few do.
    private static List<Need> UsualNeeds(List<Case> cases) =>
        [
            .. cases
                .SelectMany(@case => @case.Needs)
                .GroupBy(need => need.Name)
                .Where(same => same.Count() * 2 > cases.Count)
                .Select(Enumerable.First),
        ];

    private Imagined Ask(string question, Snapshot imagined)
    {
        var decision = engine.Decide(imagined, memory, force: true);
        var changes = decision.Changes.Select(change => new BookingChange(change.After.Case, Appointment: "", change.Reason)
        {
            Before = change.Before,
            After = change.After,
            Minutes = imagined.Find(change.After.Case)!.Duration,
        });
        return new Imagined(
            question,
            new DecisionOutcome(decision, [.. changes], decision.Flags) { Effect = Effect.Of(imagined, decision.Plan) }
        );
    }
}
