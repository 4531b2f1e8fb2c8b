// @ts-check
/** @import { Bar } from './bars.js' */
/** @import { Board, Case, Change, Status } from './types.js' */
import { findCase, mayWrite, preview, state } from './state.js';
import { moment } from './time.js';
import { isMovable } from './words.js';

/** For how long a booking that a revision has changed stands out. */
const FRESH_MINUTES = 5;

/** The id that the API gives the emergency of a what-if. */
const IMAGINED = 'New emergency';

/**
 * The bookings as bars, with the previewed plan and any move that awaits confirmation laid over them.
 * @param {Board} board
 * @param {Status} status
 * @returns {Bar[]}
 */
export function barsOf(board, status) {
  const changes = state.moving ? [] : (preview(board)?.plan.changes ?? []);
  const leaving = new Set(changes.map((change) => change.case));
  const fresh = new Set(
    state.revisions
      .filter((revision) => revision.status === 'written' && moment(status.now) - moment(revision.at) < FRESH_MINUTES)
      .flatMap((revision) => revision.plan.changes.map((change) => change.case)),
  );
  const booked = board.cases
    .flatMap(({ place, ...rest }) => (place ? [{ ...rest, place }] : []))
    .map((bar) => ({
      ...bar,
      role:
        leaving.has(bar.id) && bar.progress !== 'done' && bar.progress !== 'under-way'
          ? /** @type {const} */ ('vacated')
          : undefined,
      isDraggable: mayWrite(status) && isMovable(bar),
      isFresh: fresh.has(bar.id),
    }));
  const moved = findCase(state.moving?.id);
  return [
    ...booked,
    ...changes.flatMap(proposed),
    ...(moved && state.moving ? [{ ...moved, place: state.moving.place, role: /** @type {const} */ ('moving') }] : []),
  ];
}

/**
 * @param {Change} change
 * @returns {Bar[]}
 */
function proposed({ case: id, after }) {
  const kind = id === IMAGINED ? 'non-elective' : 'add-on';
  /** @type {Omit<Case, 'place' | 'patient' | 'minutes' | 'surgeons' | 'specialty'>} It is not on the board yet. */
  const unknown = {
    id,
    kind,
    progress: 'booked',
    setupMinutes: 0,
    cleanupMinutes: 0,
    planned: null,
    deadline: null,
    isPinned: false,
    resources: [],
    team: [],
  };
  return after ? [{ ...(findCase(id) ?? unknown), place: after, role: 'proposed' }] : [];
}
