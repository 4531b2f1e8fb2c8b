// @ts-check
// What stands beside the week: one session's list, the cases that a search finds, or all that needs attention.
/** @import { WeekPatient, Weeks, WeekSession } from './types.js' */
import { button, h } from './dom.js';
import { caseNumber, namesOf } from './names.js';
import { clock, date, length } from './time.js';
import { listOf, nameOfDay, percent, stageOf } from './week-model.js';
import { count } from './words.js';

/** A longer list is cut short, and the search finds the rest. */
const MOST_SHOWN = 40;

const STAGES = { 'to-offer': 'To offer', proposed: 'Awaiting an answer', booked: 'Booked', gone: 'Fell through', undated: '' };

/**
 * @param {Weeks} weeks
 * @param {WeekSession} session
 * @param {boolean} mayAct
 */
export function sessionList(weeks, session, mayAct) {
  const list = listOf(weeks, session);
  const toOffer = list.filter((patient) => stageOf(weeks, patient) === 'to-offer').length;
  const outlook = `${percent(session.fill)} full, with a ${percent(session.overrunChance)} chance of overrun.`;
  return [
    h('h2', {}, `${session.theatre}, ${date(session.start)}`),
    h('p', {}, `${session.owner}, ${clock(session.start)}–${clock(session.end)}.`),
    h('p', {}, list.length > 0 ? outlook : 'Nobody is planned.'),
    h(
      'p',
      { class: 'actions' },
      mayAct && toOffer > 1 && button('offer-all', { class: 'primary' }, `Offer all ${toOffer} dates`),
      button('close', {}, 'Close'),
    ),
    rows(weeks, list, mayAct),
  ];
}

/**
 * @param {Weeks} weeks
 * @param {string} text
 * @param {boolean} mayAct
 */
export function found(weeks, text, mayAct) {
  const matches = (weeks.plan?.patients ?? []).filter((patient) => patient.id.toLowerCase().includes(text.toLowerCase()));
  return [h('h2', {}, `${count(matches.length, 'case')} found`), rows(weeks, matches, mayAct)];
}

/**
 * @param {Weeks} weeks
 * @param {boolean} mayAct
 */
export function overview(weeks, mayAct) {
  const { patients = [], sessions = [], growing = [] } = weeks.plan ?? {};
  const undated = patients.filter((patient) => stageOf(weeks, patient) === 'undated');
  const late = patients.filter((patient) => patient.daysOverdue > 0).sort((one, other) => other.daysOverdue - one.daysOverdue);
  const unused = sessions.filter((session) => session.isLikelyUnused).map(release);
  const outgrown = growing.map(
    (list) =>
      `${list.specialty}: ${list.hoursListedAWeek} h are listed each week, and ${list.hoursPlannedAWeek} h planned. ` +
      `${count(list.leftWaiting, 'patient')} with no date.`,
  );

  /** @type {(title: string, some: WeekPatient[]) => HTMLElement | false} */
  const ofPatients = (title, some) => group(title, some.length, rows(weeks, some, mayAct));
  /** @type {(title: string, lines: string[]) => HTMLElement | false} */
  const ofLines = (title, lines) => group(title, lines.length, h('ul', {}, lines.map((line) => h('li', {}, line))));
  return [
    h('p', { class: 'hint' }, 'Choose a session to see its list and to offer its dates.'),
    ofPatients('Awaiting an answer', patients.filter((patient) => stageOf(weeks, patient) === 'proposed')),
    ofPatients('Bookings that cannot stand', patients.filter((patient) => patient.replaces && !weeks.progress[patient.id])),
    ofPatients('Postponed, with no date within 28 days', patients.filter((patient) => patient.missesRebooking)),
    ofPatients('Will pass their due date, and have no date', late.filter((patient) => patient.start === null)),
    ofPatients('Have a date that is past their due date', late.filter((patient) => patient.start !== null)),
    ofPatients('Cannot be placed', undated.filter((patient) => patient.verdict === 'cannot-be-placed')),
    ofPatients('Still waiting', undated.filter((patient) => patient.verdict === 'waiting')),
    ofLines('Sessions that will probably go unused', unused),
    ofLines('Lists that will outgrow their sessions', outgrown),
  ];
}

/** @param {WeekSession} session */
function release(session) {
  const deadline = session.releasedOn ? ` It is released on ${nameOfDay(session.releasedOn)} unless given up sooner.` : '';
  return `${date(session.start)}, ${session.theatre}, ${session.owner}.${deadline}`;
}

/**
 * @param {string} title
 * @param {number} number
 * @param {HTMLElement} content
 */
function group(title, number, content) {
  return number > 0 && h('details', { 'data-key': title }, h('summary', {}, `${title} `, h('b', {}, `${number}`)), content);
}

/**
 * @param {Weeks} weeks
 * @param {WeekPatient[]} patients
 * @param {boolean} mayAct
 */
function rows(weeks, patients, mayAct) {
  const more = patients.length - MOST_SHOWN;
  return h(
    'ul',
    {},
    patients.slice(0, MOST_SHOWN).map((patient) => row(weeks, patient, mayAct)),
    more > 0 && h('li', { class: 'hint' }, `And ${more} more. Find one by its number.`),
  );
}

/**
 * @param {Weeks} weeks
 * @param {WeekPatient} patient
 * @param {boolean} mayAct
 */
function row(weeks, patient, mayAct) {
  const stage = stageOf(weeks, patient);
  const names = namesOf(patient.id);
  const { start = patient.start, answerBy = null } = stage === 'gone' ? {} : (weeks.progress[patient.id] ?? {});
  const place = [start && `${date(start)} ${clock(start)}`, patient.theatre, patient.surgeon].filter(Boolean);
  const surgery = [names?.procedure, length(patient.minutes)].filter(Boolean);
  const lateness = `${patient.start ? '' : 'At least '}${count(patient.daysOverdue, 'day')} past the due date`;
  return h(
    'li',
    { 'data-key': patient.id, 'data-case': patient.id },
    h(
      'p',
      { class: 'line' },
      h('strong', {}, names?.patient && `${names.patient} `, h('small', {}, caseNumber(patient.id))),
      stage !== 'undated' && h('span', { class: `stage ${stage}` }, STAGES[stage]),
    ),
    h('p', {}, surgery.join(' · ')),
    place.length > 0 && h('p', {}, place.join(' · ')),
    patient.daysOverdue > 0 && h('p', { class: 'warning' }, lateness),
    h('p', { class: 'hint' }, answerBy ? `The offer lapses on ${date(answerBy)} at ${clock(answerBy)}.` : patient.reason),
    mayAct && actions(patient, stage),
  );
}

/**
 * @param {WeekPatient} patient
 * @param {import('./week-model.js').Stage} stage
 */
function actions(patient, stage) {
  if (stage === 'proposed') {
    return h('p', { class: 'actions' }, button('confirm', {}, 'Patient confirmed'), button('decline', {}, 'Patient declined'));
  }
  const label = patient.replaces ? `Replace the booking of ${date(patient.replaces)}` : 'Offer this date';
  return stage === 'to-offer' && h('p', { class: 'actions' }, button('offer', { 'data-session': patient.session }, label));
}
