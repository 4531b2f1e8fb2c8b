// @ts-check
// What each button and form does, by its data-action.
/** @import { Action } from './sending.js' */
/** @import { Timeline } from './timeline.js' */
/** @import { Grouping } from './types.js' */
import { toggleSound } from './alerts.js';
import { call, casePath, messageOf } from './api.js';
import { askToPostpone, openCall, openCase } from './case-dialog.js';
import { closeDialog } from './dialog.js';
import { closest } from './dom.js';
import { showView } from './finding.js';
import { loadHistory } from './history.js';
import { moveActions } from './move-actions.js';
import { catchUp, plain, send } from './sending.js';
import { findCase, state, update } from './state.js';
import { statementActions } from './statements.js';
import { whatIfActions } from './what-if.js';

/**
 * @param {Timeline} timeline
 * @returns {(name: string) => void} Performs an action that needs no subject.
 */
export function enableActions(timeline) {
  /** @type {Set<string>} What has been asked for and not yet answered, so that a double click asks once. */
  const pending = new Set();

  /**
   * @param {string} name
   * @param {string} [id]
   * @param {Record<string, string>} [fields]
   */
  async function perform(name, id = '', fields = {}) {
    const key = `${name} ${id}`;
    if (pending.has(key)) return;
    pending.add(key);
    document.body.classList.add('busy');
    try {
      await actions[name]?.(id, fields);
    } finally {
      pending.delete(key);
      document.body.classList.toggle('busy', pending.size > 0);
    }
  }

  /** @type {Record<string, Action>} */
  const actions = {
    ...moveActions,
    ...statementActions,
    ...whatIfActions,
    open: (id) => {
      const [shown, { data, status }] = [findCase(id), state.reading];
      if (shown && data && status) openCase(shown, data, status);
    },
    close: closeDialog,
    dismiss: () => update({ toast: null }),
    now: () => showView({ date: '' }).then(() => timeline.showNow()),
    everything: () => showView({ surgeon: '', site: '', ward: '', q: '' }),
    sound: toggleSound,
    group: (id) => update({ grouping: /** @type {Grouping} */ (id), moving: null }),
    preview: (id) => update({ previewed: id }),
    tab: (id) => {
      update({ tab: /** @type {typeof state.tab} */ (id), hasOlder: false });
      catchUp();
    },
    older: () => loadHistory('older').catch((failure) => update({ toast: { text: messageOf(failure), isFailure: true } })),
    pin: plain('PUT', (id) => casePath(id, 'pin')),
    unpin: plain('DELETE', (id) => casePath(id, 'pin')),
    confirm: plain('POST', (id) => casePath(id, 'confirm')),
    decline: plain('POST', (id) => casePath(id, 'decline')),
    'ask-postpone': askToPostpone,
    postpone: plain('POST', (id) => casePath(id, 'postpone')),
    'open-call': (id) => state.reading.data && openCall(id, state.reading.data),
    told: plain('POST', (id) => casePath(id, 'told')),
    undo: plain('POST', (id) => `undo?action=${id}`),
    accept: plain('POST', (id) => `options/${id}/accept`),
    reject: plain('POST', (id) => `options/${id}/reject`),
    replan: plain('POST', () => 'replan'),
    pause: plain('PUT', () => 'pause'),
    resume: plain('DELETE', () => 'pause'),
    release: plain('POST', () => 'brake/release'),
    cause: plain('POST', (id) => `demo/${id}`),
    speed: (id) => send(() => call('PUT', 'demo/clock', { speed: Number(id) })),
  };

  document.addEventListener('click', (click) => {
    const { action = '', id = '' } = closest(click, 'button[data-action]')?.dataset ?? {};
    if (action) perform(action, id);
  });
  document.addEventListener('submit', (submission) => {
    const form = closest(submission, 'form[data-action]');
    if (form instanceof HTMLFormElement) {
      submission.preventDefault();
      const fields = [...new FormData(form, submission.submitter)].map(([name, value]) => [name, `${value}`]);
      perform(form.dataset.action ?? '', '', Object.fromEntries(fields));
    }
  });
  return perform;
}
