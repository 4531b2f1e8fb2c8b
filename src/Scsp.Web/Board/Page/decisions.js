// @ts-check
// What is proposed and not written: options to choose from, advice, and the answer to a what-if.
/** @import { Child } from './dom.js' */
/** @import { Board, Option, Plan, Status } from './types.js' */
import { checklist } from './advice.js';
import { button, h } from './dom.js';
import { changeList, effects, warnings } from './plans.js';
import { preview, state } from './state.js';

/**
 * @param {Board} board
 * @param {Status} status
 */
export function decisions(board, status) {
  const { options, advice, rejectedBy } = board;
  const mayDecide = status.user.isCoordinator;
  const toKeyIn = status.mode === 'advise' && checklist(board);

  /** @type {(key: string, title: string, plan: Plan, action?: Child | Child[]) => HTMLElement} */
  const card = (key, title, plan, action) => {
    const isShown = preview(board)?.key === key;
    return h(
      'article',
      { class: isShown ? 'card proposal shown' : 'card proposal', 'data-key': key, 'aria-label': title },
      h('h3', {}, title),
      plan.changes.length > 0
        ? [effects(plan), ...(key === 'advice' ? [toKeyIn] : changeList(plan, board.day))]
        : h('p', {}, 'No booking would change.'),
      warnings(plan),
      h(
        'div',
        { class: 'actions' },
        action,
        button('preview', { 'data-id': isShown ? '' : key }, isShown ? 'Hide from timeline' : 'Show on timeline'),
      ),
    );
  };

  return [
    state.whatIf &&
      group(
        'What if',
        h('p', { class: 'aside' }, 'Nothing has been written.'),
        card('what-if', `${state.whatIf.question}?`, state.whatIf.plan, [
          button('apply-what-if', { class: 'primary' }, 'Apply: it has happened'),
          button('end-what-if', {}, 'Close'),
        ]),
      ),
    options[0] &&
      group(
        mayDecide ? 'Waiting for your decision' : 'Waiting for a coordinator',
        causes(options[0].plan),
        ...options.map((option) => card(option.id, option.title, option.plan, mayDecide && acceptButtons(option))),
        mayDecide &&
          button('reject', { 'data-id': options[0].id, 'data-key': options[0].id }, options.length > 1 ? 'Reject all' : 'Reject'),
      ),
    rejectedBy !== null &&
      group(
        'Options rejected',
        h('p', { class: 'aside' }, `By ${rejectedBy}. Whatever cannot stand will be offered again.`),
        mayDecide && button('replan', {}, 'Plan again now'),
      ),
    advice && group('Advice', causes(advice), card('advice', 'To follow it, make these changes in the EHR', advice)),
    !advice && toKeyIn && group('Advice', h('article', { class: 'card' }, h('h3', {}, 'All of it is in the EHR'), toKeyIn)),
  ];
}

/**
 * The whole option, and each part of it that can be written without the rest.
 * @param {Option} option
 */
function acceptButtons({ id, parts }) {
  const disabled = state.isSettling;
  return [
    button('accept', { class: 'primary', 'data-id': id, disabled }, 'Accept'),
    ...parts.map((part) => button('accept', { 'data-id': part.id, disabled }, `Only ${part.title}`)),
  ];
}

/**
 * A headed part of the panel.
 * @param {string} title
 * @param {...(Child | Child[])} children
 */
export function group(title, ...children) {
  return h('div', { class: 'group', role: 'group', 'aria-label': title, 'data-key': title }, h('h2', {}, title), ...children);
}

/** @param {Plan} plan */
function causes(plan) {
  return plan.causes.length > 0 && h('p', { class: 'aside' }, `${plan.causes.slice(0, 3).join('. ')}.`);
}
