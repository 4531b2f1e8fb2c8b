// @ts-check
// Which part of the hospital a page shows. It is all in the address, so that a view can be sent to someone as a link.
/** @import { Case, Day, Lists } from './types.js' */
import { caseNumber, namesOf } from './names.js';
import { nameOf, teamOf } from './words.js';

/** @typedef {Record<'date' | 'site' | 'surgeon' | 'theatre' | 'ward', string>} View An empty part narrows nothing. */

/** @returns {View} */
export function viewInAddress() {
  const part = (/** @type {string} */ name) => new URLSearchParams(location.search).get(name) ?? '';
  return { date: part('date'), site: part('site'), surgeon: part('surgeon'), theatre: part('theatre'), ward: part('ward') };
}

/**
 * The query that names a view: "?surgeon=12", or nothing for everything.
 * @param {View} view
 */
export function queryOf(view) {
  const query = `${new URLSearchParams(Object.entries(view).filter(([, value]) => value))}`;
  return query && `?${query}`;
}

/**
 * Only the cases of a view, and the theatres that they are in. A site keeps its empty theatres too.
 * @param {Lists} lists
 * @param {View} view
 * @param {(id: string) => string | null | undefined} [wardOf]
 * @returns {Lists}
 */
export function narrow({ day, cases }, { site, surgeon, theatre, ward }, wardOf = (id) => namesOf(id)?.ward) {
  const rooms = day.theatres.filter((each) => (!site || each.site === site) && (!theatre || each.id === theatre));
  const kept = cases
    .filter(({ place }) => (!site && !theatre) || !place || rooms.some((room) => room.id === place.theatre))
    .filter(({ place, team }) => !surgeon || place?.surgeon === surgeon || team.includes(surgeon))
    .filter(({ id, resources }) => !ward || wardOf(id) === ward || resources.some((resource) => resource.name === ward));
  const isUsed = (/** @type {string} */ id) => kept.some(({ place }) => place?.theatre === id);
  return { day: { ...day, theatres: surgeon || ward ? rooms.filter((room) => isUsed(room.id)) : rooms }, cases: kept };
}

/**
 * Whether every word of a search is in a case's patient, procedure, people or number, whatever the case or the accents.
 * @param {Case} shown
 * @param {Day} day
 * @param {string} query
 */
export function isFound(shown, day, query) {
  const names = namesOf(shown.id);
  const surgeon = shown.place && nameOf(day, 'surgeon', shown.place.surgeon);
  const text = plain([names?.patient, names?.procedure, surgeon, teamOf(day, shown), caseNumber(shown.id)].join(' '));
  const words = plain(query).split(/\s+/).filter(Boolean);
  return words.length > 0 && words.every((word) => text.includes(word));
}

/** @param {string} text */
function plain(text) {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}
