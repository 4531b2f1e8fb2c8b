// @ts-check
// Telling the service what the EHR does not know yet, and what has been told.
/** @import { Action } from './sending.js' */
/** @import { Board, Case, Statement, Status } from './types.js' */
import { call, casePath } from './api.js';
import { group } from './decisions.js';
import { choose, enter, form, openDialog } from './dialog.js';
import { button, h } from './dom.js';
import { icon } from './icons.js';
import { caseLink } from './plans.js';
import { plain, send } from './sending.js';
import { state } from './state.js';
import { local, moment, when } from './time.js';
import { emergencyFields, emergencyIn } from './what-if.js';
import { where } from './words.js';

/** @type {Record<string, Action>} */
export const statementActions = {
  tell: () => state.reading.data && state.reading.status && askWhatHappened(state.reading.data, state.reading.status),
  'close-theatre': (_, { theatre = '', until }) =>
    send(() => call('POST', `theatres/${encodeURIComponent(theatre)}/closures`, { until })),
  'person-away': (_, { person = '', until }) =>
    send(() => call('POST', `people/${encodeURIComponent(person)}/absences`, { until })),
  'emergency-coming': (_, fields) => send(() => call('POST', 'emergencies', emergencyIn(fields))),
  arrived: plain('POST', (id) => casePath(id, 'arrived')),
  'sent-for': plain('POST', (id) => casePath(id, 'sent-for')),
  progress: (_, { id = '', step = '', at }) => send(() => call('POST', casePath(id, step), { at })),
  'needs-longer': (_, { id = '', minutes }) =>
    send(() => call('POST', casePath(id, 'needs-longer'), { minutes: Number(minutes) })),
  withdraw: plain('DELETE', (id) => `statements/${id}`),
};

/**
 * What stands on a person's word, the newest first.
 * @param {Board} board
 * @param {Status} status
 */
export function statements(board, status) {
  const items = board.statements.toReversed().map((said) => statementItem(said, board, status));
  return items.length > 0 && group('Said, and not in the EHR', h('ul', { class: 'card said' }, items));
}

/**
 * @param {Statement} said
 * @param {Board} board
 * @param {Status} status
 */
export function statementItem(said, { day }, { now, user }) {
  return h(
    'li',
    { 'data-key': said.id },
    h(
      'p',
      {},
      icon('said'),
      said.case !== null && [caseLink(said.case), ' '],
      `${said.text}.`,
      said.held && ` Held: ${where(day, said.held)}.`,
      h('small', {}, `Said by ${said.by} at ${when(said.at, now)}`),
    ),
    user.isCoordinator && button('withdraw', { 'data-id': said.id }, 'Withdraw'),
  );
}

/**
 * What can be said of one case, at the stage that it has reached.
 * @param {Case} shown
 * @param {Status} status
 */
export function progressForms({ id, progress, said }, { now }) {
  const isToCome = ['booked', 'left-alone', 'not-charted'].includes(progress);
  const mayBeRunning = ['not-charted', 'under-way'].includes(progress);
  const subject = () => h('input', { type: 'hidden', name: 'id', value: id });
  /** @type {(step: string, label: string) => HTMLElement} */
  const step = (value, label) => h('button', { name: 'step', value }, label);
  return (
    (isToCome || mayBeRunning) &&
    h(
      'fieldset',
      { class: 'progress' },
      h('legend', {}, 'Say what the EHR does not know yet'),
      isToCome &&
        h(
          'div',
          { class: 'fields' },
          !said.includes('arrived') && button('arrived', { 'data-id': id }, 'Patient has arrived'),
          !said.includes('sent-for') && button('sent-for', { 'data-id': id }, 'Patient sent for'),
        ),
      h(
        'form',
        { class: 'fields', 'data-action': 'progress' },
        subject(),
        enter('At', { name: 'at', type: 'datetime-local', value: local(now) }),
        isToCome && step('began', 'It began'),
        mayBeRunning && step('ended', 'It ended'),
      ),
      mayBeRunning &&
        h(
          'form',
          { class: 'fields', 'data-action': 'needs-longer' },
          subject(),
          enter('Minutes from now', { name: 'minutes', type: 'number', min: 1, max: 1440, value: 30 }),
          h('button', {}, 'It needs longer'),
        ),
    )
  );
}

/**
 * @param {Board} board
 * @param {Status} status
 */
function askWhatHappened(board, { now }) {
  const { theatres, surgeons, anaesthetists } = board.day;
  const until = (/** @type {string} */ label) =>
    enter(label, { name: 'until', type: 'datetime-local', value: local(Math.ceil((moment(now) + 120) / 15) * 15) });
  const people = [...surgeons, ...anaesthetists].filter((person) => !person.id.includes(':'));
  openDialog(
    'Tell the board',
    h('p', { class: 'aside' }, 'It plans with your word until the EHR has the fact. To say how a case is going, open the case.'),
    form('close-theatre', 'A theatre is closed', 'Close it', choose('Theatre', 'theatre', theatres), until('Closed until')),
    form('person-away', 'Someone is away', 'Mark as away', choose('Person', 'person', people), until('Away until')),
    board.specialties.length > 0 && form('emergency-coming', 'An emergency is coming', 'Hold a place', ...emergencyFields(board)),
  );
}
