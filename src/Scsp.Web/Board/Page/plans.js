// @ts-check
// How any revision reads, whether it is on offer, imagined or past.
/** @import { Change, Day, Placement, Plan, Shift } from './types.js' */
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { caseName, caseNumber, namesOf } from './names.js';
import { findCase } from './state.js';
import { length, when } from './time.js';
import { count, forStaff, nameOf } from './words.js';

/** More changes than this are folded away. */
const FEW = 3;

/** The part of a reason that says where a case went, which its before and after already do. */
const OUTCOME = /^(booked in|add-on offered in|moved to|put back to|brought forward to|stays at) /;

/**
 * A case's name, which opens it if it is on the board.
 * @param {string} id
 */
export function caseLink(id) {
  return findCase(id)
    ? button('open', { class: 'link', 'data-id': id, title: caseNumber(id) }, caseName(id))
    : h('strong', { title: caseNumber(id) }, caseName(id));
}

/**
 * What a plan does to overtime, waits and deadlines.
 * @param {Plan} plan
 */
export function effects({ effect, changes }) {
  /** @type {(term: string, shift: Shift, say: (value: number) => string) => HTMLElement} */
  const figure = (term, shift, say) =>
    h('div', {}, h('dt', {}, term), h('dd', {}, say(shift.after), h('small', {}, difference(shift, say))));
  const moved = changes.filter((change) => change.before && change.after && !staysPut(change)).length;
  return (
    effect &&
    h(
      'dl',
      { class: 'effects' },
      figure('Overtime', effect.overtimeMinutes, length),
      effect.newEmergencies > 0 ? newWait(effect) : figure('Emergency wait', effect.meanWaitMinutes, length),
      figure('Past deadline', effect.missedDeadlines, String),
      h('div', {}, h('dt', {}, 'Moved'), h('dd', {}, `${moved}`, h('small', {}, moved === 1 ? 'booking' : 'bookings'))),
    )
  );
}

/**
 * A patient who had no booking has no wait to compare with, so the others' are compared apart.
 * @param {NonNullable<Plan['effect']>} effect
 */
function newWait({ newEmergencyWaitMinutes, meanWaitMinutes }) {
  const others = meanWaitMinutes.after === meanWaitMinutes.before ? 'new' : `others ${difference(meanWaitMinutes, length)}`;
  return h('div', {}, h('dt', {}, 'Emergency wait'), h('dd', {}, length(newEmergencyWaitMinutes), h('small', {}, others)));
}

/**
 * The same in one line, for a revision that is past.
 * @param {Plan} plan
 */
export function effectsInBrief({ effect }) {
  return (
    effect &&
    h(
      'p',
      { class: 'brief' },
      [
        `Overtime: ${difference(effect.overtimeMinutes, length)}`,
        `Emergency wait: ${difference(effect.meanWaitMinutes, length)}`,
        effect.missedDeadlines.after !== effect.missedDeadlines.before &&
          `Past deadline: ${difference(effect.missedDeadlines, String)}`,
      ]
        .filter(Boolean)
        .join(' · '),
    )
  );
}

/**
 * @param {Shift} shift
 * @param {(value: number) => string} say
 */
function difference({ before, after }, say) {
  return after === before ? 'no change' : `${after > before ? '+' : '−'}${say(Math.abs(after - before))}`;
}

/**
 * Each change with its before, after and reason, new bookings first, and then what would still be wrong.
 * @param {Plan} plan
 * @param {Day} day
 */
export function changeList(plan, day) {
  const items = plan.changes
    .toSorted(
      (one, other) =>
        Number(one.before !== null) - Number(other.before !== null) || Number(staysPut(one)) - Number(staysPut(other)),
    )
    .map((each) => change(each, day, plan.causes[0]));
  const shown = items.length > FEW + 1 ? FEW : items.length;
  return [
    h('ul', { class: 'changes' }, items.slice(0, shown)),
    shown < items.length &&
      h(
        'details',
        {},
        h('summary', {}, count(items.length - shown, 'more change')),
        h('ul', { class: 'changes' }, items.slice(shown)),
      ),
  ];
}

/**
 * What would still need a person. A list that runs late is common, and is folded away.
 * @param {Plan} plan
 */
export function warnings(plan) {
  const isLateList = (/** @type {{ kind: string }} */ warning) => warning.kind === 'overtime-risk';
  const say = (/** @type {{ case: string, text: string }} */ warning) =>
    h('span', {}, caseLink(warning.case), ` ${forStaff(warning.text)}.`);
  const late = plan.warnings.filter(isLateList).map((warning) => h('li', {}, say(warning)));
  return [
    late.length > 0 &&
      h(
        'details',
        { 'data-key': 'late' },
        h('summary', {}, `${count(late.length, 'list')} would run late`),
        h('ul', { class: 'changes' }, late),
      ),
    ...plan.warnings
      .filter((warning) => !isLateList(warning))
      .map((warning) => h('p', { class: 'warning' }, icon('emergency'), say(warning))),
  ];
}

/**
 * Only its anaesthetist, equipment, length or status changes.
 * @param {Change} changed
 */
function staysPut({ before, after }) {
  return before !== null && before.start === after?.start && before.theatre === after.theatre && before.surgeon === after.surgeon;
}

/**
 * @param {Change} changed
 * @param {Day} day
 * @param {string | undefined} headline The cause that stands above the list, and is not repeated.
 */
export function change(changed, day, headline) {
  const { case: id, reason, before, after } = changed;
  const parts = reason.split('; ').filter((part) => part !== headline && !OUTCOME.test(part));
  const why = parts
    .join('; ')
    .replace(`${headline}, and `, '')
    .replace(/^./, (first) => first.toUpperCase());
  const aside = [namesOf(id)?.procedure, why].filter(Boolean).join('. ');
  /** @param {Placement} place */
  const say = (place) =>
    [
      before?.theatre !== after?.theatre && nameOf(day, 'theatre', place.theatre),
      when(place.start, day.asOf),
      after && before?.surgeon !== after.surgeon && nameOf(day, 'surgeon', place.surgeon),
    ]
      .filter(Boolean)
      .join(', ');
  return h(
    'li',
    {},
    caseLink(id),
    staysPut(changed)
      ? 'Stays where it is'
      : h(
          'span',
          { class: 'shift' },
          h('span', {}, before ? say(before) : 'New'),
          icon('proposed'),
          h('span', { class: 'unseen' }, ' to '),
          h('strong', {}, after ? say(after) : 'Off the list'),
        ),
    aside && h('small', {}, aside),
  );
}
