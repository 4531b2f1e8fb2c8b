// @ts-check
// The controls that search the board and choose its view and day.
/** @import { Board, Lists, Status } from './types.js' */
/** @import { View } from './view.js' */
import { caseRow } from './agenda.js';
import { call, messageOf } from './api.js';
import { group } from './decisions.js';
import { button, byId, h, patch } from './dom.js';
import { namesOf } from './names.js';
import { state, update } from './state.js';
import { local } from './time.js';
import { isFound, narrow, queryOf } from './view.js';

const [search, views, day] = /** @type {[HTMLInputElement, HTMLSelectElement, HTMLInputElement]} */ (
  ['search', 'view', 'date'].map(byId)
);

export function enableFinding() {
  // A search may be a patient's name, so it stays out of the address and the browser's history.
  search.addEventListener('input', () => update({ query: search.value, tab: 'now' }));
  views.addEventListener('change', () => {
    const [part = '', ...value] = views.value.split('=');
    showView({ site: '', surgeon: '', theatre: '', ward: '', ...(part && { [part]: value.join('=') }) });
  });
  day.addEventListener('change', () => showView({ date: day.value }));
}

/** @param {Partial<View> & { q?: string }} changes */
export function showView({ q = state.query, ...changes }) {
  const view = { ...state.view, ...changes };
  const board = state.reading.data;
  if (board && view.date === todayOn(board)) view.date = '';
  search.value = q;
  history.replaceState(null, '', `${location.pathname}${queryOf(view)}`);
  update({ view, query: q, moving: null, otherDay: view.date === state.view.date ? state.otherDay : null });
  return loadOtherDay();
}

/** Reads the chosen day, if that is not today. */
export async function loadOtherDay() {
  const { date } = state.view;
  if (!date) return;
  /** @type {Lists | string} */
  const otherDay = await call('GET', `days/${encodeURIComponent(date)}`).catch(messageOf);
  if (date === state.view.date) update({ otherDay });
}

/**
 * The lists of the chosen day, or else why there are none to show.
 * @param {Board} board
 */
export function chosenDay(board) {
  return state.view.date ? (state.otherDay ?? 'Reading that day…') : board;
}

/** @param {Board} board */
export function drawFinder(board) {
  const chosen = chosenDay(board);
  const lists = typeof chosen === 'string' ? board : chosen;
  const [part, value] = Object.entries(state.view).find(([name, id]) => name !== 'date' && id) ?? ['', ''];
  const working = new Set(lists.cases.flatMap(({ place, team }) => [place?.surgeon, ...team]));
  const wards = [...board.day.wards.map((ward) => ward.name), ...lists.cases.map(({ id }) => namesOf(id)?.ward ?? '')];
  /** @type {(label: string, name: string, all: { id: string, name: string }[]) => HTMLElement | false} */
  const options = (label, name, all) =>
    all.length > 0 &&
    h(
      'optgroup',
      { label, 'data-key': name },
      all.map((each) => h('option', { value: `${name}=${each.id}`, 'data-key': each.id }, each.name)),
    );
  const wardNames = [...new Set([...wards, state.view.ward])].filter(Boolean).sort();
  patch(
    views,
    h('option', { value: '' }, 'Everything'),
    options('Site', 'site', lists.day.sites.length > 1 ? lists.day.sites : []),
    options(
      'Ward',
      'ward',
      wardNames.map((name) => ({ id: name, name })),
    ),
    options(
      'Surgeon',
      'surgeon',
      lists.day.surgeons.filter(({ id }) => id === state.view.surgeon || (working.has(id) && !id.includes(':'))),
    ),
    options('Theatre', 'theatre', lists.day.theatres),
  );
  views.value = part && `${part}=${value}`;
  if (document.activeElement !== day) day.value = state.view.date || todayOn(board);
}

/**
 * @param {Board} board
 * @param {Status} status
 */
export function searchResults(board, status) {
  const chosen = chosenDay(board);
  if (!state.query.trim() || typeof chosen === 'string') return null;
  const { day: shown, cases } = narrow(chosen, state.view);
  const rows = cases.filter((each) => isFound(each, shown, state.query)).map((each) => caseRow(each, shown, status, true));
  return group(
    'Found',
    rows.length > 0 ? h('ul', { class: 'card rows' }, rows) : h('p', { class: 'calm' }, 'Nothing in this view and day matches.'),
    button('everything', {}, 'Show everything'),
  );
}

/** @param {Board} board */
function todayOn(board) {
  return local(board.day.openingHours[0]?.start ?? board.day.asOf).slice(0, 10);
}
