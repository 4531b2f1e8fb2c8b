using Scsp.Core.Model;
using Scsp.Core.Time;
using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Playing;

/// <summary>The simulated hospital. It alone reads the future, and lets each piece into a snapshot when its time comes.</summary>
internal sealed class World
{
    private readonly Scenario _scenario;
    private readonly Staging _staging;
    private readonly Queue<(Moment At, Action Happen)> _script;
    private readonly List<Case> _cases = [];
    private readonly Dictionary<CaseId, Case> _known = [];
    private readonly List<Begun> _surgeries = [];
    private readonly List<Booking> _cancelled = [];
    private readonly List<Breakdown> _breakdowns = [];
    private readonly List<TraceSurgery> _done = [];
    private readonly List<Window> _addOnHours;
    private readonly Wards _wards;
    private readonly List<BookedGap> _bookedGaps;
    private readonly bool _hasCloseFollowers;
    private Hospital _hospital;
    private WaitingList _waiting;
    private Plan _plan = Plan.Empty;
    private Plan _slipped = Plan.Empty;
    private Moment _now = Moment.DistantPast;
    private Moment _lastUpdate = Moment.DistantPast;

    public World(Scenario scenario, Staging staging, bool addOns)
    {
        _scenario = scenario;
        _staging = staging;
        _hospital = staging.Hospital;
        _wards = new Wards(_hospital, staging.Occupancy);
        _bookedGaps = staging.BookedGaps();
        _hasCloseFollowers = _bookedGaps.Count > 0 || _hospital.Surgeons.Any(surgeon => surgeon.Alternates);
        var future = scenario.Future;
        var cases = scenario
            .AllCases()
            .Where(@case => addOns || @case.Kind != ScenarioCaseKind.Waiting)
            .Where(@case => future.Cancellations.GetValueOrDefault(@case.Id, int.MaxValue) > staging.KnownFrom(@case))
            .ToLookup(@case => @case.Kind == ScenarioCaseKind.Waiting && staging.KnownFrom(@case) == 0);
        _waiting = new WaitingList([.. cases[true].Select(staging.CaseOf)]);
        _addOnHours = addOns ? [.. scenario.ElectiveDays.Order().Select(staging.OpeningHours)] : [];

        (Moment At, Action Happen) Event(int minute, Action happen) => (staging.At(minute), happen);
        _script = new(
            cases[false]
                .Select(@case => Event(staging.KnownFrom(@case), () => Admit(staging.CaseOf(@case), staging.BookingOf(@case))))
                .Concat(
                    future.Cancellations.Select(cancellation =>
                        Event(cancellation.Value, () => Cancel(new CaseId(cancellation.Key)))
                    )
                )
                .Concat(future.Breakdowns.Select(breakdown => Event(breakdown.From, () => Break(breakdown))))
                .OrderBy(scripted => scripted.At)
        );
    }

    /// <summary>The surgeries that have begun, in order, with their real ends.</summary>
    public IReadOnlyList<TraceSurgery> Done => _done;

    /// <summary>Moves the clock on, no further than <see cref="NextEvent"/>.</summary>
    /// <returns>Whether there is any news.</returns>
    public bool AdvanceTo(Moment now)
    {
        var before = _now;
        var news = false;
        for (_now = now; _script.TryPeek(out var next) && next.At <= now; news = true)
        {
            _script.Dequeue().Happen();
        }

        foreach (var surgery in _surgeries)
        {
            if (surgery.Known.End is null)
            {
                news |= surgery.Known.EndAsOf(before) == now | Finish(surgery);
            }
        }

        // A slipped case's setup begins in the minute in which the surgery ahead lets go, and the engine must still see why.
        var forgotten = _slipped.Bookings.Count > 0 ? now - 1 : now;
        _surgeries.RemoveAll(surgery => surgery.Known.End <= _lastUpdate && surgery.Release <= forgotten);
        _cases.RemoveAll(@case => @case.Allowed.End <= now && _plan.Of(@case.Id) is null);
        _addOnHours.RemoveAll(hours => hours.End <= now);
        return news;
    }

    public Snapshot Snapshot() =>
        new()
        {
            Now = _now,
            Hospital = _hospital,
            Cases = [.. _cases],
            Published = _plan,
            Surgeries = _surgeries.ConvertAll(surgery => surgery.Known),
            Cancelled = [.. _cancelled],
            Commitments = _staging.Occupancy.Count == 0 ? [] : [.. _staging.Occupancy.Where(stay => stay.Time.End > _now)],
            BookedGaps = _bookedGaps,
            Waiting = _waiting,
            AddOnHours = [.. _addOnHours],
        };

    public void Publish(Plan plan)
    {
        foreach (var booking in plan.Bookings)
        {
            if (_plan.Of(booking.Case) is null && _waiting.Find(booking.Case) is { } addOn)
            {
                _waiting = _waiting.Without(addOn.Id);
                _known[addOn.Id] = addOn;
                _cases.Add(_staging.Called(addOn, booking, _now));
            }
        }

        _plan = plan;
        _lastUpdate = _now;
        _cancelled.Clear();
    }

    /// <summary>Staff begin these cases as soon as the work ahead allows, which is a little later than published.</summary>
    public void Expect(IReadOnlyList<Booking> slipped) => _slipped = new(slipped);

    /// <summary>Staff do as they were told. A clash would have shown in an earlier snapshot, and been mended then.</summary>
    public void BeginSetups()
    {
        var beginning = _cases.FindAll(@case => SetupOf(@case) <= _now);
        foreach (var @case in beginning)
        {
            var booking = AsExpected(_plan.Of(@case.Id)!);
            var end = booking.Start + _scenario.Future.Durations[@case.Id.Value];
            var surgery = new Surgery(@case, booking.Theatre, booking.Surgeon, booking.Start) { Resources = booking.Resources };
            _surgeries.Add(new Begun(_done.Count) { Known = surgery, Leaves = end });
            _done.Add(TraceSurgery.Of(surgery with { End = end }, _staging));
        }

        if (beginning.Count > 0)
        {
            Withdraw(beginning.Select(@case => @case.Id).ToHashSet());
        }
    }

    public Moment NextEvent()
    {
        var next = _script.TryPeek(out var scripted) ? scripted.At : Moment.DistantFuture;
        foreach (var surgery in _surgeries)
        {
            next = surgery.Known.End is null ? Moment.Min(next, Moment.Min(surgery.Leaves, surgery.Known.EndAsOf(_now))) : next;
        }

        return _cases.Aggregate(next, (soonest, @case) => Moment.Min(soonest, SetupOf(@case)));
    }

    /// <summary>Whether the days are out and all is done, but for cases that an update has just failed to place.</summary>
    public bool IsOver(Moment nextUpdate) =>
        nextUpdate >= _staging.At(_scenario.Days * Scenario.MinutesPerDay)
        && (!_script.TryPeek(out var next) || next.At > _staging.At(_scenario.Days * Scenario.MinutesPerDay))
        && _plan.Bookings.Count == 0
        && _surgeries.TrueForAll(surgery => surgery.Known.End is not null)
        && (_cases.Count == 0 || _lastUpdate == _now);

    // When a case is past recall.
    private Moment SetupOf(Case @case)
    {
        if (_plan.Of(@case.Id) is not { } booking)
        {
            return Moment.DistantFuture;
        }

        var expected = AsExpected(booking);
        return _hasCloseFollowers ? SetupBehindOthers(@case, expected) : expected.Start - @case.Setup;
    }

    private Booking AsExpected(Booking booking) => _slipped.Of(booking.Case) ?? booking;

    // A case that is set up while another still has its room or one of its people must wait to see whether that one ends on time.
    private Moment SetupBehindOthers(Case @case, Booking booking)
    {
        var setup = booking.Start - @case.Setup;
        var planned = _plan
            .Bookings.TakeWhile(other => other.Start < booking.Start)
            .Select(AsExpected)
            .Select(other => new Surgery(_known[other.Case], other.Theatre, other.Surgeon, other.Start));
        var ahead = _surgeries.Select(begun => begun.Known).Concat(planned).Where(EndsDuringSetup).Where(Shares);
        return ahead.Select(other => other.EndAsOf(_now)).Append(setup).Max();

        bool EndsDuringSetup(Surgery other) => setup < other.EndAsOf(_now) && other.EndAsOf(_now) <= booking.Start;

        bool Shares(Surgery other) =>
            other.Theatre == booking.Theatre
            || other.Case.Team.Append(other.Surgeon!.Value).Intersect(@case.Team.Append(booking.Surgeon)).Any();
    }

    // A patient with no bed to go to stays on the table, and the team with them. To the engine that is a surgery still under way.
    private bool Finish(Begun surgery)
    {
        var hasJustEnded = surgery.Leaves == _now && _done[surgery.Index].Left is null;
        if (hasJustEnded && _wards.Admit(surgery.Known.Case, _now) is var bed && bed > _now)
        {
            surgery.Leaves = bed;
            _done[surgery.Index] = _done[surgery.Index] with { Left = _staging.MinuteOf(bed) };
        }

        if (surgery.Leaves == _now)
        {
            surgery.Known = surgery.Known with { End = _now };
            surgery.Release = _staging.Release(surgery.Known);
        }

        return surgery.Leaves == _now;
    }

    private void Admit(Case @case, Booking? booking)
    {
        _known[@case.Id] = @case;
        if (booking is not null)
        {
            _plan = new Plan([.. _plan.Bookings, booking]);
        }

        if (@case.Kind == CaseKind.AddOn)
        {
            _waiting = _waiting.With(@case);
        }
        else
        {
            _cases.Add(@case);
        }
    }

    private void Cancel(CaseId id)
    {
        if (_plan.Of(id) is { } booking)
        {
            _cancelled.Add(booking);
        }

        _waiting = _waiting.Without(id);
        Withdraw([id]);
    }

    private void Break(Breakdown breakdown)
    {
        _breakdowns.Add(breakdown);
        _hospital = _staging.With(_breakdowns);
    }

    private void Withdraw(HashSet<CaseId> ids)
    {
        _cases.RemoveAll(@case => ids.Contains(@case.Id));
        _plan = new Plan([.. _plan.Bookings.Where(booking => !ids.Contains(booking.Case))]);
    }

    /// <param name="Index">Its place in <see cref="Done"/>.</param>
    private sealed record Begun(int Index)
    {
        public required Surgery Known { get; set; }

        /// <summary>When the patient really leaves the theatre, as far as that is settled.</summary>
        public required Moment Leaves { get; set; }

        public Moment Release { get; set; }
    }
}
