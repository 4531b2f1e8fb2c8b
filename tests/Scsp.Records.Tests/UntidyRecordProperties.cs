using Scsp.Core.Decisions;
using Scsp.Fhir.Writing;

namespace Scsp.Records.Tests;

public class UntidyRecordProperties
{
    private const int Hospitals = 40;

    public static TheoryData<string> EveryPolicy => [.. Policies.Names];

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void A_cycle_with_no_news_moves_nobody(string policy) =>
        ForAnyHospital(policy, (hospital, service, _) =>
        {
            AssertNobodyMoves(service.Sync(hospital.Now));
            Assert.Empty(service.Sync(hospital.Now).Transactions);
            service.LoseDatabase();
            AssertNobodyMoves(service.Sync(hospital.Now));
        });

    [Theory]
    [MemberData(nameof(EveryPolicy))]
    public void No_urgent_order_is_both_unbooked_and_unflagged_and_none_is_booked_twice(string policy) =>
        ForAnyHospital(policy, (hospital, service, record) =>
        {
            string[] orders = ["x", "y", "z"];
            Array.ForEach(orders, hospital.AddUrgentOrder);
            var isSomeoneLate = service.Sync(hospital.Now).Flags.Any(flag => flag.Kind == FlagKind.DeadlineAtRisk);
            var again = service.Sync(hospital.Now);

            // Our own writes are no news. But a case that will miss its deadline is tried again at every chance.
            if (!isSomeoneLate)
            {
                AssertNobodyMoves(again);
            }

            foreach (var order in orders)
            {
                var booked = service
                    .Bookings(order)
                    .Count(booking => booking["participant"]!.ToJsonString().Contains("Location/t"));
                var asked = record
                    .All("Task")
                    .Any(task =>
                        (string?)task["status"] == "requested"
                        && (string?)task["focus"]!["reference"] == $"ServiceRequest/{order}"
                    );
                Assert.True(booked == 1 || (booked == 0 && asked), $"{order} has {booked} bookings in theatres, and no Task");
            }
        }
        );

    private static void AssertNobodyMoves(Revision revision) =>
        Assert.True(
            revision.Moves.Count == 0,
            string.Join('\n', revision.Moves.Select(move => $"{move.Key} at {move.From?.Place}: {move.Reason}"))
        );

    private static void ForAnyHospital(string policy, Action<UntidyHospital, TestService, TestRecord> check)
    {
        var first = Policies.Names.ToList().IndexOf(policy) * Hospitals;
        var failures = Enumerable.Range(first, Hospitals).Select(Try).OfType<string>().ToList();
        Assert.True(failures.Count == 0, string.Join('\n', failures));

        string? Try(int seed)
        {
            var record = new TestRecord();
            var hospital = new UntidyHospital(record, seed);
            hospital.Build();
            var service = new TestService(record);
            service.Engine = service.Engine with { Policy = policy };
            var failure = Record.Exception(() => check(hospital, service, record));
            return failure is null ? null : $"Hospital {seed} at {hospital.Now}: {failure.Message}";
        }
    }
}
