// @ts-check
/** @import { Attributes, Child } from './dom.js' */
import { button, byId, h, patch } from './dom.js';
import { icon } from './icons.js';

const dialog = /** @type {HTMLDialogElement} */ (byId('dialog'));

/**
 * Opens the page's one dialog. Live updates leave it alone, so nothing changes under a person who is typing.
 * @param {string} title
 * @param {...(Child | Child[])} children
 */
export function openDialog(title, ...children) {
  dialog.replaceChildren(
    h(
      'div',
      {},
      h(
        'div',
        { class: 'title' },
        h('h2', { id: 'dialog-title' }, title),
        button('close', { 'aria-label': 'Close' }, icon('cross')),
      ),
      ...children,
      h('div', { id: 'refusal', role: 'alert' }),
    ),
  );
  if (!dialog.open) dialog.showModal();
}

export function closeDialog() {
  dialog.close();
}

/**
 * @param {string} reason
 * @returns {boolean} Whether a dialog was open to show it.
 */
export function refuseInDialog(reason) {
  if (dialog.open) patch(byId('refusal'), h('p', { class: 'warning' }, icon('cross'), reason));
  return dialog.open;
}

/**
 * A form that the page's one submit handler knows by its action.
 * @param {string} action
 * @param {string} legend
 * @param {string} submit
 * @param {...Child} fields
 */
export function form(action, legend, submit, ...fields) {
  const content = h('div', { class: 'fields' }, fields, h('button', { class: 'primary' }, submit));
  return h('form', { 'data-action': action }, h('fieldset', {}, h('legend', {}, legend), content));
}

/**
 * @param {string} label
 * @param {string} name
 * @param {{ id: string, name: string }[]} choices
 * @param {string | null} [chosen]
 */
export function choose(label, name, choices, chosen) {
  const options = choices.map((choice) => h('option', { value: choice.id, selected: choice.id === chosen }, choice.name));
  return h('label', {}, label, h('select', { name }, options));
}

/**
 * @param {string} label
 * @param {Attributes} attributes
 */
export function enter(label, attributes) {
  return h('label', {}, label, h('input', { required: true, ...attributes }));
}
