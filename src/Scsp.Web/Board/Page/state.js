// @ts-check
/** @import { Reading } from './feed.js' */
/** @import { AuditEntry, Board, Grouping, Lists, Move, Placement, Plan, Revision, Status } from './types.js' */
import { viewInAddress } from './view.js';

/** All that the coordinator's page shows. */
export const state = {
  /** @type {Reading<Board>} */
  reading: { status: null, data: null, outage: null },
  /** @type {Grouping} */
  grouping: 'theatre',
  view: viewInAddress(),
  /** @type {Lists | string | null} The view's day if that is not today, or why it cannot be shown. */
  otherDay: null,
  /** What is being searched for. */
  query: '',
  /** @type {'now' | 'changes' | 'audit'} */
  tab: 'now',
  /** @type {Revision[]} */
  revisions: [],
  /** @type {AuditEntry[]} */
  audit: [],
  /** Whether the open tab's list goes further back. */
  hasOlder: false,
  /** @type {{ question: string, plan: Plan, closure: Placement | null, asked: object } | null} */
  whatIf: null,
  /** @type {string | null} The key of the plan to lay over the timeline: null for the most pressing, '' for none. */
  previewed: null,
  /** @type {Move | null} */
  moving: null,
  /** @type {{ text: string, isFailure: boolean } | null} */
  toast: null,
  /** Options have only just replaced others, so a click now would be meant for the old ones. */
  isSettling: false,
};

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  document.dispatchEvent(new Event('statechange'));
}

/**
 * Whether this person may change bookings here.
 * @param {Status | null} status
 */
export function mayWrite(status) {
  return status !== null && status.user.isCoordinator && status.mode !== 'advise';
}

/** @param {string | undefined} id */
export function findCase(id) {
  const other = typeof state.otherDay === 'string' ? null : state.otherDay;
  return [...(state.reading.data?.cases ?? []), ...(other?.cases ?? [])].findLast((each) => each.id === id);
}

/**
 * The plan that is laid over the timeline, if any.
 * @param {Board} board
 */
export function preview(board) {
  const pressing = [
    ...(state.whatIf ? [{ key: 'what-if', title: 'What if', plan: state.whatIf.plan }] : []),
    ...board.options.map(({ id, title, plan }) => ({ key: id, title, plan })),
    ...(board.advice ? [{ key: 'advice', title: 'Advice', plan: board.advice }] : []),
  ];
  return state.previewed === '' ? undefined : (pressing.find((each) => each.key === state.previewed) ?? pressing[0]);
}
