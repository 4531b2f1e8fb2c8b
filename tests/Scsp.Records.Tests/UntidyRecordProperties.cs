using Scsp.Core.Decisions;

public class UntidyRecordProperties
{
    private const int Hospitals = 60;

    public static TheoryData<string> EveryPolicy => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void A_cycle_with_no_news_moves_nobody(string policy) =>
        ForAnyHospital(policy, (hospital, service, _) =>
        {
            Assert.Empty(service.Sync(hospital.Now).Moves.Select(move => $"{move.Key}: {move.Reason}"));
            Assert.Empty(service.Sync(hospital.Now).Transactions);
            service.LoseDatabase();
            Assert.Empty(service.Sync(hospital.Now).Moves.Select(move => $"{move.Key}: {move.Reason}"));
        });

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void No_urgent_order_is_both_unbooked_and_unflagged_and_none_is_booked_twice(string policy) =>
        ForAnyHospital(policy, (hospital, service, record) =>
        {
            string[] orders = ["x", "y", "z"];
            Array.ForEach(orders, hospital.AddUrgentOrder);
            service.Sync(hospital.Now);
            Assert.Empty(service.Sync(hospital.Now).Moves.Select(move => $"{move.Key}: {move.Reason}"));
            foreach (var order in orders)
            {
                var booked = service.Bookings(order).Count(booking => booking["participant"]!.ToJsonString().Contains("Location/t"));
                var asked = record.All("Task").Any(task => (string?)task["status"] == "requested" && (string?)task["focus"]!["reference"] == $"ServiceRequest/{order}");
                Assert.True(booked == 1 || (booked == 0 && asked), $"{order} has {booked} bookings in theatres, and no Task");
            }
        });

    private static void ForAnyHospital(string policy, Action<UntidyHospital, TestService, TestRecord> check) =>
        Enumerable.Range(0, Hospitals).ToList().ForEach(index =>
        {
            var seed = (index * Policies.Names.Count) + Policies.Names.ToList().IndexOf(policy);
            var record = new TestRecord();
            var hospital = new UntidyHospital(record, seed);
            hospital.Build();
            var service = new TestService(record);
            service.Engine = service.Engine with { Policy = policy };
            var failure = Record.Exception(() => check(hospital, service, record));
            Assert.True(failure is null, $"Hospital {seed} at {hospital.Now}: {failure}");
        });
}
