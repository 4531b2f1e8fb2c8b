// @ts-check
/** @import { Bar } from './bars.js' */
/** @import { AnonymousCase, Board, Change, Day, Lists, Statement, Status } from './types.js' */
import { findCase, mayWrite, preview, state } from './state.js';
import { moment } from './time.js';
import { isFound } from './view.js';
import { isMovable } from './words.js';

/** For how long a booking that a revision has changed stands out. */
const FRESH_MINUTES = 5;

/** The id that the API gives the emergency of a what-if. */
const IMAGINED = 'New emergency';

/** @type {Omit<AnonymousCase, 'kind' | 'place'>} For what is not on the board as a case. */
const UNKNOWN = {
  progress: 'booked',
  setupMinutes: 0,
  cleanupMinutes: 0,
  planned: null,
  deadline: null,
  outlook: null,
  isPinned: false,
  resources: [],
  team: [],
  said: [],
};

/**
 * The bookings as bars. Today's have held places, the previewed plan and any move that awaits confirmation laid over them.
 * @param {Lists} lists The part of the hospital that is shown.
 * @param {Board} board
 * @param {Status} status
 * @returns {Bar[]}
 */
export function barsOf({ day, cases }, board, status) {
  const bars = cases.flatMap((each) =>
    each.place ? [{ ...each, place: each.place, isFound: isFound(each, day, state.query) }] : [],
  );
  if (state.view.date) return bars;

  const { moving } = state;
  const changes = moving ? (moving.preview?.changes.slice(1) ?? []) : (preview(board)?.plan.changes ?? []);
  const leaving = new Set([...changes.map((change) => change.case), changes.length > 0 && moving?.id]);
  const fresh = new Set(
    state.revisions
      .filter((revision) => revision.status === 'written' && moment(status.now) - moment(revision.at) < FRESH_MINUTES)
      .flatMap((revision) => revision.plan.changes.map((change) => change.case)),
  );
  /** @type {Bar[]} */
  const booked = bars.map((bar) => ({
    ...bar,
    role: leaving.has(bar.id) && bar.progress !== 'done' && bar.progress !== 'under-way' ? 'vacated' : undefined,
    isDraggable: mayWrite(status) && isMovable(bar),
    isFresh: fresh.has(bar.id),
  }));
  const isInView = (/** @type {Bar} */ bar) => day.theatres.some((theatre) => theatre.id === bar.place.theatre);
  return [...booked, ...[...board.statements.flatMap(held), ...changes.flatMap(proposed)].filter(isInView), ...beingMoved()];
}

/**
 * The day with the closure that a what-if supposes, while its answer is shown.
 * @param {Day} day
 * @param {Board} board
 * @returns {Day}
 */
export function withImaginedClosure(day, board) {
  const closure = !state.view.date && preview(board)?.key === 'what-if' ? state.whatIf?.closure : null;
  return { ...day, theatres: day.theatres.map((lane) => (lane.id === closure?.theatre ? { ...lane, imagined: closure } : lane)) };
}

/** @returns {Bar[]} */
function beingMoved() {
  const moved = findCase(state.moving?.id);
  const place = state.moving?.preview?.changes[0]?.after ?? state.moving?.place;
  return moved && place ? [{ ...moved, place, role: 'moving' }] : [];
}

/**
 * @param {Statement} statement
 * @returns {Bar[]}
 */
function held({ held: place, time }) {
  return place ? [{ ...UNKNOWN, kind: 'non-elective', deadline: time.end, place, role: 'held' }] : [];
}

/**
 * @param {Change} change
 * @returns {Bar[]}
 */
function proposed({ case: id, after }) {
  const known = findCase(id) ?? { ...UNKNOWN, id, kind: id === IMAGINED ? 'non-elective' : 'add-on' };
  return after ? [{ ...known, place: after, role: 'proposed' }] : [];
}
