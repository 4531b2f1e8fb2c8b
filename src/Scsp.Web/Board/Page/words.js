// @ts-check
/** @import { AnonymousCase, Day, Grouping, Placement, Progress } from './types.js' */
import { when } from './time.js';

export const KINDS = { elective: 'Elective', 'add-on': 'Add-on', 'non-elective': 'Emergency' };

/** @type {Record<Progress, string>} */
export const PROGRESS = {
  unbooked: 'Not booked',
  offered: 'Patient to be called',
  booked: 'Booked',
  'left-alone': 'Changed only in the EHR',
  'to-cancel': 'To be cancelled',
  'not-charted': 'Start not charted',
  'under-way': 'Under way',
  done: 'Done',
};

/**
 * @param {number} number
 * @param {string} one
 * @param {string} [many]
 */
export function count(number, one, many = `${one}s`) {
  return `${number} ${number === 1 ? one : many}`;
}

/**
 * Enough of a long id to tell it from its neighbours. Its end differs even where ids share a prefix.
 * @param {string} id
 */
export function short(id) {
  return id.length > 16 ? `…${id.slice(-8)}` : id;
}

/**
 * @param {Day} day
 * @param {Grouping} grouping
 * @param {string | null} id
 */
export function nameOf(day, grouping, id) {
  return id === null ? `No ${grouping}` : (day[`${grouping}s`].find((lane) => lane.id === id)?.name ?? id);
}

/**
 * "Theatre 4, 10:15, Dr Lee"
 * @param {Day} day
 * @param {Placement} place
 */
export function where(day, place) {
  return `${nameOf(day, 'theatre', place.theatre)}, ${when(place.start, day.asOf)}, ${nameOf(day, 'surgeon', place.surgeon)}`;
}

/**
 * The names of what a case holds, of some kinds.
 * @param {AnonymousCase} shown
 * @param {...string} kinds
 */
export function holds(shown, ...kinds) {
  return shown.resources
    .filter((resource) => kinds.includes(resource.kind))
    .map((resource) => resource.name)
    .join(', ');
}

/** @param {AnonymousCase} shown */
export function isWaitingEmergency(shown) {
  return shown.deadline !== null && ['unbooked', 'booked', 'left-alone'].includes(shown.progress);
}

/** @param {AnonymousCase} shown */
export function isMovable(shown) {
  return ['unbooked', 'offered', 'booked'].includes(shown.progress);
}

/**
 * "4 under way", and so on.
 * @param {AnonymousCase[]} cases
 */
export function tally(cases) {
  /** @param {...Progress} stages */
  const at = (...stages) => cases.filter((each) => stages.includes(each.progress)).length;
  const waiting = cases.filter(isWaitingEmergency).length;
  return [
    `${at('done')} done`,
    `${at('under-way', 'not-charted')} under way`,
    `${at('booked', 'offered', 'unbooked', 'left-alone')} to come`,
    ...(waiting > 0 ? [`${count(waiting, 'emergency', 'emergencies')} waiting`] : []),
  ].join(' · ');
}
