// @ts-check
/** @import { Receipt } from './types.js' */
import { call, messageOf } from './api.js';
import { closeDialog, refuseInDialog } from './dialog.js';
import { loadHistory } from './history.js';
import { state, update } from './state.js';

const TOAST_MS = 6000;

/** @typedef {(id: string, fields: Record<string, string>) => unknown} Action What a button or a form does. */

/** @type {() => Promise<void>} */
let refresh = () => Promise.resolve();

/** @param {() => Promise<void>} askAgain Brings the board up to date. */
export function refreshWith(askAgain) {
  refresh = askAgain;
}

export function catchUp() {
  loadHistory('newest').catch(() => undefined);
  return refresh();
}

/**
 * Asks the service for something, and tells the person how it went once the board shows it.
 * @param {() => Promise<Partial<Receipt> | null | void>} request
 * @param {(reason: string) => boolean} [refuse] Shows a refusal where it belongs, if it can.
 * @returns {Promise<boolean>} Whether it was granted.
 */
export async function send(request, refuse = refuseInDialog) {
  update({ toast: null });
  try {
    const receipt = await request().finally(catchUp);
    closeDialog();
    if (receipt?.text) announce(receipt.text);
    return true;
  } catch (failure) {
    if (!refuse(messageOf(failure))) update({ toast: { text: messageOf(failure), isFailure: true } });
    return false;
  }
}

/**
 * An action that is one call with no body.
 * @param {'POST' | 'PUT' | 'DELETE'} method
 * @param {(id: string) => string} path
 * @returns {Action}
 */
export function plain(method, path) {
  return (id) => send(() => call(method, path(id)));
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
