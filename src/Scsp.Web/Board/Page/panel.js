// @ts-check
/** @import { Board, Status } from './types.js' */
import { attention, emergencies } from './attention.js';
import { decisions, group } from './decisions.js';
import { button, h } from './dom.js';
import { auditTrail, revisionCard } from './history.js';
import { state } from './state.js';

/**
 * @param {Board} board
 * @param {Status} status
 */
export function panel(board, status) {
  const pending = board.attention.length + Math.min(1, board.options.length);
  /** @type {(id: typeof state.tab, label: string, badge?: number) => HTMLElement} */
  const tab = (id, label, badge = 0) =>
    button(
      'tab',
      { 'data-id': id, 'aria-pressed': `${state.tab === id}` },
      label,
      badge > 0 && h('span', { class: 'badge' }, ` ${badge}`),
    );
  return [
    h(
      'div',
      { class: 'tabs' },
      tab('now', 'Now', pending),
      tab('changes', 'Changes'),
      status.user.isCoordinator && tab('audit', 'Audit'),
    ),
    h('div', { class: 'pages', 'data-key': state.tab, role: 'group', 'aria-label': 'Details', tabindex: 0 }, page(board, status)),
  ];
}

/**
 * @param {Board} board
 * @param {Status} status
 */
function page(board, status) {
  /** @param {number} most */
  const revisions = (most) =>
    state.revisions.length === 0
      ? h('p', { class: 'calm' }, 'No booking has been changed yet.')
      : state.revisions.slice(0, most).map((revision) => revisionCard(revision, board.day));
  const older = state.hasOlder && button('older', {}, 'Show older');
  switch (state.tab) {
    case 'changes':
      return [group('Every revision, newest first', revisions(Infinity), older)];
    case 'audit':
      return [group('What people did, newest first', auditTrail(board.day), older)];
    default:
      return [
        ...decisions(board, status),
        attention(board, status),
        emergencies(board, status),
        group('Latest changes', revisions(5)),
      ];
  }
}
