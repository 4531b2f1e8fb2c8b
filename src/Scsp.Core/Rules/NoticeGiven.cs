using Scsp.Core.Model;

namespace Scsp.Core.Rules;

/// <summary>(33): a patient called from the waiting list gets the notice that they asked for.</summary>
internal sealed class NoticeGiven : BookingRule
{
    protected override string? Fault(Entry entry, Snapshot snapshot) =>
        !snapshot.MustTreat(entry.Case.Id) && entry.Booking.Start < snapshot.Now + entry.Case.Notice
            ? $"The patient needs {entry.Case.Notice} minutes of notice"
            : null;
}
