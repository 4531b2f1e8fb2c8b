// @ts-check
/** @import { AnonymousCase, Day, Grouping, Lane, Period, Placement, Progress } from './types.js' */
import { unlessAlias } from './names.js';
import { clock, when } from './time.js';

export const KINDS = { elective: 'Elective', 'add-on': 'Add-on', 'non-elective': 'Emergency' };

/** @type {Record<Progress, string>} */
export const PROGRESS = {
  unbooked: 'Not booked',
  offered: 'Patient to be called',
  booked: 'Booked',
  'left-alone': 'Changed only in the EHR',
  'to-cancel': 'To be cancelled',
  'not-charted': 'Not charted',
  starting: 'About to start',
  'under-way': 'Under way',
  done: 'Done',
};

/** What a person has said of a case, where the EHR has not. */
export const SAID = {
  arrived: 'Patient said to have arrived',
  'sent-for': 'Patient sent for',
  began: 'Said to have begun',
  'needs-longer': 'Said to need longer',
  ended: 'Said to have ended',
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
 * @param {Day} day
 * @param {Grouping} grouping
 * @param {string | null} id
 */
export function nameOf(day, grouping, id) {
  if (id === null) return `No ${grouping}`;
  return day[`${grouping}s`].find((lane) => lane.id === id)?.name ?? unlessAlias(id, `Unnamed ${grouping}`);
}

/**
 * Everyone on a case besides its surgeon.
 * @param {Day} day
 * @param {AnonymousCase} shown
 */
export function teamOf(day, shown) {
  return shown.team.map((member) => nameOf(day, 'surgeon', member)).join(', ');
}

/**
 * The name of a theatre's site, where there are several.
 * @param {Day} day
 * @param {Lane | undefined} theatre
 */
export function siteOf(day, theatre) {
  return day.sites.length > 1 ? day.sites.find((site) => site.id === theatre?.site)?.name : undefined;
}

/**
 * "08:00 to 12:30"
 * @param {Period} period
 */
export function hoursOf({ start, end }) {
  return `${clock(start)} to ${clock(end)}`;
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
    `${at('under-way')} under way`,
    ...(at('not-charted') > 0 ? [`${at('not-charted')} not charted`] : []),
    `${at('starting', 'booked', 'offered', 'unbooked', 'left-alone')} to come`,
    ...(waiting > 0 ? [`${count(waiting, 'emergency', 'emergencies')} waiting`] : []),
  ].join(' · ');
}

/**
 * A flag's text without the name of the rule, which is for integrators.
 * @param {string} text
 */
export function forStaff(text) {
  return text.replace(/ \(rule \w+\)/, '');
}
