// @ts-check
// One printable page for each theatre. It is read once, and says when.
/** @import { Board, Case, Day, Lane, Order, Placement, Status } from './types.js' */
import { call, casePath, messageOf } from './api.js';
import { byId, h, patch } from './dom.js';
import { banner, warnIfStale } from './freshness.js';
import { clock, date, length, moment, setZone, when } from './time.js';
import { holds, KINDS, nameOf, PROGRESS } from './words.js';

/** How many orders are asked of the EHR at once. */
const READERS = 4;

/** @type {Map<string, Order>} */
const orders = new Map();
const chosen = new URLSearchParams(location.search).get('theatre');

try {
  /** @type {[Status, Board]} */
  const [status, board] = await Promise.all([call('GET', 'status'), call('GET', 'board')]);
  setZone(status.timeZone);
  const cases = board.cases.filter((each) => each.place && (!chosen || each.place.theatre === chosen));
  const draw = () => patch(byId('lists'), sheets(board.day, cases));
  patch(byId('banners'), warnIfStale({ status, data: board, outage: null }));
  patch(byId('heading'), controls(board.day));
  draw();
  if (status.user.isCoordinator) {
    await readOrders(cases.map((each) => each.id));
    draw();
  }
  byId('print').removeAttribute('disabled');
} catch (failure) {
  patch(byId('banners'), banner('alarm', 'emergency', 'The lists cannot be shown.', messageOf(failure)));
}

/** @param {string[]} ids */
async function readOrders(ids) {
  const unknown = { patient: null, procedure: 'Could not be read' };
  await Promise.all(
    Array.from({ length: READERS }, async () => {
      for (let id = ids.pop(); id !== undefined; id = ids.pop()) {
        orders.set(id, await call('GET', casePath(id, 'order')).catch(() => unknown));
      }
    }),
  );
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
    h('button', {}, 'Show'),
    print,
    h('a', { href: '/' }, 'Back to the board'),
  );
}

/**
 * @param {Day} day
 * @param {Case[]} cases
 */
function sheets(day, cases) {
  const all = day.theatres.map((theatre) => ({ theatre, list: cases.filter((each) => each.place?.theatre === theatre.id) }));
  const used = all.filter(({ list }) => list.length > 0).map(({ theatre, list }) => sheet(day, theatre, list));
  return used.length > 0 ? used : h('p', { class: 'empty' }, 'Nothing is booked.');
}

/**
 * @param {Day} day
 * @param {Lane} theatre
 * @param {Case[]} list
 */
function sheet(day, theatre, list) {
  const finish = theatre.outlook ? ` Likely to finish at ${when(theatre.outlook.likelyFinish, day.span.start)}.` : '';
  const columns = ['Start', 'End', 'Length', 'Patient', 'Case', 'With', 'Status'];
  return h(
    'section',
    { class: 'sheet' },
    h('h2', {}, theatre.name, h('span', {}, date(day.span.start))),
    h('p', {}, `As it stood at ${clock(day.asOf)} on ${date(day.asOf)}. Lists change: check the board.${finish}`),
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
 * @param {Day} day
 * @param {Case} listed
 * @param {Placement} place
 */
function row(day, listed, place) {
  const order = orders.get(listed.id);
  /** @type {(main: string | null | undefined, aside: string) => HTMLElement} */
  const cell = (main, aside) => h('td', {}, main ?? aside, main && aside && h('small', {}, aside));
  return h(
    'tr',
    {},
    h('th', { scope: 'row' }, when(place.start, day.span.start)),
    h('td', {}, when(place.end, day.span.start)),
    h('td', {}, length(moment(place.end) - moment(place.start))),
    cell(order?.patient, listed.patient),
    cell(order?.procedure, listed.id),
    cell(nameOf(day, 'surgeon', place.surgeon), holds(listed, 'anaesthetist', 'equipment', 'intensive-care-beds')),
    cell(
      PROGRESS[listed.progress],
      listed.deadline ? `${KINDS[listed.kind]}, by ${when(listed.deadline, day.span.start)}` : KINDS[listed.kind],
    ),
  );
}
