using Scsp.Core.Model;
using Scsp.Records.Reading;
using Scsp.Records.Statements;

namespace Scsp.Service.Moving;

/// <summary>Something about a move that breaks no rule, and that a person may not have meant.</summary>
internal sealed record MoveWarning(CaseId Case, string Text);

internal static class OddMoves
{
    /// <summary>A list that ends this little past closing is an ordinary day.</summary>
    private const int UsualOverrunMinutes = 30;

    public static List<MoveWarning> In(IEnumerable<Booking> bookings, HospitalView view) =>
        [.. bookings.SelectMany(booking => About(booking, view), (booking, text) => new MoveWarning(booking.Case, text))];

    private static IEnumerable<string> About(Booking booking, HospitalView view)
    {
        var snapshot = view.Snapshot;
        var hospital = view.Snapshot.Hospital;
        var @case = snapshot.Find(booking.Case)!;
        var start = snapshot.Describe(booking.Start);
        if (@case.Kind == CaseKind.NonElective)
        {
            if (booking.Start > @case.Due)
            {
                yield return $"The emergency would start at {start}, after its deadline of {snapshot.Describe(@case.Due)}";
            }

            yield break;
        }

        var surgery = @case.SurgeryFrom(booking.Start);
        var theatre = hospital.NameOf(booking.Theatre);
        var outside = surgery.Minutes - hospital.OpenMinutes(booking.Theatre, surgery);
        if (hospital.OpenMinutes(booking.Theatre, new(booking.Start, booking.Start + 1)) == 0)
        {
            yield return $"An elective would start at {start}, outside the hours of {theatre}";
        }
        else if (outside > UsualOverrunMinutes)
        {
            yield return $"Surgery would run {outside} min past the closing of {theatre}";
        }

        var given = view.Bookings.FirstOrDefault(booked => booked.Case.Id == booking.Case)?.Booking.Note?.FirstGiven;
        if (given is { } first && Math.Abs(booking.Start - first) >= OwedCalls.LargeChangeMinutes)
        {
            yield return $"The patient was given {snapshot.Describe(first)}, and must be told of {start}";
        }
    }
}
