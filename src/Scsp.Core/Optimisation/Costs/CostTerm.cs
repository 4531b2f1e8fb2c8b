namespace Scsp.Core.Optimisation.Costs;

/// <summary>What a plan is judged on. Each name is also a setting: <c>Scheduling:Weights:Overtime</c>.</summary>
internal enum CostTerm
{
    /// <summary>Non-electives expected to start after their deadline.</summary>
    MissedDeadline,

    /// <summary>Minutes by which they are expected to.</summary>
    Lateness,

    /// <summary>Minutes used of the last hour before a deadline, which leave no room for the next emergency.</summary>
    DeadlineMargin,

    /// <summary>Cases left without a booking. A non-elective counts as twenty.</summary>
    Unplaced,

    /// <summary>Expected minutes held outside opening hours.</summary>
    Overtime,

    /// <summary>
    /// Expected minutes held in the last two hours before closing, which an emergency yet to come could make overtime.
    /// </summary>
    Headroom,

    /// <summary>Expected minutes from now until each non-elective starts.</summary>
    EmergencyWait,

    /// <summary>Those of them that are in opening hours, which count again: waiting then saves no overtime.</summary>
    DaytimeWait,

    /// <summary>Electives given another theatre or surgeon.</summary>
    Reassignment,

    /// <summary>Electives who must be told a new time, now or probably later, since they move by half an hour or more.</summary>
    Retiming,

    /// <summary>Minutes between electives' starts and the times that they were told.</summary>
    Shift,

    /// <summary>Published bookings that change in any way, now or probably later. A slip is no change.</summary>
    Edit,

    /// <summary>Minutes by which electives that are given a first time start later than they might.</summary>
    ElectiveWait,

    /// <summary>
    /// Electives that come after one that the hospital would like to follow them, such as a child after an adult.
    /// </summary>
    ListOrder,

    /// <summary>
    /// Cases whose anaesthetist is not the one published, and those whose anaesthetist is not that of the case before.
    /// </summary>
    AnaesthetistChange,

    /// <summary>Minutes of reserved theatres given to other than non-electives.</summary>
    ReservedTime,

    /// <summary>Minutes of opening hours that new add-ons fill. It is a gain, so its amount is negative.</summary>
    AddOnTime,

    /// <summary>Up to three for each new add-on, more the more overdue and the longer listed. It is a gain too.</summary>
    AddOnPriority,

    /// <summary>Minutes that non-electives take from other people's sessions, before those are released.</summary>
    SessionTime,

    /// <summary>Electives that have a session of their own on their day, and are moved to a place outside it.</summary>
    OutOfSession,

    /// <summary>For each elective whose booking changes, now or probably later, the cube of its earlier changes.</summary>
    RepeatedEdit,

    /// <summary>Electives brought forward after being put back, or the other way round, now or probably later.</summary>
    Reversal,

    /// <summary>Expected minutes by which electives that are put back start after the time first given.</summary>
    ElectiveDelay,

    /// <summary>Minutes by which electives are booked before the time that they were first given.</summary>
    EarlyCall,

    /// <summary>Emergencies yet to come that are expected to find no suitable theatre or surgeon free within the hour.</summary>
    BreakIn,

    /// <summary>Published bookings that give up an anaesthetist or a device that they could have kept.</summary>
    Restaffing,
}
