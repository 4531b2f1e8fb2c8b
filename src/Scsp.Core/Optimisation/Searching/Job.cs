using System.Runtime.CompilerServices;
using Scsp.Core.Model;
using Scsp.Core.Optimisation.Resources;
using Scsp.Core.Optimisation.Uncertainty;
using Scsp.Core.Planning;
using Scsp.Core.Time;

namespace Scsp.Core.Optimisation.Searching;

/// <summary>Where, with whom and when, in the search's own terms.</summary>
internal readonly record struct Position(Diary Theatre, Diary Surgeon, int Start)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAt(in Position other) => Start == other.Start && Theatre == other.Theatre && Surgeon == other.Surgeon;
}

/// <summary>A case, with all that the search needs to know of it worked out once. Times are minutes since 1970.</summary>
internal sealed class Job(int index, Case @case)
{
    /// <summary>No elective is brought forward by fewer minutes.</summary>
    private const int LeastAdvance = 10;

    public int Index { get; } = index;

    public Case Case { get; } = @case;

    public int Setup { get; } = @case.Setup;

    public int Duration { get; } = @case.Duration;

    /// <summary>From setup to clean-up.</summary>
    public int Length { get; } = @case.Setup + @case.Duration + @case.Cleanup;

    public int Due { get; } = @case.Due.Minutes;

    public bool IsUrgent { get; } = @case.Kind == CaseKind.NonElective;

    public bool IsUncertain { get; } = @case.Spread > 0;

    public required int Now { get; init; }

    /// <summary>The first and last start that a new booking may have.</summary>
    public required int Earliest { get; init; }

    public required int Latest { get; init; }

    /// <summary>By how much it takes longer than expected.</summary>
    public required Samples Deviation { get; init; }

    /// <summary>A candidate from the waiting list, which may be left out.</summary>
    public bool IsOptional { get; init; }

    /// <summary>How much an add-on deserves to be called.</summary>
    public double Priority { get; init; }

    public bool IsHeld { get; init; }

    public required Diary[] Theatres { get; init; }

    public required Diary[] Surgeons { get; init; }

    public Diary? Patient { get; init; }

    /// <summary>The diaries that it is in wherever it goes: its patient's, if there is one, and its team's.</summary>
    public required Diary[] Companions { get; init; }

    /// <summary>Null unless people booked it closely behind another case.</summary>
    public BookedTurnover? Turnover { get; init; }

    /// <summary>Where the repair put it on the heels of a surgery, if that is sooner than <see cref="Earliest"/>.</summary>
    public Position? OnTheHeels { get; init; }

    /// <summary>Null unless sites, sessions or theatres' own hours restrict where it goes.</summary>
    public Admission? Admission { get; init; }

    /// <summary>Null if it needs nothing but a theatre and a surgeon.</summary>
    public JobNeeds? Needs { get; init; }

    /// <summary>Its published booking, at the time at which that is expected to start.</summary>
    public Position? Published { get; init; }

    /// <summary>Null if it has no published booking.</summary>
    public PromisedStart? Promise { get; init; }

    /// <summary>By how many minutes it may start later than published, with no change to its booking.</summary>
    public int Slip { get; init; }

    /// <summary>
    /// Whether the published booking is known to break no rule on its own. It may then stay where no new one could go.
    /// </summary>
    public bool Stands { get; init; }

    /// <summary>The start that an elective's patient expects; null if there is none to keep to.</summary>
    public int? Told { get; init; }

    /// <summary>The theatre that people expect, from a booking or a block.</summary>
    public Diary? UsualTheatre { get; init; }

    public Diary? UsualSurgeon { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsReassignedBy(in Position place) =>
        (UsualTheatre ?? place.Theatre) != place.Theatre || (UsualSurgeon ?? place.Surgeon) != place.Surgeon;

    /// <summary>Whether it can start at a place with no change to its published theatre, surgeon and time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool KeepsPromiseAt(in Position place) =>
        Promise is { } promise && (uint)(place.Start - promise.Start) <= (uint)Slip && !IsReassignedBy(place);

    /// <summary>The start that will stand published if it goes to a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PublishedStartAt(in Position place) => KeepsPromiseAt(place) ? Promise.GetValueOrDefault().Start : place.Start;

    /// <summary>Whether a place would bring an elective forward by too little to be worth telling anyone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNudgedBy(in Position place) =>
        !IsUrgent
        && Promise is { } promise
        && place.Start < promise.Start
        && place.Start > promise.Start - Math.Min(Slip, LeastAdvance)
        && !IsReassignedBy(place);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool StandsAt(in Position place) => Stands && Published.GetValueOrDefault().IsAt(place);

    /// <summary>The first start from a time on that nothing fixed is in the way of, or one after <see cref="Latest"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFit(Diary theatre, Diary surgeon, int start)
    {
        start = Math.Max(start, Earliest);
        for (var tried = int.MinValue; tried != start && start <= Latest;)
        {
            tried = start = surgeon.FirstOnDuty(this, start);
            start = surgeon.Clear(this, start, theatre);
            start = theatre.Clear(this, theatre.FirstOnDuty(this, start), theatre);
            foreach (var companion in Companions)
            {
                start = companion.Clear(this, start, theatre);
            }

            start = Admission?.FirstFrom(start, theatre, surgeon) ?? start;
        }

        return start;
    }

    /// <summary>When it may follow a surgery: at the usual time, or sooner if people booked it so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartAfter(Surgery? ahead, Diary theatre, int usual) =>
        Turnover is null || ahead is null ? usual : Math.Min(usual, BookedStartAfter(ahead, theatre) ?? usual);

    private int? BookedStartAfter(Surgery ahead, Diary theatre) =>
        ahead.EndAsOf(new Moment(Now)).Minutes + Turnover!.Gap(ahead.Case.Id, Case.Id, ahead.Theatre.Value == theatre.Id);
}
