// @ts-check
// What the week page works out from a plan. A day is a date on the hospital's calendar, such as "2027-03-01".
/** @import { WeekPatient, Weeks, WeekSession } from './types.js' */
import { local } from './time.js';

/** @typedef {'to-offer' | 'proposed' | 'booked' | 'gone' | 'undated'} Stage */

const DAY_MS = 86_400_000;
const dayFormat = new Intl.DateTimeFormat('en-GB', { weekday: 'short', day: 'numeric', month: 'short', timeZone: 'UTC' });

/**
 * How far a patient's date has got.
 * @param {Weeks} weeks
 * @param {WeekPatient} patient
 * @returns {Stage}
 */
export function stageOf({ progress }, patient) {
  const known = Object.hasOwn(progress, patient.id) ? progress[patient.id] : undefined;
  if (known) return known.stage;
  if (patient.verdict === 'promised') return 'booked';
  return patient.verdict === 'offered' ? 'to-offer' : 'undated';
}

/**
 * A session's patients in order of time.
 * @param {Weeks} weeks
 * @param {WeekSession} session
 */
export function listOf({ plan }, session) {
  const list = (plan?.patients ?? []).filter((patient) => patient.session === session.id);
  return list.sort((one, other) => Date.parse(one.start ?? '') - Date.parse(other.start ?? ''));
}

/** @param {string} time */
export function dayOf(time) {
  return local(time).slice(0, 10);
}

/**
 * @param {string} day
 * @param {number} days
 */
export function addDays(day, days) {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

/** @param {string} day */
export function mondayOf(day) {
  return addDays(day, -((new Date(day).getUTCDay() + 6) % 7));
}

/**
 * "Mon 1 Mar"
 * @param {string} day
 */
export function nameOfDay(day) {
  return dayFormat.format(new Date(day)).replace(',', '');
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(100 * share)}%`;
}
