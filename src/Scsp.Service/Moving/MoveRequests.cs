using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Service.Requests;

namespace Scsp.Service.Moving;

/// <summary>Decides whether cases can be moved or swapped as a person asks.</summary>
internal sealed class MoveRequests(HospitalView view)
{
    private readonly Snapshot _snapshot = view.Snapshot;

    public Answer Move(MoveCase request)
    {
        var hospital = _snapshot.Hospital;
        var booked = view.Bookings.FirstOrDefault(each => each.Case.Id == request.Case && each.State == BookingState.Planned);
        var place = booked?.Booking.Place;
        if ((request.Theatre ?? place?.Theatre) is not { } theatre || (request.Surgeon ?? place?.Surgeon) is not { } surgeon)
        {
            return Refused.NotNow("The case has no theatre or no surgeon yet, so give both");
        }

        if (hospital.Find(theatre) is null || hospital.Find(surgeon) is null)
        {
            return Refused.NotFound($"There is no such {(hospital.Find(theatre) is null ? "theatre" : "surgeon")}");
        }

        var wanted = new Booking(request.Case, theatre, surgeon, request.Start);
        if (wanted.IsAt(_snapshot.Published.Of(request.Case)))
        {
            var where = $"{hospital.NameOf(theatre)}, {_snapshot.Describe(request.Start)}, with {hospital.NameOf(surgeon)}";
            return new Done($"Left in {where}") { Consequences = new() { Pins = [new(request.Case, IsPinned: true)] } };
        }

        var cause = booked is null ? "Booked by hand in" : "Moved by hand to";
        return Decide([wanted], request.MakesRoom, cause, request.OverrideReason);
    }

    /// <summary>Each takes the other's theatre and start, and keeps its own surgeon.</summary>
    public Answer Swap(SwapCases request)
    {
        if (!view.Files.ContainsKey(request.With) || request.With == request.Case)
        {
            return Refused.Invalid("with", "must be the id of another case");
        }

        if ((_snapshot.Published.Of(request.Case), _snapshot.Published.Of(request.With)) is not ({ } one, { } other))
        {
            return Refused.NotNow("Both cases must be booked, and still to begin");
        }

        Booking[] wanted =
        [
            one with
            {
                Theatre = other.Theatre,
                Start = other.Start,
            },
            other with
            {
                Theatre = one.Theatre,
                Start = one.Start,
            },
        ];
        return Decide(wanted, makesRoom: true, "Swapped by hand to", request.OverrideReason);
    }

    private Answer Decide(Booking[] wanted, bool makesRoom, string cause, string? overrideReason)
    {
        var rearrangement = new Rearrangement(view, wanted, makesRoom);
        var edit = rearrangement.AsEdit(cause, revived: []);
        var warnings = OddMoves.In(rearrangement.Bookings, view);
        var isOverridden = rearrangement.Forecasts.Count > 0;
        if (rearrangement.Clashes.Count > 0 || (isOverridden && overrideReason is null))
        {
            return rearrangement.Refusal() with
            {
                Unwritten = edit with { IfWritten = edit.IfWritten with { Warnings = warnings } },
            };
        }

        // Whatever an override let through must stay, or the next cycle would move it back.
        var held = (isOverridden ? rearrangement.Bookings : wanted).Select(booking => booking.Case).ToList();
        var prior = rearrangement.AsTheyStand();
        var consequences = new Consequences
        {
            Pins = held.ConvertAll(id => new CasePin(id, IsPinned: true)),
            Waived = isOverridden ? held : [],
            Said = rearrangement.ExtraPlaces,
            Changed = prior ?? [],
            CanBeUndone = prior is not null,
        };

        // The person's own words go to the audit trail alone, since they may say anything about the patient.
        var overridden = string.Join("; ", rearrangement.Forecasts.Select(forecast => forecast.Reason));
        var text = isOverridden ? $"{edit.Text}, overriding \"{overridden}\" because: {overrideReason}" : edit.Text;
        return edit with
        {
            IfWritten = new Done(text) { Consequences = consequences, Warnings = warnings },
        };
    }
}
