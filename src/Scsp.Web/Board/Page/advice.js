// @ts-check
// Advice as a list to key into the EHR. An item ticks itself off when the EHR shows it.
/** @import { Board, Change } from './types.js' */
import { h } from './dom.js';
import { icon } from './icons.js';
import { change } from './plans.js';
import { state } from './state.js';
import { moment } from './time.js';

/** For how long advice that has been followed stays on the list. */
const RECENT_MINUTES = 30;

/**
 * @param {Board} board
 * @returns {HTMLElement | false}
 */
export function checklist(board) {
  const open = (board.advice?.changes ?? []).toSorted(
    (one, other) => Number(one.before !== null) - Number(other.before !== null),
  );
  /** @type {(isDone: boolean) => (each: Change) => HTMLElement} */
  const item = (isDone) => (each) => {
    const line = change(each, board.day, board.advice?.causes[0]);
    const label = isDone ? 'Done' : 'To do';
    line.prepend(h('span', { class: 'tick', role: 'img', 'aria-label': label }, isDone && icon('done')));
    line.dataset.key = each.case;
    return line;
  };
  const items = [...open.map(item(false)), ...followed(board).map(item(true))];
  return items.length > 0 && h('ul', { class: 'changes checklist' }, items);
}

/**
 * Recent advice that the bookings now agree with.
 * @param {Board} board
 */
function followed({ advice, cases, day }) {
  const recent = state.revisions
    .filter(({ status, at }) => status === 'advised' && moment(day.asOf) - moment(at) <= RECENT_MINUTES)
    .flatMap((revision) => revision.plan.changes)
    .filter((each) => !advice?.changes.some((open) => open.case === each.case));
  const isShown = (/** @type {Change} */ { case: id, after }) => {
    const place = cases.findLast((each) => each.id === id)?.place;
    return after ? place?.start === after.start && place.theatre === after.theatre && place.surgeon === after.surgeon : !place;
  };
  return recent.filter(isShown).filter((each, index, all) => all.findIndex((other) => other.case === each.case) === index);
}
