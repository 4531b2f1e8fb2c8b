// @ts-check
// Who and what each case is, for someone who may know. Names live in this page's memory, and nowhere else.
/** @import { Names } from './types.js' */
import { call } from './api.js';

const BATCH = 500;
const FRESH_MS = 5 * 60_000;
const RETRY_MS = 15_000;

/** The id of a case that has a booking and no order begins with this. */
const NO_ORDER = 'Appointment:';

/** @type {Map<string, Names>} */
const known = new Map();

/** @type {Map<string, number>} When each case is next worth asking about. */
const due = new Map();

/**
 * Asks for the names that are missing or old.
 * @param {string[]} ids
 * @param {string} date The day that some of them are of, if it is not today.
 * @returns {Promise<boolean>} Whether any were asked for.
 */
export async function learnNames(ids, date) {
  const now = performance.now();
  const wanted = [...new Set(ids)].filter((id) => (due.get(id) ?? 0) <= now);
  wanted.forEach((id) => due.set(id, now + RETRY_MS));
  for (const [id, names] of await readNames(wanted, false, date)) known.set(id, names);
  wanted.forEach((id) => due.set(id, now + FRESH_MS));
  return wanted.length > 0;
}

/**
 * @param {string[]} ids
 * @param {boolean} details Whether to add date of birth, hospital number and telephone.
 * @param {string} date
 */
export async function readNames(ids, details, date) {
  /** @type {Map<string, Names>} */
  const all = new Map();
  for (let from = 0; from < ids.length; from += BATCH) {
    /** @type {Record<string, Names>} */
    const some = await call('POST', 'names', { cases: ids.slice(from, from + BATCH), details, date: date || null });
    Object.entries(some).forEach(([id, names]) => all.set(id, names));
  }
  return all;
}

/** @param {string | undefined} id */
export function namesOf(id) {
  return id === undefined ? undefined : known.get(id);
}

/**
 * The patient's name, or else enough of the id to tell it from its neighbours. Its end differs even where ids share a prefix.
 * @param {string} id
 */
export function caseName(id) {
  const number = caseNumber(id);
  return known.get(id)?.patient ?? (number.length > 16 ? `…${number.slice(-8)}` : number);
}

/**
 * What people would look the case up by in the EHR: the id of its order, or of its booking.
 * @param {string} id
 */
export function caseNumber(id) {
  return hasOrder(id) ? id : id.slice(NO_ORDER.length);
}

/** @param {string} id */
export function hasOrder(id) {
  return !id.startsWith(NO_ORDER);
}

/**
 * An id as people may see it. One with a colon is a digest that stands in for a missing id, and would mean nothing to them.
 * @param {string} id
 * @param {string} otherwise
 */
export function unlessAlias(id, otherwise) {
  return id.includes(':') ? otherwise : id;
}
