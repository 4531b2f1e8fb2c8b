using Scsp.Core.Model;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Model;

public class MeasuresTests
{
    [Fact]
    public void Held_time_is_split_at_opening_and_closing_and_waits_are_averaged()
    {
        var snapshot = new Ward().Elective("a", "T1", "S1", "17:15").Emergency("x", "07:00").Emergency("y", "07:00").Snapshot;
        var plan = new Plan([
            .. snapshot.Published.Bookings,
            Booking("x", "T1", "S1", "07:30"),
            Booking("y", "T1", "S1", "22:00"),
        ]);
        Assert.Equal(
            new Measures(
                UtilisationMinutes: 60 + 45,
                OvertimeMinutes: 60 + 45 + 90,
                MeanWaitMinutes: (30 + 900) / 2,
                PatientsTreated: 3,
                MissedDeadlines: 1
            ),
            Measures.Of(snapshot, plan)
        );
    }
}
