namespace Scsp.Worker.Tests.Limits;

/// <summary>The ordinary day, in which a (general) and d (orthopaedic) both start at 08:15.</summary>
public abstract class LimitTest : HospitalTest
{
    /// <summary>One of the paper's strategies, and the optimiser.</summary>
    public static TheoryData<string> Policies => ["UC", "balanced"];

    protected Task DetailAsync(string id, params string[] codes) =>
        Hospital.ChangeAsync(
            $"ServiceRequest/{id}",
            new { code = Concept("387713003"), orderDetail = codes.Select(code => Concept(code)) }
        );

    /// <summary>Runs a cycle under a policy, checks that a second has nothing to add, and gives the first one's reasons.</summary>
    protected async Task<string> SettleAsync(string policy, string clock = "07:00")
    {
        Settings["Scheduling:Policy"] = policy;
        var report = await SyncAsync(clock);
        await AssertNothingIsWrittenAsync(() => SyncAsync(clock));
        var all = await Hospital.AllAsync("Appointment");
        var bookings = all.Where(booking => booking is { IsLive: true, Case: not null }).ToList();

        // A slip may eat so much of the turnover after each.
        bookings.ForEach(booking => booking["end"] = $"{booking.End.AddMinutes(-report.Decision.SlipMinutes):O}");
        Assert.Empty(Appointments.Clashes(bookings));
        return string.Join('\n', report.Outcome.Changes.Select(change => change.Reason));
    }

    /// <summary>The most bookings that hold something at once, each from and until so many minutes after its start or end.</summary>
    protected async Task<int> PeakAsync(
        string cases,
        Func<DateTimeOffset, DateTimeOffset, (DateTimeOffset From, DateTimeOffset To)> holds
    )
    {
        var times = (await Task.WhenAll(cases.Select(id => Hospital.BookingAsync($"{id}"))))
            .Select(booking => holds(booking.Start, booking.End))
            .ToList();
        return times.Max(one => times.Count(other => other.From <= one.From && one.From < other.To));
    }

    /// <summary>From setup to clean-up.</summary>
    protected Task<int> PeakAsync(string cases, int turnaround = 0) =>
        PeakAsync(cases, (start, end) => (start.AddMinutes(-15), end.AddMinutes(15 + turnaround)));
}
