namespace Scsp.Records.Describing;

/// <summary>
/// What we take a hospital's record to mean, so that an integrator can see a misreading before anything is written.
/// </summary>
/// <param name="Sites">Empty if the record holds one site.</param>
/// <param name="NotTheatres">Places that the record calls theatres, and that we do not use.</param>
/// <param name="Sessions">Those of the next seven days.</param>
/// <param name="Waived">Bookings that break one of our rules, and stay because people made them so.</param>
internal sealed record Understanding(
    IReadOnlyList<UnderstoodSite> Sites,
    IReadOnlyList<UnderstoodTheatre> Theatres,
    IReadOnlyList<LeftOut> NotTheatres,
    IReadOnlyList<UnderstoodSurgeon> Surgeons,
    IReadOnlyList<LeftOut> RolesLeftOut,
    IReadOnlyList<UnderstoodSession> Sessions,
    OrderMatching Matching,
    ProgressCharting Progress,
    UsualGap? UsualGap,
    IReadOnlyList<LeftOut> Waived,
    IReadOnlyList<Suggestion> Suggestions
);

internal sealed record UnderstoodSite(string Id, string Name, IReadOnlyList<string> Theatres);

/// <param name="Specialties">Null if it takes any.</param>
internal sealed record UnderstoodTheatre(
    string Id,
    string Name,
    string? Site,
    string Hours,
    IReadOnlyList<string>? Specialties,
    bool IsInUse
);

internal sealed record UnderstoodSurgeon(
    string Id,
    string Name,
    IReadOnlyList<string> Specialties,
    IReadOnlyList<string> Sites,
    string Hours
)
{
    public bool Alternates { get; init; }

    /// <summary>They have no role, so they keep their bookings and get no others.</summary>
    public bool IsKnownOnlyFromBookings { get; init; }
}

internal sealed record LeftOut(string Resource, string Name, string Reason);

/// <param name="Source">Its Appointment or Slot, or "settings".</param>
internal sealed record UnderstoodSession(string Theatre, DateTimeOffset Start, DateTimeOffset End, string Owner, string Source);

/// <summary>How many bookings that hold time found their orders in each way.</summary>
/// <param name="Combined">Those among them that are for several orders.</param>
/// <param name="OrdersInDoubt">Active orders that are not being booked, as they may already be booked or done.</param>
internal sealed record OrderMatching(int ByReference, int ByIdentifier, int WithoutOrder, int Combined, int OrdersInDoubt);

/// <summary>How many bookings whose start has passed show their progress in each way.</summary>
internal sealed record ProgressCharting(int ByEncounter, int ByProcedure, int ByStatus, int NotCharted);

/// <summary>From the end of one booking to the start of the next on the same list.</summary>
/// <param name="Minutes">The median.</param>
/// <param name="Tighter">How many pairs are closer than our turnover.</param>
internal sealed record UsualGap(int Minutes, int Pairs, int Tighter, int OurTurnover);

internal sealed record Suggestion(string Setting, string Value, string Reason);
