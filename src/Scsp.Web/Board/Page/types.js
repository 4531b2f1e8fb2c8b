// @ts-check
// The shapes that the API gives, as /openapi/v1.json describes them. Every time is an ISO string with the hospital's offset.

/** @typedef {{ start: string, end: string }} Period */
/** @typedef {Period & { theatre: string | null, surgeon: string | null }} Placement */
/** @typedef {'theatre' | 'surgeon'} Grouping */

/**
 * @typedef {object} Lane
 * @property {string} id
 * @property {string} name
 * @property {Period[]} unavailable
 * @property {Period[]} committed
 * @property {boolean} isReserved
 * @property {{ likelyFinish: string, chanceOfOverrun: number } | null} outlook
 * @property {string | null} site
 * @property {Period[] | null} hours
 * @property {(Period & { owner: string, isReleased: boolean })[]} sessions
 * @property {Period} [imagined] The page's own: the closure that a what-if supposes.
 */

/**
 * @typedef {object} Ward
 * @property {string} name
 * @property {number} beds
 * @property {{ at: string, theatre: string }[]} arrivals
 * @property {(Period & { patients: number, beds: number })[]} occupancy
 */

/**
 * @typedef {object} Day
 * @property {string} asOf
 * @property {Period} span
 * @property {Period[]} openingHours
 * @property {Lane[]} theatres
 * @property {Lane[]} surgeons
 * @property {Ward[]} wards
 * @property {{ id: string, name: string }[]} sites
 * @property {{ id: string, name: string }[]} anaesthetists
 */

/** @typedef {'unbooked' | 'offered' | 'booked' | 'left-alone' | 'to-cancel'} NotBegun */
/** @typedef {NotBegun | 'not-charted' | 'starting' | 'under-way' | 'done'} Progress */

/**
 * @typedef {object} AnonymousCase
 * @property {'elective' | 'add-on' | 'non-elective'} kind
 * @property {Progress} progress
 * @property {Placement | null} place
 * @property {number} setupMinutes
 * @property {number} cleanupMinutes
 * @property {Period | null} planned
 * @property {string | null} deadline
 * @property {{ expected: string, likelyBy: string } | null} outlook
 * @property {boolean} isPinned
 * @property {{ kind: string, name: string }[]} resources
 * @property {string[]} team
 * @property {('arrived' | 'sent-for' | 'began' | 'needs-longer' | 'ended')[]} said
 */

/** @typedef {{ id: string, patient: string, minutes: number, surgeons: string[], specialty: string | null }} Identity */
/** @typedef {AnonymousCase & Identity} Case */
/** @typedef {{ kind: string, isUrgent: boolean, text: string, case: string | null, resource: string | null }} Concern */
/** @typedef {{ case: string, reason: string, before: Placement | null, after: Placement | null }} Change */
/** @typedef {{ before: number, after: number }} Shift */

/**
 * @typedef {object} Plan
 * @property {string[]} causes
 * @property {Change[]} changes
 * @property {Effect | null} effect
 * @property {{ kind: string, case: string, text: string }[]} warnings
 */

/**
 * @typedef {object} Effect
 * @property {Shift} overtimeMinutes
 * @property {Shift} meanWaitMinutes
 * @property {Shift} missedDeadlines
 * @property {number} newEmergencies
 * @property {number} newEmergencyWaitMinutes
 */

/** @typedef {{ id: string, title: string, plan: Plan, parts: { id: string, title: string }[] }} Option */
/** @typedef {{ id: number, at: string, status: string, policy: string, by: string | null, plan: Plan }} Revision */
/** @typedef {{ id: number, at: string, who: string, action: string, case: string | null }} AuditEntry */
/** @typedef {'patient' | 'procedure' | 'specialty' | 'ward' | 'born' | 'hospitalNumber' | 'phone'} NamePart */
/** @typedef {Record<NamePart, string | null>} Names */
/** @typedef {{ day: Day, cases: AnonymousCase[] }} Wall */

/**
 * @typedef {object} Board
 * @property {Day} day
 * @property {Case[]} cases
 * @property {Concern[]} attention
 * @property {Option[]} options
 * @property {Plan | null} advice
 * @property {string | null} rejectedBy
 * @property {{ id: string, name: string }[]} specialties
 * @property {Statement[]} statements
 * @property {{ id: string, text: string, by: string, at: string, case: string | null } | null} lastAction
 */

/**
 * @typedef {object} Statement
 * @property {string} id
 * @property {string} text
 * @property {string} by
 * @property {string} at
 * @property {Period} time
 * @property {string | null} case
 * @property {string | null} theatre
 * @property {string | null} person
 * @property {Placement | null} held
 */

/**
 * @typedef {object} MovePreview
 * @property {Change[]} changes
 * @property {{ rule: string, reason: string, mayOverride: boolean }[]} violations
 * @property {{ case: string, text: string }[]} warnings
 */

/**
 * A move that awaits confirmation. It is the page's own, and no shape of the API.
 * @typedef {object} Move
 * @property {string} id
 * @property {Placement} place
 * @property {boolean} isDragging
 * @property {string} [swapWith]
 * @property {MovePreview} [preview]
 * @property {string} [refusal]
 */

/** @typedef {{ day: Day, cases: Case[] }} Lists */
/** @typedef {{ text: string, id: string | null }} Receipt */

/**
 * @typedef {object} Status
 * @property {string} now
 * @property {string} timeZone
 * @property {'advise' | 'approve' | 'automatic'} mode
 * @property {string} policy
 * @property {string | null} edition
 * @property {boolean} isStale
 * @property {string | null} failure
 * @property {string | null} reconciliationFailure
 * @property {{ by: string, since: string } | null} pause
 * @property {boolean} plansWeeks
 * @property {{ name: string | null, isCoordinator: boolean, isAdministrator: boolean }} user
 * @property {{ speed: number, isWaiting: boolean, isOver: boolean } | null} demo
 */

/**
 * @typedef {object} WeekSession
 * @property {string} id
 * @property {string} theatre
 * @property {string} owner
 * @property {string} start
 * @property {string} end
 * @property {number} fill
 * @property {number} overrunChance
 * @property {boolean} isLikelyUnused
 * @property {string | null} releasedOn
 */

/**
 * @typedef {object} WeekPatient
 * @property {string} id
 * @property {'promised' | 'offered' | 'waiting' | 'cannot-be-placed'} verdict
 * @property {string | null} session
 * @property {string | null} theatre
 * @property {string | null} surgeon
 * @property {string | null} start
 * @property {string | null} replaces
 * @property {number} minutes
 * @property {string | null} due
 * @property {number} daysOverdue
 * @property {boolean} missesRebooking
 * @property {string} reason
 */

/**
 * @typedef {object} WeekPlan
 * @property {string} from
 * @property {string} to
 * @property {WeekSession[]} sessions
 * @property {WeekPatient[]} patients
 * @property {{ specialty: string, hoursListedAWeek: number, hoursPlannedAWeek: number, leftWaiting: number }[]} growing
 */

/**
 * @typedef {object} Weeks
 * @property {boolean} isPlanning
 * @property {string | null} failure
 * @property {string | null} madeAt
 * @property {WeekPlan | null} plan
 * @property {Record<string, { stage: 'proposed' | 'booked' | 'gone', start: string | null, answerBy: string | null }>} progress
 */

export {};
