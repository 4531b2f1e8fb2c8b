// @ts-check
// What each button and form does, by its data-action.
/** @import { Timeline } from './timeline.js' */
/** @import { Grouping } from './types.js' */
import { call, casePath, messageOf } from './api.js';
import { askToPostpone, openCase } from './case-dialog.js';
import { closeDialog, refuseInDialog } from './dialog.js';
import { closest } from './dom.js';
import { loadHistory } from './history.js';
import { findCase, state, update } from './state.js';
import { askWhatIf } from './what-if.js';

const TOAST_MS = 6000;

/** @typedef {(id: string, fields: Record<string, string>) => unknown} Action */

/**
 * @param {Timeline} timeline
 * @param {() => Promise<void>} refresh
 * @returns {(name: string) => void} Performs an action that needs no subject.
 */
export function enableActions(timeline, refresh) {
  /** @type {Set<string>} What has been asked for and not yet answered, so that a double click asks once. */
  const pending = new Set();

  /**
   * Asks the service for something, and tells the person how it went once the board shows it.
   * @param {() => Promise<{ text?: string } | null | void>} request
   * @param {(reason: string) => boolean} [refuse] Shows a refusal where it belongs, if it can.
   */
  async function send(request, refuse = refuseInDialog) {
    update({ toast: null });
    try {
      const receipt = await request().finally(catchUp);
      closeDialog();
      if (receipt?.text) announce(`${receipt.text}.`);
    } catch (failure) {
      if (!refuse(messageOf(failure))) update({ toast: { text: messageOf(failure), isFailure: true } });
    }
  }

  function catchUp() {
    loadHistory('newest').catch(() => undefined);
    return refresh();
  }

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

  /** @type {(method: 'POST' | 'PUT' | 'DELETE', path: (id: string) => string) => Action} */
  const plain = (method, path) => (id) => send(() => call(method, path(id)));

  /** @type {(kind: string, question: object) => unknown} */
  const imagine = (kind, question) =>
    send(async () => update({ whatIf: await call('POST', `what-if/${kind}`, question), previewed: null, tab: 'now' }));

  /** @type {Record<string, Action>} */
  const actions = {
    open: (id) => {
      const [shown, { data, status }] = [findCase(id), state.reading];
      if (shown && data && status) openCase(shown, data, status);
    },
    close: closeDialog,
    dismiss: () => update({ toast: null }),
    now: () => timeline.showNow(),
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
    move: (_, { id = '', ...place }) => send(() => call('POST', casePath(id, 'move'), place)),
    'cancel-move': () => update({ moving: null }),
    'confirm-move': () => {
      const move = state.moving;
      return (
        move &&
        send(
          async () => {
            const { start, theatre, surgeon } = move.place;
            const receipt = await call('POST', casePath(move.id, 'move'), { start, theatre, surgeon });
            await refresh();
            update({ moving: null });
            return receipt;
          },
          (refusal) => {
            update({ moving: { ...move, refusal } });
            return true;
          },
        )
      );
    },
    accept: plain('POST', (id) => `options/${id}/accept`),
    reject: plain('POST', (id) => `options/${id}/reject`),
    replan: plain('POST', () => 'replan'),
    pause: plain('PUT', () => 'pause'),
    resume: plain('DELETE', () => 'pause'),
    release: plain('POST', () => 'brake/release'),
    'what-if': () => state.reading.data && askWhatIf(state.reading.data),
    'end-what-if': () => update({ whatIf: null, previewed: null }),
    'imagine-closure': (_, { theatre, minutes }) => imagine('closure', { theatre, minutes: minutes ? Number(minutes) : null }),
    'imagine-emergency': (_, { specialty, site, minutes, withinMinutes }) =>
      imagine('emergency', { specialty, site, minutes: Number(minutes), withinMinutes: Number(withinMinutes) }),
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
      perform(
        form.dataset.action ?? '',
        '',
        Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, `${value}`])),
      );
    }
  });
  return perform;
}

/**
 * Good news goes away by itself. A failure stays until it is dismissed.
 * @param {string} text
 */
function announce(text) {
  const toast = { text, isFailure: false };
  update({ toast });
  setTimeout(() => state.toast === toast && update({ toast: null }), TOAST_MS);
}
