// @ts-check
// How any revision reads, whether it is on offer, imagined or past.
/** @import { Change, Day, Placement, Plan, Shift } from './types.js' */
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { findCase } from './state.js';
import { length, when } from './time.js';
import { count, nameOf, short } from './words.js';

/** More changes than this are folded away. */
const FEW = 3;

/**
 * A case's name, which opens it if it is on the board.
 * @param {string} id
 */
export function caseLink(id) {
  return findCase(id) ? button('open', { class: 'link', 'data-id': id, title: id }, short(id)) : h('strong', { title: id }, short(id));
}

/**
 * What a plan does to overtime, waits and deadlines.
 * @param {Plan} plan
 */
export function effects({ effect, changes }) {
  /** @type {(term: string, shift: Shift, say: (value: number) => string) => HTMLElement} */
  const figure = (term, { before, after }, say) => h(
    'div',
    {},
    h('dt', {}, term),
    h('dd', {}, say(after), h('small', {}, after === before ? 'no change' : `${after > before ? '+' : '−'}${say(Math.abs(after - before))}`)),
  );
  const moved = changes.filter((change) => change.before && change.after).length;
  return effect && h(
    'dl',
    { class: 'effects' },
    figure('Overtime', effect.overtimeMinutes, length),
    figure('Emergency wait', effect.meanWaitMinutes, length),
    figure('Late starts', effect.missedDeadlines, String),
    h('div', {}, h('dt', {}, 'Moved'), h('dd', {}, `${moved}`, h('small', {}, moved === 1 ? 'booking' : 'bookings'))),
  );
}

/**
 * Each change with its before, after and reason, new bookings first, and then what would still be wrong.
 * @param {Plan} plan
 * @param {Day} day
 */
export function changeList(plan, day) {
  const items = plan.changes.toSorted((one, other) => Number(one.before !== null) - Number(other.before !== null)).map((each) => change(each, day));
  const shown = items.length > FEW + 1 ? FEW : items.length;
  return [
    h('ul', { class: 'changes' }, items.slice(0, shown)),
    shown < items.length
      && h('details', {}, h('summary', {}, count(items.length - shown, 'more change')), h('ul', { class: 'changes' }, items.slice(shown))),
  ];
}

/** @param {Plan} plan */
export function warnings(plan) {
  return plan.warnings.map((warning) => h('p', { class: 'warning' }, icon('emergency'), h('span', {}, caseLink(warning.case), ` ${warning.text}`)));
}

/**
 * @param {Change} changed
 * @param {Day} day
 */
function change({ case: id, reason, before, after }, day) {
  /** @param {Placement} place */
  const say = (place) => [
    before?.theatre !== after?.theatre && nameOf(day, 'theatre', place.theatre),
    when(place.start, day.asOf),
    before && after && before.surgeon !== after.surgeon && nameOf(day, 'surgeon', place.surgeon),
  ].filter(Boolean).join(', ');
  return h(
    'li',
    {},
    caseLink(id),
    h(
      'span',
      { class: 'shift' },
      h('span', {}, before ? say(before) : 'New'),
      icon('proposed'),
      h('span', { class: 'unseen' }, ' to '),
      h('strong', {}, after ? say(after) : 'Off the list'),
    ),
    h('small', {}, reason),
  );
}
