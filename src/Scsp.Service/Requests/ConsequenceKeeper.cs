using Scsp.Core.Time;
using Scsp.Fhir;
using Scsp.Records.Reading;
using Scsp.Records.Statements;
using Scsp.Service.Cycles;

namespace Scsp.Service.Requests;

/// <summary>Puts a granted request's pins and statements into the state, along with the way to take them out again.</summary>
internal sealed class ConsequenceKeeper(Ehr ehr, CycleState state)
{
    /// <returns>The answer, with the id of the statement that it made, if any.</returns>
    public Done Keep(PendingRequest pending, Done done, Moment now)
    {
        if (done.Consequences is not { } consequences)
        {
            return done;
        }

        var withdrawn = ehr.Statements.Where(statement => consequences.Withdrawn.Contains(statement.Id)).ToList();
        var said = consequences.Said.Select(statement => Signed(statement, pending.By, now)).ToList();
        ehr.Statements = [.. ehr.Statements.Except(withdrawn), .. said];
        var reversal = new Consequences
        {
            Pins = Amend(consequences, now),
            Said = withdrawn,
            Withdrawn = [.. said.Select(statement => statement.Id)],
            Changed = consequences.Changed,
            CanBeUndone = false,
        };
        var subject = pending.Request.About ?? withdrawn.Concat(said).Select(statement => statement.Case).FirstOrDefault();
        state.LastAction = consequences.CanBeUndone
            ? new LastAction(NewId(), pending.By, now, done.Text, subject, reversal)
            : null;
        return done with { Statement = said.FirstOrDefault()?.Id };
    }

    private static string NewId() => $"{Guid.NewGuid():N}"[..16];

    // One that an undo brings back is still the word of whoever said it.
    private static Statement Signed(Statement statement, string person, Moment now) =>
        statement.Id.Length > 0 ? statement : statement with { Id = NewId(), By = person, SaidAt = now };

    /// <returns>The pins as they were.</returns>
    private List<CasePin> Amend(Consequences consequences, Moment now)
    {
        if (consequences.Pins.Count + consequences.Waived.Count == 0)
        {
            return [];
        }

        // Looking again brings each note up to date with what has just been written.
        var bookings = ehr.Look(state.Notes, now)
            .Bookings.Where(booked => booked.State is BookingState.Planned or BookingState.Later);
        List<CasePin> before = [];
        foreach (var booked in bookings)
        {
            if (consequences.Waived.Contains(booked.Case.Id))
            {
                state.Notes.Amend(booked.Booking.Id, note => note with { Chosen = note.Seen, Waived = null });
            }

            if (consequences.Pins.FirstOrDefault(pin => pin.Case == booked.Case.Id) is { } wanted)
            {
                var endOfItsDay = ehr.Contract.Calendar.DayOf(booked.Booking.Start).Span.End;
                before.Add(wanted with { IsPinned = now < booked.Booking.Note!.PinnedUntil });
                state.Notes.Amend(booked.Booking.Id, note => note with { PinnedUntil = wanted.IsPinned ? endOfItsDay : null });
            }
        }

        return before;
    }
}
