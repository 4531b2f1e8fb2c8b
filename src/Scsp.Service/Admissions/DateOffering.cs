using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using Scsp.Records.Reading;
using Scsp.Records.Revising;
using Scsp.Records.Settings;
using Scsp.Service.Cycles;
using Scsp.Service.Requests;
using Scsp.Storage.Decisions;

namespace Scsp.Service.Admissions;

/// <summary>Turns the offers that a clerk has accepted into proposed Appointments, if they still hold.</summary>
internal sealed class DateOffering(Ehr ehr, CycleState state, PlanningSettings settings)
{
    private const string Reason = "Offered from the waiting list";

    /// <returns>Null if reading those patients, or that day's diaries, brought news.</returns>
    public async Task<Answer?> ConsiderAsync(OfferDates request, HospitalView view, CancellationToken cancellation)
    {
        var now = view.Snapshot.Now;
        var wanted = request.Offers.Select(offer => offer.Booking.Case).ToHashSet();
        if (!await ehr.ConfirmAsync(wanted, now, cancellation))
        {
            return null;
        }

        var ahead = new RecordAhead(ehr.Facts, view, state.Notes, ehr.Learning, settings.Weeks, wanted);
        var cases = ahead.Cases.Where(each => wanted.Contains(each.Case.Id)).ToDictionary(each => each.Case.Id);
        List<Move> asPlanned =
        [
            .. from offer in request.Offers
            where cases.ContainsKey(offer.Booking.Case)
            select Offer(cases[offer.Booking.Case], offer.Booking, view),
        ];
        if (!await ehr.ConfirmAsync(asPlanned, now, cancellation) || !await ConfirmLimitsAsync(asPlanned, ahead, cancellation))
        {
            return null;
        }

        var review = new OfferReview(ahead, settings);
        var reviewed = request.Offers.Select(review.Admit).ToList();
        var bookings = reviewed.Select(each => each.Booking).OfType<Booking>().ToList();
        var objections = string.Join("; ", reviewed.Select(each => each.Objection).OfType<string>().Distinct());
        if (bookings.Count == 0)
        {
            return new Refused(RefusalKind.Overtaken, $"No date was offered, because {objections}. Plan again");
        }

        var made = bookings.Count == 1 ? "Offered 1 date" : $"Offered {bookings.Count} dates";
        var text = objections.Length == 0 ? made : $"{made} of {reviewed.Count}. For the rest, {objections}";
        var done = new Done(text) { Consequences = new() { CanBeUndone = false } };
        List<Move> moves = [.. bookings.SelectMany(booking => MovesFor(cases[booking.Case], booking, view))];
        return new Edit(view, new ManualEdit(bookings[0].Case, To: null, Reason), moves, done);
    }

    // A cycle reads the diaries of anaesthetists, devices and wards for a few days ahead only.
    private async Task<bool> ConfirmLimitsAsync(List<Move> offers, RecordAhead ahead, CancellationToken cancellation)
    {
        var needs = offers.SelectMany(offer => offer.Case.Needs).ToList();
        if (needs.Count == 0)
        {
            return true;
        }

        var resources = needs.SelectMany(need => need.OneOf).ToHashSet();
        var named = resources.Select(resource => ResourceKey.From(resource.Value, ehr.Contract.Base)).OfType<ResourceKey>();
        var wards = ahead.Record.WardLocations().Where(ward => resources.Contains(ward.Beds)).Select(ward => ward.Location);
        var longestStay = needs.Max(need => need.Stay ?? 0);
        var time = new Window(offers.Min(offer => offer.Time.Start), offers.Max(offer => offer.Time.End) + longestStay);
        return await ehr.ConfirmAsync([.. named, .. wards], time, ahead.Record.Now, cancellation);
    }

    // A booking that cannot stand moves within its day. For another day it is cancelled, and the patient is asked afresh.
    private IEnumerable<Move> MovesFor(ElectiveCase elective, Booking booking, HospitalView view)
    {
        if (elective.Booking is not { } old)
        {
            return [Offer(elective, booking, view)];
        }

        var stays = AppointmentMoves.Stays(view.Bookings.Single(booked => booked.Booking.Id == old.Id));
        var calendar = ehr.Contract.Calendar;
        if (calendar.DateOf(old.Start) == calendar.DateOf(booking.Start))
        {
            const string Rehoused = "The booking cannot stand; moved to another session of its day";
            return [stays with { To = Place.Of(booking), Reason = Rehoused }];
        }

        var postponed = stays with { Status = AppointmentStatus.Cancelled, Reason = "The booking cannot stand; postponed" };
        return [postponed, Offer(elective, booking, view)];
    }

    private Move Offer(ElectiveCase elective, Booking booking, HospitalView view)
    {
        var key = AppointmentMoves.UnusedKey(elective.File, view.Record.Facts);

        // The answer is due before that day's lists are drawn up, and while the patient can still have their notice.
        var warning = Math.Max(elective.File.Order.Notice ?? 0, Conventions.Day / 2);
        return new Move(key, elective.File, elective.Case, From: null, Place.Of(booking), AppointmentStatus.Proposed, Reason)
        {
            AnswerBy = Moment.Min(view.Snapshot.Now + (settings.AnswerDays * Conventions.Day), booking.Start - warning),
        };
    }
}
