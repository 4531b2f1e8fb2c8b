// @ts-check
// One printable page for each theatre. It is read once, and says when.
/** @import { Board, Case, Day, Lane, Lists, Names, Placement, Status } from './types.js' */
import { call, messageOf } from './api.js';
import { byId, h, patch } from './dom.js';
import { banner, warnIfStale } from './freshness.js';
import { caseNumber, readNames, unlessAlias } from './names.js';
import { clock, date, length, moment, setZone, when } from './time.js';
import { narrow, queryOf, viewInAddress } from './view.js';
import { holds, hoursOf, KINDS, nameOf, PROGRESS, siteOf, teamOf } from './words.js';

/** @type {Map<string, Names>} */
let names = new Map();
const view = viewInAddress();
const chosen = view.theatre;

try {
  /** @type {[Status, Board]} */
  const [status, board] = await Promise.all([call('GET', 'status'), call('GET', 'board')]);
  setZone(status.timeZone);
  /** @type {Lists} */
  const lists = view.date ? await call('GET', `days/${encodeURIComponent(view.date)}`) : board;
  const cases = narrow(lists, { ...view, ward: '' }).cases.filter((each) => each.place);
  const draw = () => patch(byId('lists'), sheets(narrow(lists, view, (id) => names.get(id)?.ward)));
  patch(byId('banners'), warnIfStale({ status, data: board, outage: null }));
  patch(byId('heading'), controls(board.day));
  draw();
  if (status.user.isCoordinator) {
    const ids = cases.map((each) => each.id);
    names = await readNames(ids, true, view.date).catch(warnOfNoNames);
    draw();
  }
  byId('print').removeAttribute('disabled');
} catch (failure) {
  patch(byId('banners'), banner('alarm', 'emergency', 'The lists cannot be shown.', messageOf(failure)));
}

/** @param {unknown} failure */
function warnOfNoNames(failure) {
  byId('banners').append(banner('alarm', 'emergency', 'The names could not be read.', messageOf(failure)));
  return new Map();
}

/** @param {Day} day */
function controls(day) {
  const options = day.theatres.map((theatre) =>
    h('option', { value: theatre.id, selected: theatre.id === chosen }, theatre.name),
  );
  const print = h('button', { id: 'print', type: 'button', class: 'primary', disabled: true }, 'Print');
  print.addEventListener('click', () => window.print());
  return h(
    'form',
    { class: 'actions' },
    h('select', { name: 'theatre', 'aria-label': 'Theatre' }, h('option', { value: '' }, 'All theatres'), options),
    Object.entries(view).map(([name, value]) => name !== 'theatre' && value && h('input', { type: 'hidden', name, value })),
    h('button', {}, 'Show'),
    print,
    h('a', { href: `/${queryOf(view)}` }, 'Back to the board'),
  );
}

/** @param {Lists} lists */
function sheets({ day, cases }) {
  const all = day.theatres.map((theatre) => ({ theatre, list: cases.filter((each) => each.place?.theatre === theatre.id) }));
  const used = all
    .filter(({ theatre, list }) => list.length > 0 || theatre.id === chosen)
    .map(({ theatre, list }) => sheet(day, theatre, list));
  return used.length > 0 ? used : h('p', { class: 'empty' }, 'Nothing is booked.');
}

/**
 * @param {Day} day
 * @param {Lane} theatre
 * @param {Case[]} list
 */
function sheet(day, theatre, list) {
  const finish = theatre.outlook ? ` Likely to finish at ${when(theatre.outlook.likelyFinish, day.span.start)}.` : '';
  const columns = ['Start', 'End', 'Length', 'Patient', 'Ward', 'Case', 'With', 'Status'];
  return h(
    'section',
    { class: 'sheet' },
    h('h2', {}, [theatre.name, siteOf(day, theatre)].filter(Boolean).join(', '), h('span', {}, date(day.span.start))),
    h('p', {}, `As it stood at ${clock(day.asOf)} on ${date(day.asOf)}. Lists change: check the board.${finish}`),
    notes(day, theatre),
    h(
      'table',
      {},
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          columns.map((column) => h('th', { scope: 'col' }, column)),
        ),
      ),
      h(
        'tbody',
        {},
        list.map((each) => each.place && row(day, each, each.place)),
      ),
    ),
  );
}

/**
 * A theatre's own hours, its sessions and its closures.
 * @param {Day} day
 * @param {Lane} theatre
 */
function notes(day, { hours, sessions, unavailable }) {
  const at = (/** @type {string} */ time) => when(time, day.span.start);
  const lines = [
    ...(hours ?? []).map((open) => `Open ${hoursOf(open)}`),
    ...sessions.map((session) => `Session of ${session.owner}, ${hoursOf(session)}`),
    ...unavailable.map(({ start, end }) => `Out of use from ${at(start)}${end === day.span.end ? '' : ` until ${at(end)}`}`),
  ].map((line) => h('li', {}, line));
  return lines.length > 0 && h('ul', { class: 'notes' }, lines);
}

/**
 * @param {Day} day
 * @param {Case} listed
 * @param {Placement} place
 */
function row(day, listed, place) {
  const named = names.get(listed.id);
  const identity = [named?.born && `Born ${named.born}`, named?.hospitalNumber && `No. ${named.hospitalNumber}`].filter(Boolean);
  const others = [teamOf(day, listed), holds(listed, 'anaesthetist', 'equipment', 'intensive-care-beds')].filter(Boolean);
  /** @type {(main: string | null | undefined, aside: string) => HTMLElement} */
  const cell = (main, aside) => h('td', {}, main ?? aside, main && aside && h('small', {}, aside));
  return h(
    'tr',
    {},
    h('th', { scope: 'row' }, when(place.start, day.span.start)),
    h('td', {}, when(place.end, day.span.start)),
    h('td', {}, length(moment(place.end) - moment(place.start))),
    cell(named?.patient, identity.join(' · ') || unlessAlias(listed.patient, 'No id in the EHR')),
    h('td', {}, named?.ward),
    cell(named?.procedure, caseNumber(listed.id)),
    cell(nameOf(day, 'surgeon', place.surgeon), others.join(', ')),
    cell(
      PROGRESS[listed.progress],
      listed.deadline ? `${KINDS[listed.kind]}, by ${when(listed.deadline, day.span.start)}` : KINDS[listed.kind],
    ),
  );
}
