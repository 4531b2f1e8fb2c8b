using Scsp.Core.Model;
using Scsp.Core.Time;

namespace Scsp.Core.Foresight;

/// <summary>
/// An immediate emergency needs a break-in moment: a suitable theatre and a qualified surgeon that come free in time. This finds
/// when each theatre or surgeon is the last such for some kind of emergency, with the others as busy as one plan has them.
/// </summary>
internal sealed class BreakInMoments
{
    /// <summary>A case that lets go within so many minutes leaves time to set up for an immediate emergency.</summary>
    public const int GraceMinutes = EmergencyRates.ImmediateMinutes - 15;

    private readonly Dictionary<TheatreId, Standby> _theatres = [];
    private readonly Dictionary<SurgeonId, Standby> _surgeons = [];
    private readonly Moment _now;

    public BreakInMoments(Snapshot snapshot, Plan plan, EmergencyRates rates)
    {
        _now = snapshot.Now;
        if (rates.Kinds.Count == 0)
        {
            return;
        }

        var hospital = snapshot.Hospital;
        _theatres = hospital.Theatres.ToDictionary(each => each.Id, each => new Standby(Steps(each.Available, each.Closed)));
        _surgeons = hospital.Surgeons.ToDictionary(each => each.Id, each => new Standby(Steps(each.Available, each.Away)));
        foreach (var surgery in snapshot.Surgeries)
        {
            Occupy(surgery.Theatre, surgery.Surgeon, surgery.HeldAsOf(_now));
        }

        foreach (var booking in plan.Bookings.Where(booking => snapshot.Find(booking.Case) is not null))
        {
            Occupy(booking.Theatre, booking.Surgeon, snapshot.Find(booking.Case)!.HeldFrom(booking.Start));
        }

        var minuteOfDay = (int)hospital.Calendar.Local(_now).TimeOfDay.TotalMinutes;
        foreach (var kind in rates.Kinds)
        {
            var byHour = Enumerable.Range(0, 24).Select(hour => rates.ImmediatePerMinute(kind, hour)).ToArray();
            var theatres = hospital.Theatres.Where(each => each.Takes(kind.Specialty) && IsAt(each.Site, kind.Site));
            var surgeons = kind.Surgeons.Select(hospital.Find).OfType<Surgeon>().Where(each => each.WorksAt(kind.Site));
            ChargeTheLast([.. theatres.Select(each => _theatres[each.Id])], RateIn);
            ChargeTheLast([.. surgeons.Select(each => _surgeons[each.Id])], RateIn);

            double RateIn(int step) => byHour[(minuteOfDay + (step * Exposure.StepMinutes)) / 60 % 24];
        }
    }

    /// <summary>Null if it is never the last.</summary>
    public Exposure? Of(TheatreId theatre) => ExposureOf(_theatres.GetValueOrDefault(theatre));

    /// <inheritdoc cref="Of(TheatreId)"/>
    public Exposure? Of(SurgeonId surgeon) => ExposureOf(_surgeons.GetValueOrDefault(surgeon));

    private static bool IsAt(SiteId? own, SiteId? wanted) => own is null || wanted is null || own == wanted;

    private static void ChargeTheLast(Standby[] suitable, Func<int, double> rateIn)
    {
        // The steps in which at least one is free, and at least two.
        UInt128 once = 0;
        UInt128 twice = 0;
        foreach (var each in suitable)
        {
            twice |= once & each.Free;
            once |= each.Free;
        }

        foreach (var each in suitable)
        {
            var anotherIsFree = twice | (once & ~each.Free);
            for (var steps = each.OnDuty & ~anotherIsFree; steps != 0; steps &= steps - 1)
            {
                var step = (int)UInt128.TrailingZeroCount(steps);
                (each.PerMinute ??= new double[Exposure.Steps])[step] += rateIn(step);
            }
        }
    }

    private Exposure? ExposureOf(Standby? standby) => standby?.PerMinute is { } rates ? new(_now.Minutes, rates) : null;

    private void Occupy(TheatreId theatre, SurgeonId? surgeon, Window held)
    {
        var steps = Steps(held.Start, held.End - GraceMinutes);
        _theatres.GetValueOrDefault(theatre)?.Free &= ~steps;
        if (surgeon is { } id)
        {
            _surgeons.GetValueOrDefault(id)?.Free &= ~steps;
        }
    }

    private UInt128 Steps(IReadOnlyList<Window> within, IReadOnlyList<Window> except) => Steps(within) & ~Steps(except);

    private UInt128 Steps(IReadOnlyList<Window> times) =>
        times.Aggregate(UInt128.Zero, (steps, time) => steps | Steps(time.Start, time.End));

    /// <summary>One bit for each step that is mostly between two moments.</summary>
    private UInt128 Steps(Moment start, Moment end) => StepsBefore(end) & ~StepsBefore(start);

    private UInt128 StepsBefore(Moment moment)
    {
        var steps = Math.Round((moment.Minutes - (double)_now.Minutes) / Exposure.StepMinutes);
        return (UInt128.One << (int)Math.Clamp(steps, 0, Exposure.Steps)) - 1;
    }

    private sealed class Standby(UInt128 onDuty)
    {
        public UInt128 OnDuty { get; } = onDuty;

        public UInt128 Free { get; set; } = onDuty;

        public double[]? PerMinute { get; set; }
    }
}
