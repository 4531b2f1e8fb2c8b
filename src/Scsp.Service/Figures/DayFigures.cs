using Scsp.Records.Reading;
using Scsp.Records.Settings;
using Scsp.Reporting.Facts;

namespace Scsp.Service.Figures;

/// <summary>The activity of the dates that the record still shows whole, so that late charting corrects their figures.</summary>
internal sealed class DayFigures(HospitalView view, FollowedBookings followed)
{
    private readonly ILookup<DateOnly?, CaseRecord> _cases = new CaseFigures(view, new BookingTrails(followed.Trails))
        .All()
        .ToLookup(@case => @case.Tags.Date);

    public IReadOnlyList<DateOnly> Dates
    {
        get
        {
            var calendar = view.Snapshot.Hospital.Calendar;
            var first = calendar.DateOf(view.Snapshot.Now - Conventions.LookBack).AddDays(1);
            var today = calendar.DateOf(view.Snapshot.Now);
            return [.. Enumerable.Range(0, today.DayNumber - first.DayNumber + 1).Select(first.AddDays)];
        }
    }

    public TheatreActivity On(DateOnly date, TheatreActivity? kept)
    {
        List<CaseRecord> cases = [.. _cases[date].OrderBy(@case => @case.Start).ThenBy(@case => @case.Tags.Theatre)];
        return new TheatreActivity(cases, new SessionFigures(view).On(date, cases, kept?.Sessions ?? []))
        {
            Advice = followed.Answered.FindAll(advice => advice.Tags.Date == date),
        };
    }
}
