// @ts-check
/** @import { Action } from './sending.js' */
/** @import { Board } from './types.js' */
import { call } from './api.js';
import { choose, enter, form, openDialog } from './dialog.js';
import { h } from './dom.js';
import { namesOf } from './names.js';
import { send } from './sending.js';
import { state, update } from './state.js';

/** @param {Record<string, string>} names By id. */
const choices = (names) => Object.entries(names).map(([id, name]) => ({ id, name }));

/** @type {Record<string, Action>} */
export const whatIfActions = {
  'what-if': () => state.reading.data && askWhatIf(state.reading.data),
  'end-what-if': endWhatIf,
  'imagine-closure': (_, { theatre, minutes }) => imagine('closure', { theatre, minutes: minutes ? Number(minutes) : null }),
  'imagine-emergency': (_, fields) => imagine('emergency', emergencyIn(fields)),
  'apply-what-if': async () => {
    const { closure, asked } = state.whatIf ?? {};
    const path = closure ? `theatres/${encodeURIComponent(closure.theatre ?? '')}/closures` : 'emergencies';
    if (await send(() => call('POST', path, closure ? { until: closure.end } : asked))) endWhatIf();
  },
};

/**
 * What must be known of an emergency to find it a place. A specialty has the EHR's name for it, once one of its cases does.
 * @param {Board} board
 */
export function emergencyFields({ day, cases, specialties }) {
  const named = specialties.map(({ id, name }) => {
    const own = cases.filter((each) => each.specialty === id).map((each) => namesOf(each.id)?.specialty);
    return { id, name: own.find(Boolean) ?? name };
  });
  return [
    choose(
      'Specialty',
      'specialty',
      named.toSorted((one, other) => one.name.localeCompare(other.name)),
    ),
    day.sites.length > 1 && choose('Site', 'site', day.sites),
    enter('Minutes', { name: 'minutes', type: 'number', min: 1, max: 1440, value: 90 }),
    choose('To start within', 'withinMinutes', choices({ 60: '1 hour', 240: '4 hours', 1440: '24 hours' })),
  ];
}

/** @param {Record<string, string>} fields Of a form that has the emergency's fields. */
export function emergencyIn({ specialty, site, minutes, withinMinutes }) {
  return { specialty, site, minutes: Number(minutes), withinMinutes: Number(withinMinutes) };
}

function endWhatIf() {
  update({ whatIf: null, previewed: null });
}

/**
 * @param {string} kind
 * @param {object} asked
 */
function imagine(kind, asked) {
  return send(async () => {
    const answer = await call('POST', `what-if/${kind}`, asked);
    update({ whatIf: { ...answer, asked }, previewed: null, tab: 'now' });
  });
}

/** @param {Board} board */
function askWhatIf(board) {
  openDialog(
    'What if…',
    h('p', { class: 'aside' }, 'The answer is shown on the timeline. Nothing is written unless you then apply it.'),
    form(
      'imagine-closure',
      'A theatre closes now',
      'Show the closure',
      choose('Theatre', 'theatre', board.day.theatres),
      choose('For', 'minutes', choices({ 60: '1 hour', 120: '2 hours', 240: '4 hours', '': 'Until further notice' }), ''),
    ),
    board.specialties.length > 0 &&
      form('imagine-emergency', 'An emergency arrives now', 'Show the emergency', ...emergencyFields(board)),
  );
}
