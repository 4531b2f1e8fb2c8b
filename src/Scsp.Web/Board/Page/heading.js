// @ts-check
// What stands above the timeline: the masthead, the banners and the toolbar.
/** @import { Reading } from './feed.js' */
/** @import { Board, Grouping } from './types.js' */
import { isSoundOn } from './alerts.js';
import { button, h } from './dom.js';
import { banner, liveClock, warnIfStale } from './freshness.js';
import { icon } from './icons.js';
import { caseName } from './names.js';
import { preview, state } from './state.js';
import { date, when } from './time.js';
import { queryOf } from './view.js';
import { count, forStaff, tally } from './words.js';

const MODES = {
  advise: ['Advise', 'Nothing is written to the EHR'],
  approve: ['Approve', 'Only what a coordinator accepts is written'],
  automatic: ['Automatic', 'Revisions are written at once'],
};

/** @param {Reading<Board>} reading */
export function heading(reading) {
  const { status } = reading;
  if (!status) return liveClock(reading);
  const [mode, meaning] = status.pause ? ['Paused', MODES.approve[1]] : MODES[status.mode];
  const { name, isCoordinator } = status.user;
  return [
    ...liveClock(reading),
    h('p', { class: 'mode', title: `Policy: ${status.policy}` }, h('strong', {}, mode), h('span', {}, ` ${meaning}`)),
    h(
      'nav',
      { class: 'actions', 'aria-label': 'Controls and other views' },
      isCoordinator &&
        status.mode === 'automatic' &&
        (status.pause
          ? button('resume', { class: 'primary' }, icon('under-way'), 'Resume writing')
          : button('pause', {}, icon('pause'), 'Pause writing')),
      isCoordinator && reading.data && [button('tell', {}, icon('said'), 'Tell…'), button('what-if', {}, 'What if…')],
      button(
        'sound',
        { 'aria-pressed': `${isSoundOn()}`, title: 'Play a sound when something is urgent' },
        icon('sound'),
        'Sound',
      ),
      h('a', { href: '/wall' }, 'Wall'),
      h('a', { href: `/lists${queryOf(state.view)}` }, 'Lists'),
      status.plansWeeks && h('a', { href: '/weeks' }, 'Weeks'),
      h('a', { href: '/report' }, 'Report'),
      name !== null &&
        h('form', { method: 'post', action: '/signout' }, h('span', { class: 'user' }, name), h('button', {}, 'Sign out')),
    ),
  ];
}

/** @param {Reading<Board>} reading */
export function banners(reading) {
  const { status, data: board } = reading;
  const escalated = (board?.attention ?? []).filter((concern) => concern.kind === 'escalated');
  const waiting = escalated.map((concern) => `${caseName(concern.case ?? '')}: ${forStaff(concern.text)}.`);
  return [
    warnIfStale(reading),
    waiting.length > 0 &&
      banner('alarm', 'emergency', `${count(waiting.length, 'emergency needs', 'emergencies need')} a decision now.`, waiting[0]),
    status?.pause &&
      banner(
        'caution',
        'pause',
        'Automatic writing is paused.',
        `By ${status.pause.by}, at ${when(status.pause.since, status.now)}. Revisions wait for approval.`,
      ),
  ];
}

export function toolbar() {
  /** @param {Grouping} grouping */
  const choice = (grouping) =>
    button('group', { 'data-id': grouping, 'aria-pressed': `${state.grouping === grouping}` }, `By ${grouping}`);
  return [h('div', { class: 'segments' }, choice('theatre'), choice('surgeon')), button('now', {}, 'Go to now')];
}

/**
 * What the timeline is showing: the day in figures, and anything that is not simply today's bookings.
 * @param {Board} board
 */
export function summary(board) {
  const other = typeof state.otherDay === 'string' ? null : state.otherDay?.day;
  if (state.view.date) {
    const asOf = other && other.asOf !== board.day.asOf ? `, as it stood at ${when(other.asOf, other.span.start)}` : '';
    return other && h('p', { class: 'previewing' }, h('strong', {}, date(other.span.start)), `${asOf}. Not today`);
  }

  const shown = state.moving ? undefined : preview(board);
  return [
    h('p', { class: 'tally' }, tally(board.cases)),
    shown && h('p', { class: 'previewing' }, icon('proposed'), h('strong', {}, shown.title), ', not written'),
  ];
}
