using Scsp.Core.Limits;
using Scsp.Core.Model;
using Scsp.Core.Time;
using static Scsp.Core.Tests.Ward;

namespace Scsp.Core.Tests.Decisions;

/// <summary>
/// An untidy hospital drawn from a seed: tight rosters, clashing bookings, shared patients, and every kind of disruption.
/// </summary>
/// <param name="withLimits">Adds scarce resources of every kind, needs that overlap, list places and readiness.</param>
/// <param name="asInLife">Adds teams, sites, theatres' own hours, sessions, booked gaps and cases that should go back.</param>
internal sealed partial class RandomHospital(int seed, bool withLimits = false, bool asInLife = false)
{
    private readonly Random _random = new(seed);
    private int _cases;

    public Snapshot Begin()
    {
        var now = At("05:00") + _random.Next(900);
        var theatres = Some(1, 5, index => new Theatre(new($"T{index}"), $"T{index}")
        {
            Specialties = Chance(0.3) ? null : Some(1, 3, _ => AnySpecialty()).ToHashSet(),
            Reserved = Chance(0.2),
            Closed = Some(0, 1, _ => AnyTime(now)),
        });
        var surgeons = Some(1, 6, index => new Surgeon(
            new($"S{index}"),
            $"S{index}",
            Window.Merge(Some(1, 4, _ => Chance(0.3) ? Window.Always : AnyTime(now)))
        )
        {
            Away = Some(0, 1, _ => AnyTime(now)),
        });
        if (asInLife)
        {
            theatres = theatres.ConvertAll(theatre => AsInLife(theatre, surgeons, now));
            surgeons = surgeons.ConvertAll(AsInLife);
        }

        var calendar = new Ward().Snapshot.Hospital.Calendar;
        var hospital = new Hospital(calendar, theatres, surgeons, withLimits ? Resources(calendar, now) : []);
        var cases = Some(0, 14, _ => NewCase(hospital, Chance(0.8) ? CaseKind.Elective : CaseKind.NonElective, now));
        var snapshot = new Snapshot
        {
            Now = now,
            Hospital = hospital,
            Cases = cases,
            Published = new([
                .. cases
                    .Where(_ => Chance(0.8))
                    .Select(c => new Booking(c.Id, Pick(theatres).Id, Pick(surgeons).Id, now + _random.Next(-20, 500))),
            ]),
            Commitments = Some(0, 3, _ => new Commitment(
                AnyTime(now),
                Chance(0.3) ? Pick(theatres).Id : null,
                Chance(0.5) ? Pick(surgeons).Id : null,
                new PatientId($"P{_random.Next(20)}")
            )),
            Waiting = new(Some(0, 8, _ => NewCase(hospital, CaseKind.AddOn, now))),
            AddOnHours = Chance(0.7) ? [Between("08:00", "18:00")] : [],
        };
        snapshot = asInLife ? WithTightLists(snapshot) : snapshot;
        return !withLimits
            ? snapshot
            : snapshot with
            {
                Published = new([
                    .. snapshot.Published.Bookings.Select(booking =>
                        booking with
                        {
                            Resources = Some(0, 2, _ => AnyNamed(hospital)),
                        }
                    ),
                ]),
                Commitments =
                [
                    .. snapshot.Commitments,
                    .. Some(0, 6, _ => new Commitment(AnyTime(now), Resource: Pick(hospital.Resources).Id)),
                ],
            };
    }

    /// <summary>Publishes a plan and lets some time go by.</summary>
    public Snapshot Advance(Snapshot snapshot, Plan plan)
    {
        var now = snapshot.Now + _random.Next(1, 90);
        var begun = plan.Bookings.Where(booking => booking.Start <= now && Chance(0.9)).ToList();
        var cancelled = plan.Bookings.Except(begun).Where(_ => Chance(0.08)).ToList();
        var called = plan.Bookings.Select(booking => snapshot.Waiting.Find(booking.Case)).OfType<Case>().ToList();
        var gone = begun.Concat(cancelled).Select(booking => booking.Case).ToHashSet();
        var surgeries = snapshot.Surgeries.Concat(
            begun.Select(b => new Surgery(snapshot.Find(b.Case)!, b.Theatre, Chance(0.95) ? b.Surgeon : null, b.Start)
            {
                Resources = b.Resources,
            })
        );
        var theatres = snapshot.Hospital.Theatres.Select(theatre =>
            Chance(0.06) ? theatre with { Closed = [new(now, Moment.DistantFuture)] } : theatre
        );
        return snapshot with
        {
            Now = now,
            Hospital = new(snapshot.Hospital.Calendar, [.. theatres], snapshot.Hospital.Surgeons, snapshot.Hospital.Resources),
            Cases =
            [
                .. snapshot.Cases.Concat(called).Where(c => !gone.Contains(c.Id)),
                .. Some(0, 2, _ => NewCase(snapshot.Hospital, CaseKind.NonElective, now)),
            ],
            Published = new([.. plan.Bookings.Where(booking => !gone.Contains(booking.Case))]),
            Surgeries =
            [
                .. surgeries.Select(surgery => surgery.End is null && Chance(0.4) ? surgery with { End = now } : surgery),
            ],
            Cancelled = cancelled,
            Waiting = called.Aggregate(snapshot.Waiting, (list, addOn) => list.Without(addOn.Id)),
        };
    }

    private Case NewCase(Hospital hospital, CaseKind kind, Moment now) =>
        asInLife ? AsInLife(PlainCase(hospital, kind, now), hospital, now) : PlainCase(hospital, kind, now);

    private Case PlainCase(Hospital hospital, CaseKind kind, Moment now) =>
        new()
        {
            Id = new($"C{++_cases}"),
            Patient = new($"P{_random.Next(20)}"),
            Kind = kind,
            Specialty = Chance(0.1) ? null : AnySpecialty(),
            Surgeons = [.. Some(1, 3, _ => Pick(hospital.Surgeons).Id).Distinct()],
            Duration = _random.Next(1, 240),
            Setup = _random.Next(0, 30),
            Cleanup = _random.Next(0, 30),
            Listed = now + _random.Next(-60, 6),
            Due = now + _random.Next(30, 1440),
            Notice = kind == CaseKind.AddOn ? _random.Next(0, 300) : 0,
            Allowed = kind == CaseKind.Elective ? new(At("08:00") + _random.Next(300), At("07:00+1")) : Window.Always,
            Block =
                kind == CaseKind.Elective && Chance(0.7)
                    ? new(Pick(hospital.Theatres).Id, Chance(0.9) ? Pick(hospital.Surgeons).Id : null)
                    : null,
            Pinned = kind != CaseKind.AddOn && Chance(0.1),
            Needs = withLimits ? [.. Needs(hospital).Where(_ => Chance(0.6))] : [],
            Ready = withLimits && Chance(0.2) ? now + _random.Next(-30, 300) : null,
            Place = withLimits ? (ListPlace)_random.Next(-1, 2) : ListPlace.Any,
        };

    private List<Resource> Resources(HospitalCalendar calendar, Moment now) =>
        [
            .. Some(1, 4, index =>
                Resource.Anaesthetist(
                    new($"A{index}"),
                    $"A{index}",
                    Some(1, 3, _ => Chance(0.4) ? Window.Always : AnyTime(now)),
                    Some(0, 1, _ => AnyTime(now))
                )
            ),
            .. Some(2, 4, index =>
                Resource.Equipment(
                    new($"D{index}"),
                    $"D{index}",
                    _random.Next(45),
                    Some(0, 1, _ => Chance(0.2) ? new(now + 200, Moment.DistantFuture) : AnyTime(now))
                )
            ),
            Resource.RecoveryBeds(_random.Next(1, 4)),
            Resource.IntensiveCareBeds(_random.Next(0, 5)),
            Resource.StaffedTheatres(
                calendar,
                Some(1, 3, _ => new StaffingLevel(new(_random.Next(24), 0), _random.Next(0, 5))),
                new(now, now + 2880)
            ),
        ];

    private IEnumerable<Need> Needs(Hospital hospital)
    {
        List<ResourceId> Several(ResourceKind kind) =>
            [.. hospital.Resources.Where(each => each.Kind == kind && Chance(0.8)).Select(each => each.Id)];
        return
        [
            Need.Anaesthetist(Several(ResourceKind.Anaesthetist)),
            .. Some(0, 2, _ => new Need("device", Several(ResourceKind.Equipment))),
            Chance(0.8) ? Need.RecoveryBed(_random.Next(0, 120)) : Need.IntensiveCareBed(_random.Next(300, 1500)),
            Need.StaffedTheatre,
        ];
    }

    private ResourceId AnyNamed(Hospital hospital) =>
        Chance(0.05) ? new("retired") : Pick([.. hospital.Resources.Where(each => each.Kind <= ResourceKind.Equipment)]).Id;

    private Window AnyTime(Moment now)
    {
        var start = now + _random.Next(-200, 900);
        return new(start, start + _random.Next(1, 500));
    }

    private Specialty AnySpecialty() => new($"specialty {_random.Next(3)}");

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    private List<T> Some<T>(int least, int most, Func<int, T> make) =>
        [.. Enumerable.Range(0, _random.Next(least, most + 1)).Select(make)];
}
