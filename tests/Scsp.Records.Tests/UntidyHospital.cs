namespace Scsp.Records.Tests;

/// <summary>
/// Fills a record with a day that could be worked as it is booked, written down in any of the ways that EHRs do.
/// </summary>
internal sealed class UntidyHospital(TestRecord record, int seed)
{
    private readonly Random _random = new(seed);
    private readonly List<string> _surgeons = [];

    /// <summary>A time on the day, by when what has begun is charted as running to time, or is not charted.</summary>
    public string Now { get; private set; } = "";

    public void Build()
    {
        Now = Clock(_random.Next(6 * 60, 16 * 60));
        var theatres = Enumerable.Range(1, _random.Next(2, 5)).Select(number => $"t{number}").ToList();
        theatres.ForEach(AddTheatre);
        if (Chance(0.3))
        {
            record.Site("north", ["t1"], ["s-t1"]);
            record.Site("south", [.. theatres.Skip(1)], [.. _surgeons.Skip(1)]);
        }

        var alternates = Chance(0.3);
        AddList(alternates ? ["t1", "t2"] : ["t1"]);
        theatres.Skip(alternates ? 2 : 1).ToList().ForEach(theatre => AddList([theatre]));
    }

    /// <summary>An urgent order, with whatever may be around it that is not its surgery.</summary>
    public void AddUrgentOrder(string id)
    {
        record.Emergency(
            id,
            Now,
            new
            {
                priority = Pick("stat", "asap", "urgent"),
                performer = Chance(0.5) ? Refs($"Practitioner/{Pick([.. _surgeons, "nobody"])}") : null,
            }
        );
        var (order, patient) = ($"ServiceRequest/{id}", $"Patient/p-{id}");
        Action[] complications =
        [
            () =>
                record.Change(
                    order,
                    new { modifierExtension = new[] { new { url = "https://ehr.example/x", valueBoolean = true } } }
                ),
            () => record.Change(order, new { authoredOn = "soon" }),
            () => record.Change(order, new { subject = new { identifier = Number(id) } }),
            () => record.Change(order, new { subject = (object?)null }),
            () => record.Change(order, new { performerType = Concept("0") }),
            () => record.Change(patient, new { deceasedBoolean = true }),
            () =>
                Around(
                    id,
                    Pick("booked", "fulfilled", "cancelled", "entered-in-error", "waitlist"),
                    Pick("05:00", "05:45"),
                    "06:00",
                    patient,
                    "Practitioner/s-t1"
                ),
            () => Around(id, "arrived", "05:00", "10:00+2", patient, "Location/ward"),
            () => record.Appointment($"bare-{id}", "20:00", "21:00", patient, "Location/t1"),
            () =>
                record.Put(
                    $"Procedure/{id}",
                    new
                    {
                        status = "completed",
                        basedOn = Refs(order),
                        code = Concept("56333001"),
                    }
                ),
            () =>
                record.Order(
                    $"block-{id}",
                    new
                    {
                        status = "completed",
                        basedOn = Refs(order),
                        subject = Ref(patient),
                    }
                ),
            () => record.BreakDown(Pick("t1", "t2")),
        ];
        complications.Where(_ => Chance(0.12)).ToList().ForEach(complicate => complicate());
    }

    private static string Clock(int minutes) => $"{minutes / 60:00}:{minutes % 60:00}";

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(params T[] options) => options[_random.Next(options.Length)];

    private void Around(string id, string status, string start, string end, params object[] parties)
    {
        record.Appointment($"around-{id}", start, end, parties);
        record.Change($"Appointment/around-{id}", new { status, basedOn = Refs($"ServiceRequest/{id}") });
    }

    private void AddTheatre(string id)
    {
        record.Theatre(id, Pick(General, General, Orthopaedic));
        var hours = Chance(0.4) ? new[] { new { openingTime = "08:30:00", closingTime = Pick("12:00:00", "16:00:00") } } : null;
        record.Change($"Location/{id}", new { identifier = new[] { Number(id) }, hoursOfOperation = hours });
        var surgeon = $"s-{id}";
        var shift = Pick<object?>(
            null,
            new[] { new { allDay = true } },
            new[] { new { availableStartTime = "09:00:00", availableEndTime = "13:00:00" } }
        );
        record.Surgeon(surgeon, Pick(General, General, Orthopaedic), new { availableTime = shift });
        record.Change($"Practitioner/{surgeon}", new { identifier = new[] { Number(surgeon) } });
        _surgeons.Add(surgeon);
    }

    private void AddList(string[] theatres)
    {
        var surgeon = Chance(0.2) ? $"visitor-{theatres[0]}" : $"s-{theatres[0]}";
        var start = Pick(7 * 60, 8 * 60, 495);
        if (Chance(0.3))
        {
            record.Appointment(
                $"session-{theatres[0]}",
                "08:00",
                "18:00",
                $"Practitioner/{Pick([surgeon, .. _surgeons])}",
                $"Location/{theatres[0]}"
            );
        }

        if (Chance(0.3))
        {
            record.Appointment($"round-{theatres[0]}", "06:00", Clock(start), $"Practitioner/{surgeon}");
        }

        for (var (index, count) = (0, _random.Next(1, 6)); index < count; index++)
        {
            var end = start + Pick(10, 30, 45, 60, 90, 120);
            AddCase($"{theatres[0]}c{index}", theatres[index % theatres.Length], surgeon, Clock(start), Clock(end));
            start = end + Pick(0, 0, 5, 15, 30, 45);
        }
    }

    private void AddCase(string id, string theatre, string surgeon, string start, string end)
    {
        var booking = $"Appointment/{id}";
        if (Chance(0.6))
        {
            record.Book(id, theatre, surgeon, start, end, Pick(General, General, Orthopaedic));
            record.Change(
                $"ServiceRequest/{id}",
                new { performer = Pick(null, Refs($"Practitioner/{surgeon}"), Refs("Practitioner/s-t2")) }
            );
        }
        else
        {
            record.BookBare(id, theatre, surgeon, start, end);
        }

        record.Seat(
            id,
            1,
            Party(
                Pick(Ref($"Practitioner/{surgeon}"), new { type = "Practitioner", identifier = Number(surgeon) }),
                Pick("PPRF", null)
            )
        );
        record.Seat(id, 2, Party(Pick(Ref($"Location/{theatre}"), new { identifier = Number(theatre) })));
        if (Chance(0.3))
        {
            record.Seat(
                id,
                3,
                Party($"Practitioner/{Pick("nurse", "anaesthetist")}", Pick("SPRF", "ANEST"), Pick("accepted", "declined"))
            );
        }

        if (Chance(0.25))
        {
            record.Slot(id, $"Location/{theatre}", "busy", start, end);
            record.Change(booking, new { slot = Chance(0.7) ? Refs($"Slot/{id}") : null });
        }

        var (hasBegun, hasEnded) = (string.CompareOrdinal(start, Now) <= 0, string.CompareOrdinal(end, Now) <= 0);
        if (hasBegun && Chance(0.5))
        {
            record.Operate(id, theatre, start, hasEnded ? end : null);
        }
        else
        {
            record.Change(
                booking,
                new
                {
                    status = Pick("booked", "booked", "arrived", "fulfilled", "cancelled"),
                    end = TestRecord.At(Chance(0.1) ? start : end),
                }
            );
        }
    }
}
