using Scsp.Testing;

namespace Scsp.Benchmarks.Soak;

/// <summary>Judges the EHR as theatre staff would find it. It shares no code with the product.</summary>
internal sealed class Audit(TestHospital ehr, Staff staff)
{
    /// <summary>A published time may stand while a slip takes up to 15 minutes of its turnover.</summary>
    private const int LeastGap = PaperHospital.Turnover - 15;

    /// <summary>The emergencies that at some time had no booking, but a Task saying that none could be found.</summary>
    public HashSet<string> Flagged { get; } = [];

    /// <param name="skew">The minutes by which a worker's clock is off, and so the minutes around now of which it cannot be sure.</param>
    public async Task<List<string>> FindingsAsync(int skew)
    {
        var all = await ehr.AllAsync("Appointment");
        var live = all.Where(booking => booking.IsLive).ToLookup(booking => booking.Case!);
        var unbooked = staff.Emergencies.FindAll(id => !live.Contains(id));
        var flagged = (await ehr.AllAsync("Task", "status=requested&code=cannot-be-placed"))
            .Select(task => task.Case)
            .ToHashSet();
        Flagged.UnionWith(unbooked.Where(flagged.Contains));

        var ours = (await ehr.AllAsync("Slot", "status=busy"))
            .Concat(await ehr.AllAsync("Schedule"))
            .Where(resource => resource["identifier"] is not null);
        var toCome = (await staff.PendingAsync()).FindAll(booking => booking.Start >= staff.Now.AddMinutes(skew));
        List<string> findings =
        [
            .. unbooked.Where(id => !flagged.Contains(id)).Select(id => $"Lost emergency: {id}"),
            .. live.Where(bookings => bookings.Count() > 1).Select(bookings => $"Duplicate booking: {bookings.Key}"),
            .. ours.CountBy(resource => $"{resource["identifier"]![0]!["value"]}")
                .Where(copies => copies.Value > 1)
                .Select(copies => $"Duplicate: {copies.Key}"),
            .. Appointments.Clashes(toCome, LeastGap).Select(clash => $"Double booking: {clash}"),
            .. from booking in toCome
            from operation in staff.Operations.Values
            where
                (operation.Booking.Theatre == booking.Theatre || operation.Booking.Surgeon == booking.Surgeon)
                && booking.Start < BusyUntil(operation, skew).AddMinutes(LeastGap)
            select $"Double booking: {booking.Id} at {booking.Start:HH:mm} and the surgery of {operation.Booking.Id}",
            .. from edit in staff.Edits
            let booking = all.Single(each => each.Id == edit.Key.Appointment)
            let found = edit.Key.Element == "start" ? $"{booking.Start:O}" : $"{booking[edit.Key.Element]}"
            where found != edit.Value
            select $"Overwritten edit: {edit.Key} was {edit.Value}, and is {found}",
        ];

        // A comment must last for ever. A time that a person chose may have to give way to later events.
        staff.Edits.Keys.Where(edit => edit.Element == "start").ToList().ForEach(edit => staff.Edits.Remove(edit));
        return findings;
    }

    private DateTimeOffset BusyUntil(Operation operation, int skew) =>
        operation.Ends <= staff.Now ? operation.Ends : staff.Now.AddMinutes(-skew);
}
