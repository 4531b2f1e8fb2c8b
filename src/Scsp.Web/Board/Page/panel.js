// @ts-check
/** @import { Board, Status } from './types.js' */
import { attention, emergencies } from './attention.js';
import { decisions, group } from './decisions.js';
import { button, h } from './dom.js';
import { searchResults } from './finding.js';
import { auditTrail, revisionCard } from './history.js';
import { caseLink } from './plans.js';
import { state } from './state.js';
import { statements } from './statements.js';
import { when } from './time.js';

/**
 * @param {Board} board
 * @param {Status} status
 * @param {boolean} isPhone There the lists are beneath the panel, and so are the results of a search.
 */
export function panel(board, status, isPhone) {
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
      isPhone && h('a', { href: '#day' }, 'Theatres'),
    ),
    h(
      'div',
      { class: 'pages', 'data-key': state.tab, role: 'group', 'aria-label': 'Details', tabindex: 0 },
      page(board, status, isPhone),
    ),
  ];
}

/**
 * @param {Board} board
 * @param {Status} status
 * @param {boolean} isPhone
 */
function page(board, status, isPhone) {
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
        !isPhone && searchResults(board, status),
        emergencies(board, status),
        ...decisions(board, status),
        attention(board, status),
        lastAction(board, status),
        statements(board, status),
        !isPhone && group('Latest changes', revisions(5)),
      ];
  }
}

/**
 * @param {Board} board
 * @param {Status} status
 */
function lastAction({ lastAction: last }, { now, user }) {
  if (!last || !user.isCoordinator) return null;
  const by = h('small', {}, `By ${last.by} at ${when(last.at, now)}`);
  const what = h('p', {}, last.case !== null && [caseLink(last.case), ' '], `${last.text}.`, by);
  return group('Last action', h('ul', { class: 'card said' }, h('li', {}, what, button('undo', { 'data-id': last.id }, 'Undo'))));
}
